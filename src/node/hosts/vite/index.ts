import type { Plugin, ResolvedConfig } from 'vite';
import type { PageOptions } from '../bundler/options.js';
import { vitePressIn, whyNoClientIn } from './frameworks.js';
import { pageOf } from './pages.js';
import { ViteSession } from './session.js';
import { clientSources, hasFrameworksEntry, inputsOf, isInput, makesPages } from './sources.js';

export type { PageOptions as PluginOptions };

/** SvelteKit reads the config again for the client's build, so that has another plugin than the server's. */
let hasBuiltClient = false;

/** Vitest takes the project's config, and its tests must not get our scripts. */
const hasUnseenPages = (config: ResolvedConfig): boolean => !process.env.VITEST && !makesPages(config);

/** It comes after Vite has made the page, so that our tags are not taken for the app's own. */
function pagesPlugin(session: ViteSession): Plugin {
  return {
    name: 'sitehooks:pages',
    transformIndexHtml: {
      order: 'post',
      handler(html, { path, filename, server }) {
        // Vite has read it as UTF-8, and will write it so.
        const page = pageOf(path.slice(1), Buffer.from(html), 'UTF-8');
        const isOpenedAsPage = isInput(session.config, filename) && /<script\b/i.test(html);
        const bytes = session.pages.withOurScripts({ ...page, isOpenedAsPage });
        if (server) session.report();
        return bytes?.toString();
      },
    },
    generateBundle: {
      // Only now has every page passed.
      order: 'post',
      handler() {
        if (session.isForServer(this)) return;
        hasBuiltClient = true;
        session.report();
        session.requireInjection(
          hasUnseenPages(session.config)
            ? "none of Vite's inputs is a page or a script"
            : 'every page is named in "ignore", is only a fragment, or may have no script',
        );
        if (!session.pages.isAnyReached) return;
        for (const [fileName, source] of session.pages.files()) this.emitFile({ type: 'asset', fileName, source });
      },
    },
    writeBundle: {
      // SvelteKit builds the client's code in this hook of its own.
      order: 'post',
      sequential: true,
      handler() {
        const why = !hasBuiltClient && whyNoClientIn(session.config);
        if (why) session.requireInjection(why);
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
  const session = new ViteSession(options, {
    entries: (config, project) =>
      options.inject && hasUnseenPages(config) ? clientSources(config, project) : inputsOf(config),
    hasUnseenPages,
    startsLate: hasFrameworksEntry,
    hasServerSide: (config) => hasUnseenPages(config) && hasFrameworksEntry(config) && !vitePressIn(config),
  });
  const plugin: Plugin = {
    ...session.plugin(),
    // A build passes its pages through `transform`, and the dev server does not.
    transformIndexHtml: {
      order: 'pre',
      handler: async (html, { filename, server }) =>
        (server && (await session.project.rewrite(filename, html))?.output.toString()) || html,
    },
    buildEnd(error) {
      const isForPages = !session.project.isServing && !session.isForServer(this);
      if (error || !isForPages) return;
      session.project.end();
      if (!options.inject) session.report();
    },
  };
  return options.inject ? [plugin, pagesPlugin(session), session.bundling.plugin()] : plugin;
}

export default sitehooks;
