// The site's address, and the proxy's address for the same thing.
import { isLoopbackHost } from '../../dev/http.js';

/** A server on this machine often calls itself by another of its names. */
export function hostsOf(site: URL): string[] {
  const names = isLoopbackHost(site.host) ? ['localhost', '127.0.0.1', '0.0.0.0', '[::1]'] : [site.hostname];
  return names.map((name) => (site.port ? `${name}:${site.port}` : name));
}

export const isAddressOf = (site: URL, url: URL): boolean => hostsOf(site).includes(url.host);

/** Where a redirect leads, if that is the very same page under another of the site's names, or on HTTPS. */
export function movedOrigin(url: URL, location = ''): URL | undefined {
  const to = URL.canParse(location) ? new URL(location) : url;
  const isSamePage = isAddressOf(url, to) && to.pathname === url.pathname && to.search === url.search;
  return isSamePage && to.origin !== url.origin ? to : undefined;
}

const ORIGIN = /^\s*(https?:)?\/\/[^/?#\s]+/i;

/** How a browser that is at the proxy's address reaches the site. One at the site's own address has none. */
export class Detour {
  readonly origin: string;

  /** `host` is the proxy's, as the browser has asked for it. */
  constructor(
    readonly site: URL,
    readonly host: string,
  ) {
    this.origin = `http://${host}`;
  }

  /** For what may be in a text that the page saves: the way back must give the very same spelling. */
  readonly toProxyIfExact = (url: string): string =>
    `${url}/`.startsWith(`${this.site.origin}/`) ? this.origin + url.slice(this.site.origin.length) : url;

  /** Only a URL's own origin changes. An address in its query is data. */
  readonly toProxy = (url: string): string =>
    url.replace(ORIGIN, (origin) =>
      URL.canParse(origin, this.site.href) && isAddressOf(this.site, new URL(origin, this.site)) ? this.origin : origin,
    );
}
