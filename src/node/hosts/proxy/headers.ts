// The headers that pass through the proxy. Node tidies what it has read, and here each side gets back what the other sent.
import type { IncomingHttpHeaders, IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import type { Detour } from './origins.js';

/** These are about one connection, or would take the browser past us. */
const NOT_PASSED_ON = [
  'connection',
  'keep-alive',
  'transfer-encoding',
  'trailer',
  'strict-transport-security',
  'alt-svc',
];
/** These describe the body as the site sent it. */
const ABOUT_OLD_BODY = ['content-encoding', 'content-length', 'etag', 'last-modified', 'expires'];

const NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const VALUE = /^[\t -~\x80-\xff]*$/;

/** With each name as the browser has written it in `request`. PHP's `getallheaders()` tells capitals apart. */
export function spelledAsIn({ rawHeaders }: IncomingMessage, headers: IncomingHttpHeaders): Record<string, string> {
  const spellings = new Map(rawHeaders.filter((_, index) => index % 2 === 0).map((name) => [name.toLowerCase(), name]));
  return Object.fromEntries(
    Object.entries(headers).map(([name, value]) => [spellings.get(name) ?? name, String(value)]),
  );
}

export function headersForBrowser(answer: IncomingMessage, detour: Detour | undefined): IncomingHttpHeaders {
  const headers = { ...answer.headers };
  if (headers['transfer-encoding']) delete headers['content-length'];
  for (const name of NOT_PASSED_ON) delete headers[name];
  if (!detour) return headers;
  // After a 201 it is data.
  if (headers.location && String(answer.statusCode).startsWith('3'))
    headers.location = detour.toProxy(headers.location);
  if (headers.refresh)
    headers.refresh = String(headers.refresh).replace(/(?<=^[^/]*)(https?:)?\/\/.*/i, detour.toProxy);
  headers['set-cookie'] = headers['set-cookie']?.map((cookie) => cookie.replace(/;\s*domain=[^;]*/gi, '')) ?? [];
  return headers;
}

/** A browser passes over a faulty header, where Node would refuse the whole answer. */
export function headersToSend(headers: IncomingHttpHeaders, isRewritten: boolean): OutgoingHttpHeaders {
  const isKept = ([name, value]: [string, unknown]): boolean =>
    NAME.test(name) && VALUE.test(String(value)) && !(isRewritten && ABOUT_OLD_BODY.includes(name));
  // Once Node knows the length, it spoils a file name that is not in ASCII.
  const { 'content-length': length, ...others } = Object.fromEntries(Object.entries(headers).filter(isKept));
  return length ? { ...others, 'content-length': String(length) } : others;
}
