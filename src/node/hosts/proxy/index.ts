// Stands in front of a running site. It forwards to that one origin, and streams all but pages and scripts untouched.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream';
import { createProxyServer } from 'httpxy';
import { pathOfRequest, reply } from '../../dev/http.js';
import { News } from '../../dev/news.js';
import type { DevOptions, Served, Warn } from '../../dev/server.js';
import { DevTools } from '../../dev/tools.js';
import { createEngine } from '../../engine/engine.js';
import { causeOf, UserError } from '../../engine/errors.js';
import { realPathOf } from '../../engine/paths.js';
import type { Engine } from '../../engine/seam.js';
import { resolveSettings } from '../../engine/settings.js';
import { forAttribute } from '../../rewrite/escape.js';
import { findHooksFolder } from '../disk.js';
import { type JekyllConfig, readJekyllConfig } from '../jekyll/config.js';
import { hooksFolderOfJekyll, jekyllBehind, optionsOfJekyll } from '../jekyll/index.js';
import { narrowEncodings, readBody } from './bodies.js';
import { LiveSite } from './live-site.js';
import { toOurAddress } from './origins.js';
import { isScriptType, Passages } from './passages.js';

/** These are about one connection, or would tie the browser to HTTPS on our address. */
const NOT_PASSED_ON = ['connection', 'keep-alive', 'transfer-encoding', 'strict-transport-security', 'alt-svc'];
/** These describe the body as the site sent it. */
const ABOUT_OLD_BODY = ['content-encoding', 'content-length', 'etag', 'last-modified', 'expires'];

function sayItIsDown(response: ServerResponse, origin: string, error: unknown): void {
  const cause =
    (error as NodeJS.ErrnoException).code === 'ECONNREFUSED' ? 'nothing is listening there' : causeOf(error);
  const page = `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="color-scheme" content="light dark"><title>The site is down</title>
<main style="font: 16px/1.5 system-ui; max-width: 36em; margin: 4em auto; padding: 0 1em"><h1>The site is down</h1>
<p>sitehooks could not reach <b>${forAttribute(origin)}</b>: ${forAttribute(cause)}.</p><p>Start your site's server, then reload this page.</p></main>`;
  if (response.headersSent) response.destroy();
  else reply(response, 502, page, 'text/html; charset=utf-8');
}

/** The site should see a visitor who came straight to it, since it may check these against forgery. */
function presentAsDirect({ headers }: IncomingMessage, origin: string): void {
  const ours = `http://${headers.host}`;
  if (headers.origin === ours) headers.origin = origin;
  if (headers.referer?.startsWith(`${ours}/`)) headers.referer = origin + headers.referer.slice(ours.length);
  headers['accept-encoding'] = narrowEncodings(headers['accept-encoding']);
}

/** The config file may name the folder that the running site serves. Otherwise only a config right here is the site's. */
const jekyllOf = ({ site }: DevOptions): JekyllConfig | undefined =>
  site && !/^https?:/i.test(site) ? jekyllBehind(realPathOf(site)).config : readJekyllConfig('.');

export function serveProxy(address: string, options: DevOptions, warn: Warn): Served {
  if (!URL.canParse(address))
    throw new UserError(`${address} is not a valid address. Give one such as http://localhost:8080.`);
  const target = new URL(address);
  const jekyll = jekyllOf(options);
  const settings = resolveSettings({ base: '/' }, options, optionsOfJekyll(jekyll));
  const hooksFolder = findHooksFolder('.', options.hooks) ?? (jekyll && hooksFolderOfJekyll(jekyll)) ?? 'hooks';
  const site = new LiveSite(target, hooksFolder, () => engine.refresh());
  const tools = new DevTools({ edition: () => engine.edition(), hooksFolder: () => hooksFolder });
  const news = new News(warn);
  const engine: Engine = createEngine(settings, { site: () => site.asSite(), tools: tools.scripts });
  const passages = new Passages(target, site, engine);
  const proxy = createProxyServer({ target: target.origin, changeOrigin: true, selfHandleResponse: true });

  async function passOn(answer: IncomingMessage, request: IncomingMessage, response: ServerResponse): Promise<void> {
    const toOurs = toOurAddress(target, request.headers.host ?? '');
    const { statusCode: status = 502 } = answer;
    const headers = { ...answer.headers };
    for (const name of NOT_PASSED_ON) delete headers[name];
    for (const name of ['location', 'refresh', 'link'])
      if (headers[name]) headers[name] = toOurs(String(headers[name]));
    headers['set-cookie'] = headers['set-cookie']?.map((cookie) => cookie.replace(/;\s*domain=[^;]*/gi, '')) ?? [];

    const type = headers['content-type'];
    const isPage = /^text\/html\b/i.test(type ?? '') && !headers['content-disposition']?.startsWith('attachment');
    const hasWholeBody = request.method !== 'HEAD' && ![204, 206, 304].includes(status);
    const body = hasWholeBody && (isPage || isScriptType(type)) ? await readBody(answer) : undefined;
    if (body?.decoded) {
      const bytes = await (isPage
        ? passages.page(request, body.decoded, headers)
        : passages.script(request, body.decoded, headers));
      news.tell(engine.edition());
      for (const name of ABOUT_OLD_BODY) delete headers[name];
      response.writeHead(status, { ...headers, 'cache-control': 'no-store' }).end(bytes);
      return;
    }
    response.writeHead(status, headers).flushHeaders();
    if (body) {
      warn([`${request.url} is over 32 MB, or in an encoding that cannot be undone, so it is passed on as it is.`]);
      response.write(body.raw);
    }
    pipeline(answer, response, () => {});
  }

  proxy.on('proxyRes', (answer, request, response) => {
    passOn(answer, request, response).catch((error) => sayItIsDown(response, target.origin, error));
  });

  return {
    start: target.pathname + target.search,
    summary: `It shows ${target.host}, with the hook files in ${site.hooksFolder}.`,
    watched: [site.hooksFolder],
    onChange() {
      tools.renew();
      try {
        site.rereadHooks();
        news.forgetMended();
        news.tell(engine.edition());
      } catch (error) {
        warn([causeOf(error)]);
      }
      tools.reloadPages();
    },
    respond(request, response) {
      if (!request.url?.startsWith('/')) return reply(response, 400, 'That address is not valid.');
      if (tools.handle(pathOfRequest(request)?.slice(1) ?? '', request, response)) return;
      presentAsDirect(request, target.origin);
      proxy.web(request, response).catch((error) => sayItIsDown(response, target.origin, error));
    },
    upgrade(request, socket, head) {
      presentAsDirect(request, target.origin);
      proxy.ws(request, socket, {}, head).catch(() => socket.destroy());
    },
  };
}
