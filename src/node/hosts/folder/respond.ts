// Answers one request from a edition, as a static host would.
import { accessSync, constants, existsSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { join } from 'node:path';
import sirv from 'sirv';
import { reply } from '../../dev/http.js';
import { isHookFile } from '../../engine/files.js';
import { isWithin, pathFrom, realPathOf } from '../../engine/paths.js';
import type { FileKind } from '../../engine/seam.js';
import type { DiskFile } from '../disk.js';
import type { FolderEdition, FolderSite } from './site.js';

const HIDDEN = /(^|\/)\.(?!well-known\/)/;
/** A server would run these, and never show them. They often hold passwords. */
const SERVER_SOURCE = /\.(php\d?|phtml|phar|inc|rb|erb|py|pl|cgi|cs|cshtml|aspx?|jsp|cfm|sql|sqlite3?|ini)(\.\w+|~)?$/i;

const TEXT_TYPES: Partial<Record<FileKind, string>> = { page: 'text/html', script: 'text/javascript' };

export function findFile(site: FolderSite, path: string): DiskFile | undefined {
  const isFolder = path === '' || path.endsWith('/');
  const spellings = isFolder
    ? [`${path}index.html`, `${path}index.htm`, `${path.slice(0, -1)}.html`]
    : [path, `${path}.html`];
  const file = spellings.map((each) => site.files.get(each)).find(Boolean);
  if (!file || HIDDEN.test(file.path) || !existsSync(file.source)) return;
  if (isHookFile(site, file)) return file;
  // Asked again now, since it can have become a link, or lead elsewhere, since the folder was listed.
  const real = realPathOf(join(site.root, file.path));
  const isShown = isWithin(site.root, real) && !HIDDEN.test(pathFrom(site.root, real));
  return isShown && real === file.source ? file : undefined;
}

const isServerSource = ({ path, source }: DiskFile): boolean =>
  [path, source].some((each) => SERVER_SOURCE.test(each.replace(/\.(css|svg|png|jpe?g|json)$/i, '.')));

/** We have chosen the file, so the library is left only its type, and ranges of it. */
function sendAsItIs(request: IncomingMessage, response: ServerResponse, file: DiskFile, root: string): void {
  accessSync(file.source, constants.R_OK);
  // It takes a path that has been parsed already, which is its only way to a name with a `#` or a `?` in it.
  Object.assign(request, { _parsedUrl: { raw: request.url, pathname: `/${encodeURI(file.path)}` } });
  // It would have the browser unpack a download such as backup.tar.gz.
  if (/\.(gz|br)$/.test(file.path))
    response.setHeader('content-encoding', 'identity').setHeader('content-type', 'application/octet-stream');
  sirv(root, { dev: true, extensions: [] })(request, response);
}

function sendFile(
  request: IncomingMessage,
  response: ServerResponse,
  file: DiskFile,
  edition: FolderEdition,
  status = 200,
): void {
  const rendered = edition.render(file);
  const type = TEXT_TYPES[file.kind];
  if (type) reply(response, status, rendered ?? file.read(), `${type}; charset=${edition.encodingOf(file)}`);
  else if (rendered) reply(response, status, rendered, 'application/json');
  else sendAsItIs(request, response, file, edition.site.root);
}

export function respondWithFile(
  request: IncomingMessage,
  response: ServerResponse,
  url: string,
  edition: FolderEdition,
  { base, spa }: { base: string; spa: boolean | undefined },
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
  const file = findFile(edition.site, path);
  if (file && isServerSource(file))
    return reply(
      response,
      403,
      "A server's own source is not served. Start the site's server, and give its address to sitehooks dev.",
    );
  if (file) return sendFile(request, response, file, edition);
  if (findFile(edition.site, `${path}/`)) return redirect(`${url}/`);
  const app = spa && request.headers.accept?.includes('text/html') && findFile(edition.site, '');
  if (app) return sendFile(request, response, app, edition);
  const notFound = findFile(edition.site, '404.html');
  return notFound
    ? sendFile(request, response, notFound, edition, 404)
    : reply(response, 404, 'No such file in the site.');
}
