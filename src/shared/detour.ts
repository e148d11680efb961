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

/** What only a page can know. It tells the proxy in the query of a request for `NOTE_PATH`. */
export type Note = {
  /** The owner has typed the proxy's address, which is then meant as it stands. */
  readonly typed?: string;
  /** The path of something that the browser has loaded straight from the site. */
  readonly loaded?: string;
};

export const NOTE_PATH = '/sitehooks/note';

/** Plain, or percent-encoded any number of times. */
const COLON = ':|%(?:25)*3a';
/** JSON may put backslashes ahead of a slash. */
const SLASH = String.raw`(?:\\|%(?:25)*5c){0,7}(?:/|%(?:25)*2f)`;

/** Matches `host` in each spelling that a request may give it. A script may also join its port to the name in `origin`. */
function patternOf(host: string, origin: string): RegExp {
  const [, name = '', port = ''] = /^(.*?):?(\d*)$/.exec(host.includes(':') ? host : `${host}:80`) ?? [];
  const scheme = `(http|ws)((?:${COLON})(?:${SLASH}){2})`;
  const names = [name, origin.replace(/^\w+:\/\/|:\d+$/g, '')].map((each) => each.replace(/\W/g, '\\$&'));
  return new RegExp(String.raw`(?:${scheme})?(?:${names.join('|')})(${COLON})${port}(?!\d)`, 'gi');
}

export const mentions = (text: string, proxyHost: string, origin: string): boolean =>
  patternOf(proxyHost, origin).test(text);

/** Puts the site's origin wherever the text has the proxy's host, in the same spelling. */
export function withSitesAddress(text: string, proxyHost: string, origin: string): string {
  const [protocol, host = ''] = origin.split('://');
  return text.replace(patternOf(proxyHost, origin), (_, scheme: string | undefined, slashes: string, colon: string) => {
    const spelt = host.replace(/[[:\]]/g, (sign) =>
      colon === ':' ? sign : colon.slice(0, -2) + encodeURIComponent(sign).slice(1),
    );
    return scheme ? `${scheme}${protocol === 'https' ? 's' : ''}${slashes}${spelt}` : spelt;
  });
}
