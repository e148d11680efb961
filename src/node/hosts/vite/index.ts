import { globSync } from 'tinyglobby';
import type { Plugin, ResolvedConfig } from 'vite';
import type { PageOptions } from '../bundler/options.js';
import { entriesOf } from '../rollup/hooks.js';
import { pageOf } from './pages.js';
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
      handler(html, { path, server }) {
        // Vite has read it as UTF-8, and will write it so.
        const bytes = session.pages.withOurScripts(pageOf(path.slice(1), Buffer.from(html), 'UTF-8'));
        if (server) session.report();
        return bytes?.toString();
      },
    },
    generateBundle: {
      // Only now has every page passed.
      order: 'post',
      handler() {
        if (this.environment?.config.consumer === 'server') return;
        session.report();
        for (const [fileName, source] of session.pages.files()) this.emitFile({ type: 'asset', fileName, source });
      },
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
      const isForPages = !session.project.isServing && this.environment?.config.consumer !== 'server';
      if (!error && isForPages && !options.inject) session.report();
    },
  };
  return options.inject ? [plugin, pagesPlugin(session)] : plugin;
}

export default sitehooks;
