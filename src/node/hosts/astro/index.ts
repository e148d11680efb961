import type { ServerResponse } from 'node:http';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { AstroConfig, AstroIntegration, InjectedScriptStage } from 'astro';
import { globSync } from 'tinyglobby';
import type { Plugin } from 'vite';
import { charsetIn, pathOfRequest } from '../../dev/http.js';
import type { SiteFile } from '../../engine/seam.js';
import type { PageOptions } from '../bundler/options.js';
import { diskFile } from '../disk.js';
import { OUR_MODULE } from '../vite/bundle.js';
import { type Pages, pageOf } from '../vite/pages.js';
import { ViteSession } from '../vite/session.js';
import { type Write, writeAllOrNothing } from '../writing/index.js';
import { startingFiles } from './sources.js';

export type { PageOptions as PluginOptions };

/** Astro's dev server has no hook for a finished page, so we gather it as it is written. */
function editWhenSent(response: ServerResponse, edit: (page: Buffer) => Buffer): void {
  const { write, end, writeHead } = response;
  const chunks: Buffer[] = [];
  response.writeHead = (status: number, ...rest: unknown[]) => {
    const headers = rest.find((each) => typeof each === 'object') ?? {};
    for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);
    response.statusCode = status;
    Object.assign(response, { writeHead });
    if (!String(response.getHeader('content-type')).startsWith('text/html')) return response.writeHead(status);
    response.removeHeader('content-length');
    const gather = (chunk: unknown): void => {
      if (typeof chunk === 'string' || chunk instanceof Uint8Array) chunks.push(Buffer.from(chunk));
    };
    return Object.assign(response, {
      write(chunk: unknown): boolean {
        gather(chunk);
        return true;
      },
      end(chunk: unknown): ServerResponse {
        gather(chunk);
        return Object.assign(response, { write, end }).end(edit(Buffer.concat(chunks)));
      },
    });
  };
}

function* writesFor(pages: Pages, built: SiteFile[]): Generator<Write> {
  for (const page of built) {
    const content = pages.withOurScripts(page);
    if (content) yield { path: page.path, content };
  }
  if (pages.isAnyReached) for (const [path, content] of pages.files()) yield { path, content };
}

/**
 * Makes each function that a hook names reachable, and adds our scripts to every page.
 * @example export default { integrations: [sitehooks()] };
 */
export function sitehooks(given: PageOptions = {}): AstroIntegration {
  const options = { ...given, inject: given.inject ?? true };
  let astro: AstroConfig;
  let isBuilding = false;
  let hasOnDemandPages = false;
  let addScript: (stage: InjectedScriptStage, code: string) => void;

  /** The dev server shows us every page. A build shows us none that is rendered on demand. */
  function deliverInBundle(): void {
    if (!options.inject || !isBuilding || hasOnDemandPages) return;
    hasOnDemandPages = true;
    addScript('page', `import "${OUR_MODULE}";`);
  }

  const session = new ViteSession(options, {
    entries: (config) => startingFiles(fileURLToPath(astro.srcDir), config),
    hasUnseenPages: () => hasOnDemandPages,
    hasServerSide: () => true,
    isBuilding: () => isBuilding,
    passesPublicPages: true,
    base: () => astro.base.replace(/\/?$/, '/'),
  });
  const plugin: Plugin = {
    ...session.plugin(),
    async load(id) {
      const { output } = (id.endsWith('.astro') && (await session.project.rewrite(id))) || {};
      return (
        output && { code: output.toString(), map: output.generateMap({ source: id, hires: 'boundary' }).toString() }
      );
    },
  };

  return {
    name: 'sitehooks',
    hooks: {
      // Astro may have another release of Vite than ours, with other types.
      'astro:config:setup': ({ command, config, updateConfig, injectScript }) => {
        isBuilding = command !== 'dev';
        addScript = injectScript;
        updateConfig({ vite: { plugins: [plugin, session.bundling.plugin()] as never } });
        // Astro 4 says only here that it has such pages.
        if (config.output !== 'static') deliverInBundle();
      },
      'astro:config:done': ({ config }) => {
        astro = config;
      },
      'astro:routes:resolved': ({ routes }) => {
        if (
          routes.some(({ type, origin, isPrerendered }) => type === 'page' && origin !== 'internal' && !isPrerendered)
        )
          deliverInBundle();
      },
      // By the client's build every component has been read, and no page's head is settled yet.
      'astro:build:setup': ({ target }) => {
        const ahead =
          target === 'client' && hasOnDemandPages && session.project.engine.edition().bundleModule({}).ahead;
        if (ahead) addScript('head-inline', ahead);
      },
      'astro:server:setup': ({ server }) => {
        server.middlewares.use((request, response, next) => {
          const path = (pathOfRequest(request) ?? '/').slice(1).replace(/(^|\/)$/, '$1index.html');
          if (options.inject && request.headers.accept?.includes('text/html'))
            editWhenSent(response, (bytes) => {
              const charset = charsetIn(String(response.getHeader('content-type')));
              const edited = session.pages.withOurScripts(pageOf(path, bytes, charset));
              session.report();
              return edited ?? bytes;
            });
          next();
        });
      },
      'astro:build:done': async ({ dir }) => {
        const folder = fileURLToPath(dir);
        const paths = options.inject
          ? globSync('**/*.{html,htm}', { cwd: folder, caseSensitiveMatch: false }).sort()
          : [];
        const built = paths.map((path) => session.pages.add(diskFile(join(folder, path), path)));
        session.project.end();
        session.report();
        if (!options.inject) return;
        await writeAllOrNothing(folder, writesFor(session.pages, built), { inPlace: true });
        session.requireInjection('the site has no page, or every page is named in "ignore" or is only a fragment');
      },
    },
  };
}

export default sitehooks;
