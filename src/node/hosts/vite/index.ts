import { globSync } from 'tinyglobby';
import type { Plugin, ResolvedConfig } from 'vite';
import type { PageOptions } from '../bundler/options.js';
import { entriesOf } from '../rollup/hooks.js';
import { ViteSession } from './session.js';

export type { PageOptions as PluginOptions };

function entries({ root, build }: ResolvedConfig): string[] {
  const given = entriesOf(build.rollupOptions.input ?? (build.lib ? build.lib.entry : undefined));
  return given.length
    ? given.map((entry) => (entry.startsWith('/') ? entry : `./${entry}`))
    : globSync('index.html', { cwd: root, absolute: true });
}

/** It comes after Vite has made the page, so that our tags are not taken for the app's own. */
function pagesPlugin(session: ViteSession): Plugin {
  return {
    name: 'sitehooks:pages',
    transformIndexHtml: {
      order: 'post',
      handler: (html, { path }) => session.pages.withOurScripts(html, path.slice(1)),
    },
    generateBundle() {
      if (this.environment?.config.consumer === 'server') return;
      for (const [fileName, source] of session.pages.files()) this.emitFile({ type: 'asset', fileName, source });
    },
  };
}

/**
 * Makes each function that a hook names reachable, before Vite renames or hashes anything.
 * @example export default { plugins: [sitehooks({ inject: true })] };
 */
export function sitehooks(options?: PageOptions & { inject?: false }): Plugin;
export function sitehooks(options: PageOptions): Plugin[];
export function sitehooks(options: PageOptions = {}): Plugin | Plugin[] {
  const session = new ViteSession(options, { entries });
  const plugin: Plugin = {
    ...session.plugin(),
    // A build passes its pages through `transform`, and the dev server does not.
    transformIndexHtml: {
      order: 'pre',
      handler: async (html, { filename, server }) =>
        (server && (await session.project.rewrite(filename, html))?.output.toString()) || html,
    },
    buildEnd(error) {
      if (!error && !session.project.isServing && this.environment?.config.consumer !== 'server') session.report();
    },
  };
  return options.inject ? [plugin, pagesPlugin(session)] : plugin;
}

export default sitehooks;
