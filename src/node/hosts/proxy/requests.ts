// Makes a request from the proxy's address into the one that the site would have had without us.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { mentions, type Note, withSitesAddress } from '../../../shared/detour.js';
import { reply } from '../../dev/http.js';
import type { Warn } from '../../dev/server.js';
import { MAX_PAGE_BYTES } from '../../engine/limits.js';
import type { Leaks } from './leaks.js';
import type { Detour } from './origins.js';

const TEXT_TYPE =
  /^(text\/|multipart\/form-data|application\/([\w.+-]*(json|xml)|x-www-form-urlencoded|graphql|csp-report)\b)/i;

type Restore = (text: string) => string;

/** A file that is uploaded stays as it is. */
function inFields(body: string, type: string, restore: Restore): string {
  const [, boundary] = /^multipart\/.*\bboundary="?([^";]+)/i.exec(type) ?? [];
  if (!boundary) return restore(body);
  const isFile = (part: string): boolean => /;\s*filename\*?=/i.test(part.slice(0, part.indexOf('\r\n\r\n')));
  return body
    .split(`--${boundary}`)
    .map((part) => (isFile(part) ? part : restore(part)))
    .join(`--${boundary}`);
}

/**
 * No page is given the proxy's address as data, but its scripts can read it, as from `location`. So wherever a browser
 * sends that address, it stands for the site's. The exception is a page that is verbatim.
 */
export class Requests {
  /** The latest page had the proxy's address in what the site sent, or the owner has typed it there. */
  isVerbatim = false;

  constructor(
    private readonly leaks: Leaks,
    private readonly warn: Warn,
  ) {}

  /** `isNew` is false for a frame or a later piece, which belong to the latest page. */
  notePage(bytes: Buffer, detour: Detour, isNew: boolean): void {
    if (isNew) this.isVerbatim = false;
    if (mentions(bytes.toString('latin1'), detour.host, detour.site.origin))
      this.beVerbatim('The site has sent a page with', detour);
  }

  takeNote({ headers, url = '' }: IncomingMessage, response: ServerResponse, detour: Detour): void {
    const isOurPage = headers['sec-fetch-site'] === 'same-origin';
    const { typed, loaded }: Note = isOurPage ? Object.fromEntries(new URL(url, detour.origin).searchParams) : {};
    if (typed) this.beVerbatim('You have typed text with', detour);
    if (loaded) this.leaks.noteDirectLoad(loaded);
    reply(response, isOurPage ? 200 : 403, '');
  }

  restoreHead(request: IncomingMessage, detour: Detour): void {
    const { headers } = request;
    const { origin, site } = detour;
    // The site may check these two against forgery, so those of any other origin must reach it as they are.
    if (headers.origin === origin) headers.origin = site.origin;
    if (headers.referer?.startsWith(`${origin}/`)) headers.referer = site.origin + headers.referer.slice(origin.length);
    const restore = this.restorer(request, detour);
    if (!restore) return;
    request.url = restore(request.url ?? '');
    this.leaks.noteParts(request, request.url.replace(/^[^?]*/, ''), detour);
    const isForeign = (name: string): boolean =>
      name === 'origin' || (name === 'referer' && !headers.referer?.startsWith(`${site.origin}/`));
    for (const [name, value] of Object.entries(headers))
      if (typeof value === 'string' && name !== 'host' && !isForeign(name)) headers[name] = restore(value);
  }

  /** Gives nothing for a body that is to pass unread. */
  async restoreBody(request: IncomingMessage, detour: Detour): Promise<Buffer | undefined> {
    const { headers } = request;
    const { 'content-type': type = '', 'content-length': length } = headers;
    const restore = this.restorer(request, detour);
    if (!restore || !TEXT_TYPE.test(type) || headers['content-encoding'] || !(Number(length) <= MAX_PAGE_BYTES)) return;
    const restoreAndCheck = (text: string): string => {
      const restored = restore(text);
      this.leaks.noteParts(request, restored, detour);
      return restored;
    };
    const body = Buffer.from(inFields((await buffer(request)).toString('latin1'), type, restoreAndCheck), 'latin1');
    headers['content-length'] = String(body.length);
    return body;
  }

  private beVerbatim(cause: string, { host }: Detour): void {
    if (!this.isVerbatim)
      this.warn([
        `${cause} the proxy's address, ${host}, in it. What this page sends is passed on as it is, even if a script has read that address from \`location\`. Use --open to avoid that.`,
      ]);
    this.isVerbatim = true;
  }

  /** Only a browser sends these headers. Any other client means what it says. */
  private restorer({ headers }: IncomingMessage, { host, site }: Detour): Restore | undefined {
    const isBrowser = 'sec-fetch-site' in headers || 'sec-websocket-key' in headers;
    return isBrowser && !this.isVerbatim ? (text) => withSitesAddress(text, host, site.origin) : undefined;
  }
}
