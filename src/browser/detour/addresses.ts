import { at, changeArguments, changeGetter } from './patching.js';

const { URL: NativeUrl } = globalThis;
const ORIGIN = /^(http|ws)s?:\/\/([^/]+)/;

/** Gives the proxy's address for one of the site's, and anything else as it is. */
export type ToProxy = <Given>(address: Given) => Given | string;

function absolute(address: unknown): string {
  try {
    return typeof address === 'string' || address instanceof NativeUrl
      ? new NativeUrl(address, globalThis.document?.baseURI ?? location.href).href
      : '';
  } catch {
    return '';
  }
}

export function toProxyFrom(hosts: string[]): ToProxy {
  return (address) => {
    const href = absolute(address);
    const [origin = '', scheme, host = ''] = ORIGIN.exec(href) ?? [];
    return hosts.includes(host) ? `${scheme}://${location.host}${href.slice(origin.length)}` : address;
  };
}

/**
 * Libraries compare these with `location`, and send another origin no X-Requested-With and no token against forgery.
 * The `href` and the `hostname` stay as the site wrote them.
 */
export function presentAsSameOrigin(hosts: string[]): void {
  const isSites = ({ href }: { href: string }): boolean =>
    href.startsWith('http') && hosts.includes(ORIGIN.exec(href)?.[2] ?? '');
  for (const { prototype } of [NativeUrl, HTMLAnchorElement])
    for (const part of ['origin', 'protocol', 'host', 'port'] as const)
      changeGetter(prototype, part, (address) => (isSites(address) ? location[part] : undefined));
}

/** A browser drops a cookie for another domain than the page's. */
export function keepCookiesOf(origin: string): void {
  const isSites = (domain: string): boolean =>
    `.${new NativeUrl(origin).hostname}`.endsWith(`.${domain.toLowerCase()}`);
  const withoutDomain = (cookie: unknown): string =>
    String(cookie).replace(/;\s*domain=\s*\.?([^;\s]*)/i, (attribute, domain) => (isSites(domain) ? '' : attribute));
  changeArguments(Document.prototype, 'cookie', at(0, withoutDomain));
}
