// Tells pages and scripts from all else. A type alone cannot: PHP calls everything text/html unless it is told otherwise.
import type { IncomingMessage } from 'node:http';

/** What a browser will do with an answer. */
export type Purpose =
  /** It shows it in a tab. */
  | 'document'
  | 'frame'
  | 'script'
  /** A library or a service worker has asked, to show or run it later. Or the client has not said. */
  | 'either'
  /** A script has asked, and may well send it back to be saved. */
  | 'data'
  | 'other';

const SCRIPT_TYPE = /^(text|application)\/(x-)?(java|ecma)script\b/i;
export const SCRIPT_ADDRESS = /\.[mc]?[jt]sx?(\?|$)/;
const PAGE_TYPE = /^text\/html\b/i;
/** A browser runs a script of these types too. With no type at all, it also shows what starts as a page does. */
const VAGUE_TYPE = /^($|text\/plain|application\/octet-stream)/i;
const PAGE_START = /^<(!doctype html|!--|(html|head|body|title|script|style|div|p|h1)[\s>])/i;
const JSON_OBJECT_START = /^\[?\s*\{\s*"[^"]*"\s*:/;
const JSON_START = /^(\{\s*("|\}|$)|\[\s*([-\d"{[\]]|true|false|null|$)|"|\)\]\}')/;
const OTHER_MARKUP = /^<(\?xml(?!.*<html)|svg|rss|feed)\b/is;

const PURPOSES: Record<string, Purpose> = {
  document: 'document',
  iframe: 'frame',
  frame: 'frame',
  script: 'script',
  worker: 'script',
  sharedworker: 'script',
  serviceworker: 'script',
};

export class Purposes {
  /** What a service worker asks for has its script as the referrer. */
  private readonly workers = new Set<string>();

  of({ headers, url = '' }: IncomingMessage): Purpose {
    const { 'sec-fetch-dest': destination, 'sec-fetch-mode': mode, accept = '', referer = '' } = headers;
    if (headers['service-worker']) this.workers.add(url);
    // A browser sends neither header over plain HTTP, except to this machine.
    if (!destination && PAGE_TYPE.test(accept)) return 'document';
    if (!destination) return referer && !SCRIPT_ADDRESS.test(url) ? 'data' : 'either';
    if (destination !== 'empty') return PURPOSES[destination] ?? 'other';
    // A service worker has passed the page's own request on. A download looks alike, but does not ask for HTML.
    if (headers['upgrade-insecure-requests'] || mode === 'navigate')
      return PAGE_TYPE.test(accept) ? 'document' : 'other';
    // Its request for a module looks like any fetch.
    const mayBeModule = this.workers.size > 0 && SCRIPT_ADDRESS.test(url);
    const isOfWorker = mode === 'no-cors' || mayBeModule || this.workers.has(referer.replace(/^\w+:\/\/[^/]+/, ''));
    const isOfLibrary = PAGE_TYPE.test(accept) || SCRIPT_TYPE.test(accept) || 'hx-request' in headers;
    return isOfWorker || isOfLibrary ? 'either' : 'data';
  }
}

/** Whether it is worth a look at the body. */
export function mayBePageOrScript({ statusCode: status = 0, headers }: IncomingMessage, purpose: Purpose): boolean {
  const { 'content-type': type = '', 'content-disposition': disposition = '' } = headers;
  const isRedirect = status >= 300 && status < 400 && !!headers.location;
  if (purpose === 'other' || isRedirect || [204, 205, 206, 304].includes(status)) return false;
  if (SCRIPT_TYPE.test(type)) return status < 300 && purpose !== 'document' && purpose !== 'frame';
  if (purpose === 'script' && VAGUE_TYPE.test(type)) return status < 300;
  // An error page is a page only where one was asked for. A form with faults comes back as 422.
  const isShown = purpose === 'document' || purpose === 'frame' || (purpose === 'either' && status !== 404);
  const mayBePage = type ? PAGE_TYPE.test(type) : isShown;
  return mayBePage && !/^attachment/i.test(disposition) && (status < 300 || isShown);
}

export const isXhtml = ({ headers }: IncomingMessage): boolean =>
  /^application\/xhtml\+xml/i.test(headers['content-type'] ?? '');

/** The first characters that are not blank, in any encoding. */
export const startOf = (bytes: Buffer): string =>
  bytes
    .toString('latin1', 0, 4096)
    .replaceAll('\0', '')
    .replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff|\s)+/, '');

/** For an answer that `mayBePageOrScript`. */
export function kindOf({ headers }: IncomingMessage, start: string, purpose: Purpose): 'page' | 'script' | undefined {
  const { 'content-type': type = '' } = headers;
  if (SCRIPT_TYPE.test(type)) return JSON_OBJECT_START.test(start) ? undefined : 'script';
  if (JSON_START.test(start) || OTHER_MARKUP.test(start)) return;
  const isMarkup = !start || start.startsWith('<');
  if (purpose === 'script') return isMarkup ? undefined : 'script';
  if (!type) return PAGE_START.test(start) ? 'page' : undefined;
  // A warning of PHP's may stand ahead of a page.
  return isMarkup || purpose === 'document' || purpose === 'frame' ? 'page' : undefined;
}
