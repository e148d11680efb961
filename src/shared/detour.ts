// At the proxy's address, a page's requests to its own site must take a detour through the proxy.
// This is what the proxy and its script in the page agree on.

/** The proxy sets `sitehooksDetour` to this, ahead of the text of `detour.js`. */
export interface DetourSetup {
  readonly origin: string;
  /** Each name of the site's, with its port. */
  readonly hosts: string[];
  /** The site's own data has the proxy's address in it, so that must not be replaced. */
  readonly isVerbatim: boolean;
}

/** A page asks for this once the owner has typed the proxy's address, which is then meant as it stands. */
export const VERBATIM_PATH = '/sitehooks/verbatim';

/** Plain, or percent-encoded any number of times. */
const COLON = ':|%(?:25)*3a';
/** JSON may put backslashes ahead of a slash. */
const SLASH = String.raw`(?:\\|%(?:25)*5c){0,7}(?:/|%(?:25)*2f)`;

/** Matches `host`, which has a port, in each spelling that a request may give it. */
function patternOf(host: string): RegExp {
  const [, name = '', port = ''] = /^(.*?):?(\d*)$/.exec(host.includes(':') ? host : `${host}:80`) ?? [];
  const scheme = `(http|ws)((?:${COLON})(?:${SLASH}){2})`;
  return new RegExp(String.raw`(?:${scheme})?${name.replace(/\W/g, '\\$&')}(${COLON})${port}(?!\d)`, 'gi');
}

export const mentions = (text: string, host: string): boolean => patternOf(host).test(text);

/** Puts the site's origin wherever the text has the proxy's host, in the same spelling. */
export function withSitesAddress(text: string, proxyHost: string, origin: string): string {
  const [protocol, host = ''] = origin.split('://');
  return text.replace(patternOf(proxyHost), (_, scheme: string | undefined, slashes: string, colon: string) => {
    const spelt = host.replace(/[[:\]]/g, (sign) =>
      colon === ':' ? sign : colon.slice(0, -2) + encodeURIComponent(sign).slice(1),
    );
    return scheme ? `${scheme}${protocol === 'https' ? 's' : ''}${slashes}${spelt}` : spelt;
  });
}
