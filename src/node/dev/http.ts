// Small steps that each of the dev servers takes.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { isAddress } from '../engine/paths.js';
import { withoutQueryOrHash } from '../rewrite/urls.js';

export const JAVASCRIPT = 'text/javascript; charset=utf-8';

/** Any other name could be a web page's own, pointed at this machine to read the site. */
const LOOPBACK_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;

export const isLoopbackHost = (host = ''): boolean => LOOPBACK_HOST.test(host);

/** As much as Chrome takes. Node's own limit is 16 KB, which a debug toolbar or a few cookies can pass. */
export const MAX_HEADER_BYTES = 256 * 1024;

/** Gives nothing for a folder. On this machine, an address needs no scheme. */
export function asAddress(site: string): string | undefined {
  if (isAddress(site)) return site;
  return /^(localhost|[\d.]+|\[[\da-f:]+\]):\d+/i.test(site) ? `http://${site}` : undefined;
}

export const charsetIn = (contentType = ''): string | undefined => /charset="?([\w-]+)/i.exec(contentType)?.[1];

export function reply(
  response: ServerResponse,
  status: number,
  body: string | Buffer,
  type = 'text/plain; charset=utf-8',
): void {
  response
    .writeHead(status, { 'content-type': type, 'x-content-type-options': 'nosniff', 'cache-control': 'no-store' })
    .end(body);
}

/** Gives nothing for an address that is not valid. */
export function pathOfRequest({ url = '' }: IncomingMessage): string | undefined {
  try {
    return url.startsWith('/') ? decodeURIComponent(withoutQueryOrHash(url)) : undefined;
  } catch {
    return undefined;
  }
}
