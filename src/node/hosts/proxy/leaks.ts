// Tells the owner where the proxy cannot keep its address from the site, or the browser on its way through it.
import type { IncomingMessage } from 'node:http';
import type { Warn } from '../../dev/server.js';
import { withoutQueryOrHash } from '../../rewrite/urls.js';
import { type Detour, isAddressOf } from './origins.js';

const USE_OPEN = 'Use --open to avoid that.';

const pathIn = (address = ''): string => withoutQueryOrHash(address).replace(/[^ -~]/g, '');

/** It says each kind once. */
export class Leaks {
  private readonly said = new Set<string>();

  constructor(private readonly warn: Warn) {}

  /** `text` is what `request` sends, with each whole address put back. What is left of ours may be anything else too. */
  noteParts({ method, url }: IncomingMessage, text: string, { origin, site }: Detour): void {
    const proxy = new URL(origin);
    const sendsOurs = (part: 'hostname' | 'port'): boolean =>
      !!proxy[part] &&
      proxy[part] !== site[part] &&
      new RegExp(String.raw`(^|[^\w.-]|%[\da-f]{2})${proxy[part].replace(/\W/g, '\\$&')}(?![\w.-])`, 'i').test(text);
    for (const part of (['hostname', 'port'] as const).filter(sendsOurs))
      this.say(
        part,
        `${method} ${pathIn(url)} has "${proxy[part]}" in it. If a script has read that from location.${part}, the site has received the proxy's in place of its own. ${USE_OPEN}`,
      );
  }

  noteDirectLoad(path: string): void {
    this.say(
      'direct',
      `The browser has loaded ${pathIn(path)} straight from the site, as it does for a whole address in a stylesheet or in markup that a script inserts. Such a request has the proxy as its Referer and may lack your cookies, and a font may be refused. ${USE_OPEN}`,
    );
  }

  /** For a page that the site answers with a redirect. */
  noteRedirect(from: URL, location: string, detour: Detour | undefined): void {
    const to = URL.canParse(location, from.href) ? new URL(location, from) : from;
    // A browser at the site's own address comes to us under that one name only.
    const staysWithUs = detour ? isAddressOf(from, to) : to.origin === from.origin;
    if (to.protocol.startsWith('http') && !staysWithUs)
      this.say(
        to.origin,
        `${from.origin}${from.pathname} sends the browser on to ${to.origin}, where pages get no hooks and no button. If that is your site, run sitehooks dev ${to.origin} instead. If it is a login, it will lead back to ${from.origin}, and only --open has hooks there.`,
      );
  }

  private say(kind: string, sentence: string): void {
    if (!this.said.has(kind)) this.warn([sentence]);
    this.said.add(kind);
  }
}
