// Takes a running site's pages and scripts through the engine as they pass.
import type { IncomingMessage } from 'node:http';
import { charsetIn } from '../../dev/http.js';
import { mayBeOwnFile } from '../../dev/own-files.js';
import type { Engine } from '../../engine/seam.js';
import { renewPolicy } from '../../rewrite/html/csp.js';
import { type LiveFile, type LiveSite, liveFile } from './live-site.js';
import { toOurAddress } from './origins.js';

const FETCH_TIMEOUT_MS = 10_000;
const POLICY_HEADERS = ['content-security-policy', 'content-security-policy-report-only'];

type Headers = IncomingMessage['headers'];

export const isScriptType = (type = ''): boolean => /^(text|application)\/(x-)?(java|ecma)script\b/i.test(type);

const policiesIn = (header: Headers[string]): string[] => [header ?? []].flat().flatMap((each) => each.split(','));

/** As the visitor of `request`. */
async function fetchFromSite(url: URL, request: IncomingMessage): Promise<{ bytes: Buffer; type: string } | undefined> {
  const { cookie, authorization } = request.headers;
  const headers = { ...(cookie && { cookie }), ...(authorization && { authorization }) };
  try {
    const answer = await fetch(url, { headers, redirect: 'manual', signal: AbortSignal.timeout(FETCH_TIMEOUT_MS) });
    const bytes = Buffer.from(await answer.arrayBuffer());
    return answer.ok ? { bytes, type: answer.headers.get('content-type') ?? '' } : undefined;
  } catch {
    return undefined; // The browser will ask for it too, and show what is wrong.
  }
}

export class Passages {
  /** A script whose `integrity` we renewed must be served with those very bytes, even if the plan has moved on. */
  private readonly promised = new Map<string, { stamp: string; bytes: Buffer }>();

  constructor(
    private readonly origin: URL,
    private readonly site: LiveSite,
    private readonly engine: Engine,
  ) {}

  async script(request: IncomingMessage, bytes: Buffer, headers: Headers): Promise<Buffer> {
    const given = liveFile(this.urlOf(request), 'script', bytes, { charset: charsetIn(headers['content-type']) });
    const promised = this.promised.get(given.path);
    if (promised?.stamp === given.facts().stamp) return promised.bytes;
    const map = this.site.twinOf(given) ? undefined : await this.fetchMap(given, request);
    if (map) this.site.add(map);
    const file = this.site.add(given);
    return this.engine.edition().render(file, { adjust: this.toOurs(request) }) ?? bytes;
  }

  /** It changes the answer's policy headers too. */
  async page(request: IncomingMessage, bytes: Buffer, headers: Headers): Promise<Buffer> {
    const destination = request.headers['sec-fetch-dest'] ?? 'document';
    const whole = liveFile(this.urlOf(request), 'page', bytes, { charset: charsetIn(headers['content-type']) });
    // A part that a page fetches from its own address must not take that page's place.
    const given = destination === 'document' ? whole : { ...whole, path: `${destination}/${whole.path}` };
    const { urls, baseHref, isWholePage } = this.engine.linksOf(given);
    const linked = urls.flatMap((url) => this.site.urlAt(url, given.url, baseHref) ?? []);
    // Before the page goes out, so that each function is named in the light of all of them.
    const loaded = await this.fetchScripts(linked, request);

    if (isWholePage && destination === 'document') {
      this.site.beginPage();
      this.promised.clear();
    }
    for (const each of loaded) this.site.add(each);
    const file = this.site.add(given);
    const adjust = this.toOurs(request);
    const policies = POLICY_HEADERS.flatMap((name) => policiesIn(headers[name]));
    const page = this.engine.edition().renderPage(file, { policies, adjust });
    if (!page || page.outcome === 'left alone') return bytes;
    for (const [script, bytes] of page.promised) this.promised.set(script.path, { ...script.facts(), bytes });
    for (const name of POLICY_HEADERS) {
      const renewed = policiesIn(headers[name]).map((policy) => renewPolicy(policy, page));
      if (renewed.length) headers[name] = adjust(renewed.join(','));
    }
    return page.bytes ?? bytes;
  }

  private urlOf({ url }: IncomingMessage): URL {
    return new URL(this.origin.origin + url);
  }

  private toOurs({ headers }: IncomingMessage): (text: string) => string {
    return toOurAddress(this.origin, headers.host ?? '');
  }

  /** Gives each script, and its source map. */
  private async fetchScripts(urls: URL[], request: IncomingMessage): Promise<LiveFile[]> {
    const files: LiveFile[] = [];
    for (const url of new Map(urls.map((each) => [each.href, each])).values()) {
      const answer = mayBeOwnFile(url.pathname) ? undefined : await fetchFromSite(url, request);
      if (!answer || !isScriptType(answer.type)) continue;
      const script = liveFile(url, 'script', answer.bytes, { charset: charsetIn(answer.type) });
      const map = await this.fetchMap(script, request);
      files.push(script, ...(map ? [map] : []));
    }
    return files;
  }

  /** It is kept beside its script, wherever the site has it. */
  private async fetchMap(script: LiveFile, request: IncomingMessage): Promise<LiveFile | undefined> {
    const [given] = this.engine.linksOf(script).urls;
    const url = given === undefined ? undefined : this.site.urlAt(given, script.url);
    const answer = url && (await fetchFromSite(url, request));
    return answer && liveFile(url, 'other', answer.bytes, { path: `${script.path}.map` });
  }
}
