import { resolve } from 'node:path';
import type { Plugin } from 'rollup';
import type { ModuleOptions } from '../../engine/seam.js';
import { type PluginOptions, settingsFor } from '../bundler/options.js';
import { Project } from '../bundler/project.js';
import { resolveAsNode } from '../bundler/resolve.js';
import { entriesOf, printReport, transformModule } from './hooks.js';

export type { PluginOptions };

const OLDEST_ROLLUP = 3;

/** The plugins that check the types of the text that they are given, and would find fault with ours. */
const TYPE_CHECKERS = ['rpt2', 'Typescript'];
const TYPESCRIPT_FILE = /\.[cm]?tsx?$/;

/**
 * Makes each function that a hook names reachable, before Rollup renames or hashes anything.
 * @example export default { input: 'src/main.js', plugins: [sitehooks()] };
 */
export function sitehooks(options: PluginOptions = {}): Plugin {
  // Rollup's own way to resolve may load the module, and so wait for us while we wait for it.
  const project = new Project(settingsFor(resolve('.'), options), { resolve: resolveAsNode });
  let checksTypes = false;
  let needsPlainSuper: ModuleOptions['needsPlainSuper'];
  const waitsForCompiler = (id: string): boolean => checksTypes && TYPESCRIPT_FILE.test(id);
  const afterCompiler: Plugin = {
    name: 'sitehooks:compiled',
    transform(code, id) {
      return waitsForCompiler(id) ? transformModule(project, this, code, id, { compiledAs: '.js' }) : undefined;
    },
  };
  return {
    name: 'sitehooks',
    options(given) {
      const { rollupVersion } = this.meta;
      if (Number.parseInt(rollupVersion, 10) < OLDEST_ROLLUP)
        throw new Error(
          `sitehooks/rollup needs Rollup ${OLDEST_ROLLUP} or later, and this is ${rollupVersion}. Upgrade Rollup, or run sitehooks build on its output.`,
        );
      return { ...given, plugins: [given.plugins, afterCompiler].flat() };
    },
    buildStart({ input, plugins = [] }) {
      checksTypes = plugins.some(({ name }) => TYPE_CHECKERS.includes(name));
      // Oxc finds `super(…)` only among a constructor's own statements.
      const hasOxc = 'rolldownVersion' in this.meta || plugins.some(({ name }) => /\boxc\b/.test(name));
      needsPlainSuper = hasOxc ? ['parameter properties', 'fields'] : [];
      return project.begin(entriesOf(input).map((entry) => resolve(entry)));
    },
    shouldTransformCachedModule: ({ id }) => project.stale().includes(id) || undefined,
    transform: {
      order: 'pre',
      handler(code, id) {
        return waitsForCompiler(id) ? undefined : transformModule(project, this, code, id, { needsPlainSuper });
      },
    },
    intro: ({ moduleIds }) => project.bootstrapAheadOf(moduleIds),
    buildEnd(error) {
      // Rollup has had `info` only since 3.25.
      const { info = console.log, warn } = this;
      if (!error) printReport(project.report(), { info, warn });
    },
  };
}

export default sitehooks;
