import { resolve } from 'node:path';
import type { Plugin } from 'rollup';
import { type PluginOptions, settingsFor } from '../bundler/options.js';
import { Project } from '../bundler/project.js';
import { resolveAsNode } from '../bundler/resolve.js';
import { entriesOf, printReport, transformModule } from './hooks.js';

export type { PluginOptions };

/**
 * Makes each function that a hook names reachable, before Rollup renames or hashes anything.
 * @example export default { input: 'src/main.js', plugins: [sitehooks()] };
 */
export function sitehooks(options: PluginOptions = {}): Plugin {
  // Rollup's own way to resolve may load the module, and so wait for us while we wait for it.
  const project = new Project(settingsFor(resolve('.'), options), { resolve: resolveAsNode });
  return {
    name: 'sitehooks',
    buildStart: ({ input }) => project.begin(entriesOf(input).map((entry) => resolve(entry))),
    shouldTransformCachedModule: ({ id }) => project.stale().includes(id) || undefined,
    transform: {
      order: 'pre',
      handler(code, id) {
        return transformModule(project, this, code, id);
      },
    },
    buildEnd(error) {
      if (!error) printReport(project.report(), this);
    },
  };
}

export default sitehooks;
