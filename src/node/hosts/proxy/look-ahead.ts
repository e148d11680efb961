// Asks the site for a page's scripts and their source maps, before the browser does.
import type { IncomingMessage } from 'node:http';
import { charsetIn } from '../../dev/http.js';
import { mayBeOwnFile } from '../../dev/own-files.js';
import type { Engine } from '../../engine/seam.js';
import { Body } from './bodies.js';
import { spelledAsIn } from './headers.js';
import { kindOf, mayBePageOrScript, startOf } from './kinds.js';
import { type LiveFile, type LiveSite, liveFile } from './live-site.js';
import type { Upstream } from './upstream.js';

const TIMEOUT_MS = 10_000;
const MAX_REDIRECTS = 10;
/** The site may answer by these, and must give us what it will give the browser. */
const OF_THE_VISITOR = ['cookie', 'authorization', 'user-agent', 'accept-language'];

interface Fetched {
  /** After any redirects. */
  readonly url: URL;
  readonly answer: IncomingMessage;
  readonly bytes: Buffer;
}

export interface LinkedScript {
  /** As the page names it. */
  readonly url: URL;
  readonly script: LiveFile;
  readonly map: LiveFile | undefined;
}

export class LookAhead {
  constructor(
    private readonly upstream: Upstream,
    private readonly site: LiveSite,
    private readonly engine: Engine,
  ) {}

  /** As the visitor of `request`. Once `signal` says so, it gives those that it has. */
  async scripts(urls: URL[], request: IncomingMessage, signal?: AbortSignal): Promise<LinkedScript[]> {
    const found: LinkedScript[] = [];
    for (const url of new Map(urls.map((each) => [each.href, each])).values()) {
      const fetched = mayBeOwnFile(url.pathname) ? undefined : await this.fetch(url, request, signal);
      if (!fetched) continue;
      const { answer, bytes } = fetched;
      if (!mayBePageOrScript(answer, 'script') || kindOf(answer, startOf(bytes), 'script') !== 'script') continue;
      const script = liveFile(fetched.url, 'script', bytes, { charset: charsetIn(answer.headers['content-type']) });
      found.push({ url, script, map: await this.mapOf(script, request, signal) });
    }
    return found;
  }

  /** It is kept beside its script, wherever the site has it. */
  async mapOf(script: LiveFile, request: IncomingMessage, signal?: AbortSignal): Promise<LiveFile | undefined> {
    const [given] = this.engine.linksOf(script).urls;
    const url = given === undefined ? undefined : this.site.urlAt(given, script.url);
    const fetched = url && (await this.fetch(url, request, signal));
    return fetched && liveFile(url, 'other', fetched.bytes, { path: `${script.path}.map` });
  }

  private async fetch(
    first: URL,
    request: IncomingMessage,
    signal = AbortSignal.timeout(TIMEOUT_MS),
  ): Promise<Fetched | undefined> {
    const visitors = Object.entries(request.headers).filter(([name]) => OF_THE_VISITOR.includes(name));
    const headers = {
      ...spelledAsIn(request, Object.fromEntries(visitors)),
      Accept: '*/*',
      Referer: first.origin + request.url,
    };
    let url: URL | undefined = first;
    for (let redirects = 0; url && redirects <= MAX_REDIRECTS && !signal.aborted; redirects++) {
      // If it fails, the browser will ask too, and show what is wrong.
      const answer: IncomingMessage | undefined = await this.upstream.get(url, headers, signal).catch(() => undefined);
      if (!answer) return;
      const bytes = answer.statusCode === 200 && (await new Body(answer).whole());
      if (bytes) return { url, answer, bytes };
      answer.destroy();
      const location: string | undefined = answer.headers.location;
      url = location ? this.site.urlAt(location, url) : undefined;
    }
  }
}
