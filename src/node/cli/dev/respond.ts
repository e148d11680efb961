// Answers one request from a snapshot.
import { realpathSync, statSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { basename } from 'node:path';
import send from 'send';
import { isOwnScript, OWN_FOLDER, readAsset } from '../assets.js';
import { decodePage, decodeScript } from '../encoding.js';
import { isWithin } from '../paths.js';
import { isHookFile, isPage, isScript, readSiteFile, type SiteFile } from '../site.js';
import { placesOf, type Snapshot } from './snapshot.js';

export interface Served {
  readonly base: string;
  current(): Snapshot;
  retake(): Snapshot;
  follow(response: ServerResponse): void;
}

/** Any other name could be a web page's own, pointed at this machine to read the site. */
const LOOPBACK_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;
const HIDDEN = /(^|\/)\.(?!well-known\/)/;

function reply(
  response: ServerResponse,
  status: number,
  body: string | Buffer,
  type = 'text/plain; charset=utf-8',
): void {
  response.writeHead(status, { 'content-type': type, 'x-content-type-options': 'nosniff' }).end(body);
}

function decodePath(url: string): string | undefined {
  try {
    return decodeURIComponent(url.replace(/[?#].*/s, ''));
  } catch {
    return undefined;
  }
}

function findFile({ survey: { site } }: Snapshot, path: string): SiteFile | undefined {
  const spellings =
    path === '' || path.endsWith('/') ? [`${path}index.html`, `${path}index.htm`] : [path, `${path}.html`];
  const file = spellings.map((each) => site.files.get(each)).find(Boolean);
  if (!file || HIDDEN.test(file.path) || !statSync(file.source, { throwIfNoEntry: false })) return;
  // Asked again now, since a file can have become a link since the snapshot.
  return isHookFile(site, file) || isWithin(site.root, realpathSync(file.source)) ? file : undefined;
}

function sendFile(
  request: IncomingMessage,
  response: ServerResponse,
  file: SiteFile,
  { output, survey }: Snapshot,
): void {
  const rendered = output.render(file);
  if (isPage(file.path) || isScript(file.path)) {
    const bytes = rendered ?? readSiteFile(file);
    const { encoding } = isPage(file.path) ? decodePage(bytes) : decodeScript(bytes, survey.legacyEncoding);
    reply(response, 200, bytes, `${isPage(file.path) ? 'text/html' : 'text/javascript'}; charset=${encoding}`);
  } else if (rendered) reply(response, 200, rendered, 'application/json');
  else
    send(request, encodeURIComponent(file.path), {
      root: survey.site.root,
      cacheControl: false,
      dotfiles: 'allow',
    }).pipe(response);
}

export function respond(request: IncomingMessage, response: ServerResponse, served: Served): unknown {
  if (!LOOPBACK_HOST.test(request.headers.host ?? ''))
    return reply(response, 403, 'This server answers only to localhost and 127.0.0.1.');
  if (request.method !== 'GET' && request.method !== 'HEAD')
    return reply(response, 405, 'This server only serves files.');
  const url = decodePath(request.url ?? '');
  if (url === undefined) return reply(response, 400, 'That address is not valid.');
  response.setHeader('cache-control', 'no-store');
  const redirect = (path: string): unknown =>
    response
      .writeHead(302, {
        location: path.split('/').map(encodeURIComponent).join('/') + (/\?.*/.exec(request.url ?? '')?.[0] ?? ''),
      })
      .end();

  if (!url.startsWith(served.base))
    return url === '/' || `${url}/` === served.base
      ? redirect(served.base)
      : reply(response, 404, `The site is under ${served.base}.`);
  const path = url.slice(served.base.length);
  if (path === `${OWN_FOLDER}/changes`) return served.follow(response);

  let snapshot = served.current();
  if (path === `${OWN_FOLDER}/places`)
    return reply(response, 200, JSON.stringify(placesOf(snapshot.plan)), 'application/json');
  // The copies that `init` made may be of an older release, which today's inspector cannot work beside.
  const isOwnCopy = isOwnScript(path) && snapshot.survey.site.files.has(path);
  const own = snapshot.output.ownFiles.get(path) ?? (isOwnCopy && readAsset(`dist/${basename(path)}`));
  if (own) return reply(response, 200, own, 'text/javascript; charset=utf-8');
  const known = findFile(snapshot, path);
  // The watcher may not have told us yet, and a page must not be spliced by its old outline.
  const isNewer = (each: SiteFile): boolean =>
    (statSync(each.source, { throwIfNoEntry: false })?.ctimeMs ?? 0) > snapshot.takenAt;
  if (known && [known, ...Object.values(snapshot.survey.site.hookFiles)].some(isNewer)) snapshot = served.retake();
  const file = findFile(snapshot, path);
  if (file) return sendFile(request, response, file, snapshot);
  return findFile(snapshot, `${path}/`) ? redirect(`${url}/`) : reply(response, 404, 'No such file in the site.');
}
