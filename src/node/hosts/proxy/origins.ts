// Keeps the browser on our address, where the site names its own.
import { isLoopbackHost } from '../../dev/http.js';

export interface Origins {
  /** Changes each address of the site's, also in JSON's escaped form, into ours. */
  toOurs(text: string): string;
  isTheirs(url: URL): boolean;
}

/** `ourHost` is the one that the browser asked for. */
export function originsOf(site: URL, ourHost: string): Origins {
  // A server on this machine often calls itself by another of its names.
  const names = isLoopbackHost(site.host) ? ['localhost', '127.0.0.1', '0.0.0.0', '[::1]'] : [site.hostname];
  const hosts = names.map((name) => (site.port ? `${name}:${site.port}` : name));
  const anyHost = hosts.map((host) => host.replace(/\W/g, '\\$&')).join('|');
  const address = new RegExp(String.raw`(?:\b(http|ws)s?:)?(\\?/\\?/)(?:${anyHost})(?![\w.-]|:\d)`, 'gi');
  return {
    toOurs: (text) =>
      text.replace(address, (_, scheme, slashes) => `${scheme ? `${scheme}:` : ''}${slashes}${ourHost}`),
    isTheirs: (url) => hosts.includes(url.host),
  };
}
