// Takes a running site's pages and scripts through the engine as they pass.
import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { charsetIn } from '../../dev/http.js';
import type { Warn } from '../../dev/server.js';
import type { Engine } from '../../engine/seam.js';
import { renewPolicy } from '../../rewrite/html/csp.js';
import { ALGORITHMS, digest } from '../../rewrite/html/digest.js';
import { type Purpose, SCRIPT_ADDRESS } from './kinds.js';
import { type LiveFile, type LiveSite, liveFile } from './live-site.js';
import type { LookAhead } from './look-ahead.js';
import type { Piece } from './pieces.js';
import { changePolicies, policiesIn } from './policies.js';

/** A server with one thread answers nothing else while it streams a page. */
const LOOK_AHEAD_WHILE_STREAMING_MS = 1000;

const DIGEST = /sha(?:256|384|512)-(?:[\w+]|\\?\/){43,}=*/g;

/** One answer on its way to the browser. */
export interface Passing {
  readonly request: IncomingMessage;
  /** As the site knows it. */
  readonly url: URL;
  readonly purpose: Purpose;
  /** The answer's, as the browser will get them. */
  readonly headers: IncomingHttpHeaders;
}

export interface PassedPage {
  readonly bytes: Buffer;
  readonly isWholePage: boolean;
}

export class Passages {
  /**
   * A script whose `integrity` we renewed must be served with those very bytes, even if the plan has moved on.
   * It is known by its content, since a redirect may lead to another address each time.
   */
  private readonly promised = new Map<string, Buffer>();
  /** Each hash that the current page or a script of it names. The browser may check a script against one. */
  private readonly digests = new Set<string>();
  /** The addresses of the current page's scripts. */
  private readonly linked = new Set<string>();

  constructor(
    private readonly site: LiveSite,
    private readonly engine: Engine,
    private readonly lookAhead: LookAhead,
    private readonly warn: Warn,
  ) {}

  /** A script's address may answer with the site's "not found" page, or with its start page. */
  isLinkedScript(url: URL): boolean {
    return this.linked.has(url.href);
  }

  /** Gives nothing for a script that stays as it is. */
  async script({ request, url, purpose, headers }: Passing, bytes: Buffer): Promise<Buffer | undefined> {
    const given = liveFile(url, 'script', bytes, { charset: charsetIn(headers['content-type']) });
    this.noteDigests(bytes);
    const promised = this.promised.get(given.facts().stamp);
    if (promised && purpose !== 'data') return promised;
    const map = this.site.twinOf(given) ? undefined : await this.lookAhead.mapOf(given, request);
    if (map) this.site.add(map);
    const file = this.site.add(given);
    const rewritten = purpose === 'data' && !this.isHooked(file) ? undefined : this.engine.edition().render(file);
    if (!rewritten || !this.isPinned(bytes)) return rewritten;
    this.warn([
      `${file.label} is left as it is, since the browser checks it against a hash that cannot be renewed. To hook its functions, switch its integrity check off while you use sitehooks dev.`,
    ]);
  }

  /** `bytes` are the page up to the end of `piece`. It changes the policy headers too, and gives nothing for a page that must stay as it is. */
  async page(passing: Passing, bytes: Buffer, piece: Piece): Promise<PassedPage | undefined> {
    const { request, url, purpose, headers } = passing;
    const whole = liveFile(url, 'page', bytes, { charset: charsetIn(headers['content-type']) });
    // A part that a page fetches from its own address must not take that page's place.
    const label = purpose === 'data' ? whole.label + url.search : whole.label;
    const given = purpose === 'document' ? whole : { ...whole, label, path: `${purpose}/${whole.path}` };
    const { urls, baseHref, isWholePage = false } = this.engine.linksOf(given);
    // A client that does not say what it wants, such as curl, has no page but this.
    const isOpened = purpose === 'document' || (purpose === 'either' && !request.headers.referer);
    const isNewPage = isWholePage && isOpened && !piece.from;

    const hasIntegrity = /\bintegrity\b/i.test(bytes.toString('latin1', piece.from));
    const linked = urls.flatMap((each) => this.site.urlAt(each, url, baseHref) ?? []);
    const wanted =
      purpose === 'data' && !hasIntegrity ? [] : linked.filter((each) => !piece.from || !this.site.has(each));
    const signal = piece.to && !hasIntegrity ? AbortSignal.timeout(LOOK_AHEAD_WHILE_STREAMING_MS) : undefined;
    // Any other address may be a program's, which counts its visitors or answers only once.
    const mayAskTwice = ({ pathname }: URL): boolean => hasIntegrity || SCRIPT_ADDRESS.test(pathname);
    // Before the page goes out, so that each function is named in the light of all of them.
    const loaded = await this.lookAhead.scripts(wanted.filter(mayAskTwice), request, signal);

    if (isNewPage) this.beginPage();
    this.noteDigests(bytes.subarray(piece.from));
    for (const each of wanted) if (each.href !== url.href) this.linked.add(each.href);
    for (const { url, script, map } of loaded) {
      this.site.addRedirect(url, this.site.add(script));
      if (map) this.site.add(map);
    }
    const file = this.site.add(given);
    const page = this.engine.edition().renderPage(file, { policies: policiesIn(headers) });
    if (!page || page.outcome === 'left alone') return;
    if (purpose === 'data' && !page.promised.size && !this.isHooked(file)) return;
    for (const [script, bytes] of page.promised) this.promised.set(script.facts().stamp, bytes);
    changePolicies(headers, (policy) => renewPolicy(policy, page));
    return { bytes: page.bytes ?? bytes, isWholePage };
  }

  private beginPage(): void {
    this.site.beginPage();
    this.promised.clear();
    this.digests.clear();
    this.linked.clear();
  }

  private noteDigests(bytes: Buffer): void {
    for (const [each] of bytes.toString('latin1').matchAll(DIGEST)) this.digests.add(each.replaceAll('\\', ''));
  }

  private isPinned(bytes: Buffer): boolean {
    return this.digests.size > 0 && ALGORITHMS.some((algorithm) => this.digests.has(digest(bytes, algorithm)));
  }

  /** The owner has hooked a function in it, so it is code that the page runs. */
  private isHooked({ label }: LiveFile): boolean {
    const { judged } = this.engine.edition().plan;
    return judged.some(({ verdict }) => verdict.definitions.some(({ script }) => script.files.includes(label)));
  }
}
