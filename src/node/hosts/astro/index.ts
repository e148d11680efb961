import { readFileSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { AstroConfig, AstroIntegration } from 'astro';
import { globSync } from 'tinyglobby';
import type { Plugin } from 'vite';
import type { PageOptions } from '../bundler/options.js';
import { writeAllOrNothing } from '../folder/staged-writes.js';
import type { Pages } from '../vite/pages.js';
import { ViteSession } from '../vite/session.js';

export type { PageOptions as PluginOptions };

/** Astro's dev server has no hook for a finished page, so we gather it as it is written. */
function editWhenSent(response: ServerResponse, edit: (html: string) => string): void {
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
        return Object.assign(response, { write, end }).end(edit(Buffer.concat(chunks).toString()));
      },
    });
  };
}

function addToBuiltPages(pages: Pages, folder: string): void {
  writeAllOrNothing(folder, (writer) => {
    for (const path of globSync('**/*.html', { cwd: folder }))
      writer.write(path, pages.withOurScripts(readFileSync(join(folder, path), 'utf8'), path));
    for (const [path, bytes] of pages.files()) writer.write(path, bytes);
  });
}

/**
 * Makes each function that a hook names reachable, and adds our scripts to every page.
 * @example export default { integrations: [sitehooks()] };
 */
export function sitehooks(given: PageOptions = {}): AstroIntegration {
  const options = { ...given, inject: given.inject ?? true };
  let astro: AstroConfig;
  const session = new ViteSession(options, {
    entries: () => globSync('pages/**/*.astro', { cwd: fileURLToPath(astro.srcDir), absolute: true }),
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
      'astro:config:setup': ({ updateConfig }) => void updateConfig({ vite: { plugins: [plugin as never] } }),
      'astro:config:done': ({ config }) => {
        astro = config;
      },
      'astro:routes:resolved': ({ routes, logger }) => {
        const onDemand = routes.find(
          ({ type, origin, isPrerendered }) => type === 'page' && origin === 'project' && !isPrerendered,
        );
        if (onDemand && options.inject)
          logger.warn(
            `${onDemand.pattern} is rendered on demand, so a build cannot add our scripts to it. Put the snippet from sitehooks init in its layout.`,
          );
      },
      'astro:server:setup': ({ server }) => {
        server.middlewares.use((request, response, next) => {
          if (options.inject && request.headers.accept?.includes('text/html'))
            editWhenSent(response, (html) => session.pages.withOurScripts(html, ''));
          next();
        });
      },
      'astro:build:done': ({ dir }) => {
        session.report();
        if (options.inject) addToBuiltPages(session.pages, fileURLToPath(dir));
      },
    },
  };
}

export default sitehooks;
