// Stands in front of a running site. It forwards to that one origin, and streams all but pages and scripts untouched.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { NOTE_PATH } from '../../../shared/detour.js';
import { DEV_PATHS } from '../../../shared/dev-protocol.js';
import { asAddress, pathOfRequest, reply } from '../../dev/http.js';
import { News } from '../../dev/news.js';
import type { DevOptions, Responder, Served, Warn } from '../../dev/server.js';
import { DevTools } from '../../dev/tools.js';
import { OWN_FOLDER } from '../../engine/assets.js';
import { createEngine } from '../../engine/engine.js';
import { causeOf, UserError } from '../../engine/errors.js';
import { pathFrom, realPathOf } from '../../engine/paths.js';
import type { Edition, Engine, Settings, Site } from '../../engine/seam.js';
import { resolveSettings } from '../../engine/settings.js';
import { hooksFolderOf } from '../hooks-folder.js';
import { type JekyllConfig, readJekyllConfig } from '../jekyll/config.js';
import { jekyllBehind, optionsOfJekyll } from '../jekyll/index.js';
import { findWordPressWithPlugin } from '../wordpress/install.js';
import { wordPressView } from '../wordpress/live.js';
import { Answers } from './answers.js';
import { type Fault, faultOf, faultOfMove, showFault } from './faults.js';
import { Purposes } from './kinds.js';
import { Leaks } from './leaks.js';
import { LiveSite } from './live-site.js';
import { LookAhead } from './look-ahead.js';
import { Detour, movedOrigin } from './origins.js';
import { Passages } from './passages.js';
import { Requests } from './requests.js';
import { withTemplatesKnown } from './unbuilt.js';
import { Upstream } from './upstream.js';

export interface ProxiedSite extends Served {
  readonly site: URL;
  /** For a browser that takes us for the site itself. No address is changed for it, in either direction. */
  readonly atOwnAddress: Responder;
}

/** The config file may name the folder that the running site serves. */
const folderOf = ({ site }: DevOptions): string | undefined => (site && !asAddress(site) ? site : undefined);

/** With no such folder, only a config right here is the site's. */
const jekyllOf = (folder: string | undefined): JekyllConfig | undefined =>
  folder ? jekyllBehind(realPathOf(folder)).config : readJekyllConfig('.');

/** What it gives adds to a running site what a build will make of it. */
function productionView(
  folder: string | undefined,
  { base, ignore }: Settings,
  isJekyll: boolean,
): (live: Site) => Site {
  if (findWordPressWithPlugin(folder ?? '.')) return wordPressView(folder ?? '.', ignore);
  // Each of Jekyll's pages is a file by the time it is built.
  return (live) => (isJekyll ? live : withTemplatesKnown(live, folder, base));
}

/** A hook is saved only from a page on loopback, which a page at the site's own address is not known to be. */
function vouchForOwnPage({ headers, url }: IncomingMessage, site: URL): void {
  const isForTools = Object.values(DEV_PATHS).some((path) => url === `/${OWN_FOLDER}/${path}`);
  if (isForTools && headers.origin === site.origin)
    Object.assign(headers, { host: 'localhost', origin: 'http://localhost' });
}

export function serveProxy(address: string, options: DevOptions, warn: Warn): ProxiedSite {
  if (!URL.canParse(address))
    throw new UserError(`${address} is not a valid address. Give one such as http://localhost:8080.`);
  const target = new URL(address);
  const folder = folderOf(options);
  const jekyll = jekyllOf(folder);
  const settings = resolveSettings({ base: '/' }, options, optionsOfJekyll(jekyll));
  const site = new LiveSite(
    target,
    () => hooksFolderOf({ hooks: options.hooks }),
    () => engine.refresh(),
  );
  const tools = new DevTools({
    edition: () => engine.edition(),
    hooksFolder: () => site.hooksFolder,
    exposeVendor: (label) => engine.exposeVendor(label),
  });
  const asBuilt = productionView(folder, settings, !!jekyll);
  const news = new News(warn);
  const engine: Engine = createEngine(settings, { site: () => asBuilt(site.asSite()), tools: tools.scripts });
  const upstream = new Upstream(target, !options.insecure);
  const purposes = new Purposes();
  const leaks = new Leaks(warn);
  const requests = new Requests(leaks, warn);
  const passages = new Passages(site, engine, new LookAhead(upstream, site, engine), warn);
  const answers = new Answers(passages, requests, warn);
  let lastFault = '';
  let told: Edition | undefined;

  function fail(response: ServerResponse, fault: Fault): void {
    const sentence = `${fault.cause} ${fault.remedy}`;
    if (sentence !== lastFault && !response.destroyed) warn([sentence]);
    lastFault = sentence;
    showFault(response, fault);
  }

  async function exchange(request: IncomingMessage, response: ServerResponse, detour?: Detour): Promise<void> {
    const purpose = purposes.of(request);
    if (detour) requests.restoreHead(request, detour);
    const url = new URL(target.origin + request.url);
    const answer = await upstream.forward(request, response, detour && (await requests.restoreBody(request, detour)));
    const moved = detour && request.method === 'GET' && movedOrigin(url, answer.headers.location);
    if (moved) return fail(response, faultOfMove(target, moved));
    if (purpose === 'document' && answer.headers.location) leaks.noteRedirect(url, answer.headers.location, detour);
    lastFault = '';
    const isRead = await answers.passOn({ request, response, answer, url, purpose, detour });
    // Most of a page's scripts were known with the page, and bring no news.
    if (!isRead || told === engine.edition()) return;
    told = engine.edition();
    news.tell(told);
  }

  function respond(request: IncomingMessage, response: ServerResponse, detour?: Detour): void {
    if (!request.url?.startsWith('/')) reply(response, 400, 'That address is not valid.');
    else if (detour && pathOfRequest(request) === NOTE_PATH) requests.takeNote(request, response, detour);
    else if (!tools.handle(pathOfRequest(request)?.slice(1) ?? '', request, response))
      exchange(request, response, detour).catch((error) => fail(response, faultOf(error, target)));
  }

  const detourOf = ({ headers }: IncomingMessage): Detour => new Detour(target, headers.host ?? '');

  return {
    site: target,
    start: target.pathname + target.search,
    summary: `It shows ${target.host}, with the hook files in ${pathFrom('.', site.hooksFolder) || '.'}.`,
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
    respond: (request, response) => respond(request, response, detourOf(request)),
    upgrade(request, socket, head) {
      requests.restoreHead(request, detourOf(request));
      upstream.upgrade(request, socket, head);
    },
    atOwnAddress: {
      respond(request, response) {
        vouchForOwnPage(request, target);
        respond(request, response);
      },
      upgrade: (request, socket, head) => upstream.upgrade(request, socket, head),
    },
  };
}
