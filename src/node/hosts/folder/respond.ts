// Answers one request from a snapshot, as a static host would.
import { realpathSync, statSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import send from 'send';
import { reply } from '../../dev/http.js';
import { decodePage, decodeScript } from '../../engine/encoding.js';
import { isWithin } from '../../engine/paths.js';
import { isHookFile, isPage, isScript, readSiteFile, type SiteFile } from './site.js';
import type { Snapshot } from './snapshot.js';

const HIDDEN = /(^|\/)\.(?!well-known\/)/;
/** A server would run these, and never show them. They often hold passwords. */
const SERVER_SOURCE = /\.(php\d?|phtml|phar|inc|rb|erb|py|pl|cgi|cs|cshtml|aspx?|jsp|cfm|sql|sqlite3?|ini)(\.\w+|~)?$/i;

export function findFile({ survey: { site } }: Snapshot, path: string): SiteFile | undefined {
  const isFolder = path === '' || path.endsWith('/');
  const spellings = isFolder
    ? [`${path}index.html`, `${path}index.htm`, `${path.slice(0, -1)}.html`]
    : [path, `${path}.html`];
  const file = spellings.map((each) => site.files.get(each)).find(Boolean);
  if (!file || HIDDEN.test(file.path) || !statSync(file.source, { throwIfNoEntry: false })) return;
  // Asked again now, since a file can have become a link since the snapshot.
  return isHookFile(site, file) || isWithin(site.root, realpathSync(file.source)) ? file : undefined;
}

const isServerSource = ({ path, source }: SiteFile): boolean =>
  !isPage(path) &&
  !isScript(path) &&
  [path, source].some((each) => SERVER_SOURCE.test(each.replace(/\.(css|svg|png|jpe?g|json)$/i, '.')));

function sendFile(
  request: IncomingMessage,
  response: ServerResponse,
  file: SiteFile,
  { output, survey }: Snapshot,
  status = 200,
): void {
  const rendered = output.render(file);
  if (isPage(file.path) || isScript(file.path)) {
    const bytes = rendered ?? readSiteFile(file);
    const { encoding } = isPage(file.path) ? decodePage(bytes) : decodeScript(bytes, survey.legacyEncoding);
    reply(response, status, bytes, `${isPage(file.path) ? 'text/html' : 'text/javascript'}; charset=${encoding}`);
  } else if (rendered) reply(response, status, rendered, 'application/json');
  else {
    const options = { root: survey.site.root, cacheControl: false, dotfiles: 'allow' } as const;
    send(request, encodeURIComponent(file.path), options).pipe(response.setHeader('cache-control', 'no-store'));
  }
}

export function respondWithFile(
  request: IncomingMessage,
  response: ServerResponse,
  url: string,
  snapshot: Snapshot,
  { base, spa }: { base: string; spa?: boolean },
): unknown {
  const redirect = (path: string): unknown => {
    const query = /\?.*/.exec(request.url ?? '')?.[0] ?? '';
    return response.writeHead(302, { location: path.split('/').map(encodeURIComponent).join('/') + query }).end();
  };
  if (request.method !== 'GET' && request.method !== 'HEAD')
    return reply(response, 405, 'This server only serves files.');
  if (!url.startsWith(base))
    return url === '/' || `${url}/` === base ? redirect(base) : reply(response, 404, `The site is under ${base}.`);

  const path = url.slice(base.length);
  const file = findFile(snapshot, path);
  if (file && isServerSource(file))
    return reply(
      response,
      403,
      "A server's own source is not served. Start the site's server, and give its address to sitehooks dev.",
    );
  if (file) return sendFile(request, response, file, snapshot);
  if (findFile(snapshot, `${path}/`)) return redirect(`${url}/`);
  const app = spa && request.headers.accept?.includes('text/html') && findFile(snapshot, '');
  if (app) return sendFile(request, response, app, snapshot);
  const notFound = findFile(snapshot, '404.html');
  return notFound
    ? sendFile(request, response, notFound, snapshot, 404)
    : reply(response, 404, 'No such file in the site.');
}
