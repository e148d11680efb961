// Keeps the browser on our address, where the site names its own.
import { isLoopbackHost } from '../../dev/http.js';

/** A server on this machine often calls itself by another of its names. */
function hostsOf(site: URL): string[] {
  const names = isLoopbackHost(site.host) ? ['localhost', '127.0.0.1', '0.0.0.0', '[::1]'] : [site.hostname];
  return names.map((name) => (site.port ? `${name}:${site.port}` : name));
}

export const isAddressOf = (site: URL, url: URL): boolean => hostsOf(site).includes(url.host);

/** What it gives changes each address of the site's, also in JSON's escaped form, into the host that the browser asked for. */
export function toOurAddress(site: URL, ourHost: string): (text: string) => string {
  const anyHost = hostsOf(site).map((host) => host.replace(/\W/g, '\\$&'));
  const address = new RegExp(String.raw`(?:\b(http|ws)s?:)?(\\?/\\?/)(?:${anyHost.join('|')})(?![\w.-]|:\d)`, 'gi');
  return (text) => text.replace(address, (_, scheme, slashes) => `${scheme ? `${scheme}:` : ''}${slashes}${ourHost}`);
}
