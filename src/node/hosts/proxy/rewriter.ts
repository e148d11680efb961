// Rewrites a running site's pages and scripts as they pass.
import type { IncomingMessage } from 'node:http';
import { ownFileAt } from '../../dev/own-files.js';
import type { DevTools } from '../../dev/tools.js';
import { decodePage, decodeScript } from '../../engine/encoding.js';
import { type Payloads, preparePayloads } from '../../engine/payload.js';
import { renewPolicy } from '../../rewrite/html/csp.js';
import { digest, renewalsFor } from '../../rewrite/html/digest.js';
import { outlinePage, type Tag } from '../../rewrite/html/outline.js';
import { editPage, integrityUrlsIn } from '../../rewrite/html/page.js';
import { baseTagOf, isInline, isModuleTag, siteScripts, urlOf } from '../../rewrite/html/scripts.js';
import { untouchableKind } from '../../rewrite/html/untouchable.js';
import { findMapUrl, inlineMapIn } from '../../rewrite/shift-map.js';
import { findJekyllConfig } from '../jekyll/config.js';
import { settingsIn } from '../jekyll/settings.js';
import type { LiveSite } from './live-site.js';
import { type Origins, originsOf } from './origins.js';

const FETCH_TIMEOUT_MS = 10_000;
const POLICY_HEADERS = ['content-security-policy', 'content-security-policy-report-only'];

/** One request that is passing through. */
interface Passage {
  /** As the site knows it. */
  readonly url: URL;
  readonly origins: Origins;
  readonly request: IncomingMessage;
}

export class Rewriter {
  /** A script whose `integrity` we renewed must be served with those very bytes, even if the plan has moved on. */
  private readonly promised = new Map<string, { from: string; bytes: Buffer }>();

  constructor(
    private readonly origin: URL,
    private readonly site: LiveSite,
    private readonly tools: DevTools,
  ) {}

  payloads(handlings = new Map()): Payloads {
    const delivery = { base: '/', settings: settingsIn(findJekyllConfig('.')), tools: this.tools.scripts() };
    return preparePayloads({ hookFiles: this.site.hooks.files, handlings }, delivery);
  }

  async script(request: IncomingMessage, bytes: Buffer): Promise<Buffer> {
    const passage = this.passageOf(request);
    const promised = this.promised.get(passage.url.pathname);
    if (promised?.from === digest(bytes)) return promised.bytes;
    await this.addScript(passage.url, bytes, passage);
    return this.rewriteScript(passage.url, bytes, passage);
  }

  /** It changes the answer's policy headers too. */
  async page(request: IncomingMessage, bytes: Buffer, headers: IncomingMessage['headers']): Promise<Buffer> {
    const passage = this.passageOf(request);
    const { url, origins } = passage;
    const { text, encode, asRead } = decodePage(bytes, /charset="?([\w-]+)/i.exec(headers['content-type'] ?? '')?.[1]);
    const outline = outlinePage(text);
    if (untouchableKind(url.pathname, outline)) return bytes;
    if (!outline.isFragment && (request.headers['sec-fetch-dest'] ?? 'document') === 'document') this.site.beginPage();

    const tags = siteScripts(outline);
    const keyOf = (tag: Tag): string => `${url.pathname}:${tag.start}`;
    for (const tag of tags.filter(isInline)) {
      const code = text.slice(tag.content.start, tag.content.end);
      const label = url.pathname.slice(1).replace(/(^|\/)$/, '$1index.html');
      this.site.add({ key: keyOf(tag), label, code, isModule: isModuleTag(tag), inlineAt: tag.contentLine });
    }
    const base = this.ownUrl(baseTagOf(outline)?.attributes.href ?? '', url, origins) ?? url;
    const urlOfScript = (given: string): URL | undefined => this.ownUrl(given, base, origins);
    const linked = [...tags.flatMap((tag) => urlOf(tag) ?? []), ...integrityUrlsIn(text, outline)];
    const fetched = await this.fetchScripts(
      linked.flatMap((each) => urlOfScript(each) ?? []),
      passage,
    );

    this.promised.clear();
    const policies = POLICY_HEADERS.flatMap((name) => headers[name] ?? []).flatMap((header) => header.split(','));
    const edited = editPage(text, outline, {
      payload: this.payloads(this.site.plan().handlings).forPage(''),
      headerPolicies: policies,
      asRead,
      rewriteInline: (code, tag) => origins.toOurs(this.site.rewrite(keyOf(tag), code)),
      renewalsAt: (given) => {
        const scriptUrl = urlOfScript(given);
        const before = scriptUrl && fetched.get(scriptUrl.href);
        if (!before) return;
        const after = this.rewriteScript(scriptUrl, before, passage);
        this.promised.set(scriptUrl.pathname, { from: digest(before), bytes: after });
        return renewalsFor(before, after);
      },
    });
    for (const name of POLICY_HEADERS) {
      const renewed = [headers[name] ?? []]
        .flat()
        .flatMap((header) => header.split(','))
        .map((policy) => renewPolicy(policy, edited));
      if (renewed.length) headers[name] = origins.toOurs(renewed.join(','));
    }
    return encode(origins.toOurs(edited.text));
  }

  private passageOf(request: IncomingMessage): Passage {
    return {
      request,
      url: new URL(this.origin.origin + request.url),
      origins: originsOf(this.origin, request.headers.host ?? ''),
    };
  }

  /** Gives nothing for an address on any other origin, which we never ask. */
  private ownUrl(given: string, base: URL, origins: Origins): URL | undefined {
    const url = URL.canParse(given, base.href) ? new URL(given, base) : undefined;
    return url && origins.isTheirs(url) ? new URL(this.origin.origin + url.pathname + url.search) : undefined;
  }

  private async fetchFromSite(url: URL, { request }: Passage): Promise<{ bytes: Buffer; type: string } | undefined> {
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

  /** Before the page goes out, so that each function is named in the light of all of them. */
  private async fetchScripts(urls: URL[], passage: Passage): Promise<Map<string, Buffer>> {
    const fetched = new Map<string, Buffer>();
    for (const url of urls) {
      if (fetched.has(url.href) || ownFileAt(url.pathname, new Map(), this.site.hooks.files)) continue;
      const answer = await this.fetchFromSite(url, passage);
      if (!answer || !isScriptType(answer.type)) continue;
      fetched.set(url.href, answer.bytes);
      await this.addScript(url, answer.bytes, passage);
    }
    return fetched;
  }

  private async addScript(url: URL, bytes: Buffer, passage: Passage): Promise<void> {
    const [key, code] = [url.pathname + url.search, decodeScript(bytes).text];
    if (this.site.knows(key, code)) return;
    const given = findMapUrl(code)?.url ?? '';
    const mapUrl = given && this.ownUrl(given, url, passage.origins);
    const mapJson = mapUrl ? (await this.fetchFromSite(mapUrl, passage))?.bytes.toString() : inlineMapIn(given);
    this.site.add({ key, label: url.pathname.slice(1), code, mapJson });
  }

  private rewriteScript(url: URL, bytes: Buffer, { origins }: Passage): Buffer {
    const { text, encode } = decodeScript(bytes);
    return encode(origins.toOurs(this.site.rewrite(url.pathname + url.search, text)));
  }
}

export const isScriptType = (type = ''): boolean => /^(text|application)\/(x-)?(java|ecma)script\b/i.test(type);
