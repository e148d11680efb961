// Passes the site's answers on. Pages and scripts are rewritten, and all else is streamed as it is.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { charsetIn } from '../../dev/http.js';
import type { Warn } from '../../dev/server.js';
import { decodePage } from '../../engine/encoding.js';
import { Body } from './bodies.js';
import { detourPage } from './detour-page.js';
import { detourWorker } from './detour-scripts.js';
import { headersForBrowser, headersToSend } from './headers.js';
import { isXhtml, kindOf, mayBePageOrScript, type Purpose, startOf } from './kinds.js';
import { type Detour, hostsOf } from './origins.js';
import type { Passages, Passing } from './passages.js';
import { betweenMarks, lastCutIn, type Piece, withMarks } from './pieces.js';
import { changePolicies, hasHashes, policiesIn } from './policies.js';
import type { Requests } from './requests.js';

/** A page that is rewritten whole is rewritten best, so its start waits for a longer pause than its later pieces. */
const PAUSE_MS = { first: 200, later: 20 };

export interface Exchange {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly answer: IncomingMessage;
  readonly url: URL;
  readonly purpose: Purpose;
  readonly detour: Detour | undefined;
}

type Passage = Exchange & Passing;

function sendHead({ answer, response, headers }: Passage, isRewritten: boolean): ServerResponse {
  if (answer.statusMessage && /^[ -~]+$/.test(answer.statusMessage)) response.statusMessage = answer.statusMessage;
  return response.writeHead(answer.statusCode ?? 502, headersToSend(headers, isRewritten));
}

function sendAsItIs(passage: Passage, body?: Body): void {
  const { answer, response } = passage;
  // `flushHeaders` would encode each byte beyond ASCII a second time.
  sendHead(passage, false).write('', 'latin1');
  if (body) body.passAsItCame(response);
  else answer.pipe(response);
}

/** Its policy would have to name the hash of each script that we change, before we have seen them. */
const mustBeWhole = ({ headers }: Passage, { bytes }: Body): boolean =>
  [...policiesIn(headers), bytes.toString('latin1', 0, 8192)].some((policy) => hasHashes(policy, 'script'));

const aboutXhtml = (url = ''): string =>
  `${url} is sent as XHTML, in which our tags would not parse, so it gets no hooks and no button. Have the server send it as text/html.`;

export class Answers {
  constructor(
    private readonly passages: Passages,
    private readonly requests: Requests,
    private readonly warn: Warn,
  ) {}

  /** Says whether it was a page or a script. */
  async passOn(exchange: Exchange): Promise<boolean> {
    const { request, answer, url } = exchange;
    const isUnsaid =
      exchange.purpose === 'either' || (exchange.purpose === 'data' && !request.headers['sec-fetch-dest']);
    const isScripts = isUnsaid && this.passages.isLinkedScript(url);
    const headers = headersForBrowser(answer, exchange.detour);
    const passage: Passage = { ...exchange, headers, ...(isScripts && { purpose: 'script' }) };
    const body = request.method !== 'HEAD' && mayBePageOrScript(answer, passage.purpose) ? new Body(answer) : undefined;
    while (body?.state === 'arriving' && body.bytes.length < 1024 && !startOf(body.bytes))
      await body.longerThan(body.bytes.length);
    const kind = body && kindOf(answer, startOf(body.bytes), passage.purpose);
    if (!kind) {
      if (passage.purpose === 'document' && isXhtml(answer)) this.warn([aboutXhtml(request.url)]);
      sendAsItIs(passage, body);
      return false;
    }
    // Even one that stays as it is now may have to change with the next hook.
    passage.headers['cache-control'] = 'no-store';
    await (kind === 'page' && passage.purpose !== 'data'
      ? this.sendPage(passage, body)
      : this.sendWhole(passage, body, kind));
    return true;
  }

  private async sendWhole(passage: Passage, body: Body, kind: 'page' | 'script'): Promise<void> {
    // Data that is streamed is not held back.
    await (passage.purpose === 'data' ? body.pause(PAUSE_MS.first) : body.whole());
    if (body.state === 'unreadable' && passage.purpose !== 'data') this.warnOfUnreadable(passage);
    const { bytes, state } = body;
    const rewritten =
      state === 'whole' &&
      (await (kind === 'page' ? this.rewritePage(passage, bytes, { from: 0 }) : this.rewriteScript(passage, bytes)));
    if (rewritten) sendHead(passage, true).end(rewritten);
    else sendAsItIs(passage, body);
  }

  private async sendPage(passage: Passage, body: Body): Promise<void> {
    const { response } = passage;
    let from = 0;
    await body.pause(PAUSE_MS.first);
    // The snippet may yet come, and then the page is not to get our tags.
    if (!/<\/head|<body/i.test(body.bytes.toString('latin1'))) await body.pause(PAUSE_MS.first);
    const isHeld = mustBeWhole(passage, body);
    while (body.state === 'arriving' && !isHeld) {
      const { bytes } = body;
      const to = lastCutIn(bytes);
      if (to > from) {
        const piece = bytes.subarray(from, to);
        const isPlain = from && !/<script|<link|\/\//i.test(piece.toString('latin1'));
        const rewritten = isPlain ? undefined : await this.rewritePage(passage, bytes, { from, to });
        (from ? response : sendHead(passage, true)).write(rewritten ?? piece);
        from = to;
      }
      await body.longerThan(bytes.length);
      await body.pause(PAUSE_MS.later);
    }
    if (!from) return this.sendWhole(passage, body, 'page');
    const { bytes, state } = body;
    if (state === 'whole') response.end((await this.rewritePage(passage, bytes, { from })) ?? bytes.subarray(from));
    else {
      this.warnOfUnreadable(passage);
      body.passFrom(from, response);
    }
  }

  /** Gives nothing for a script that stays as it is. */
  private async rewriteScript(passage: Passage, bytes: Buffer): Promise<Buffer | undefined> {
    const { request, detour } = passage;
    const script = await this.passages.script(passage, bytes);
    const isWorker = String(request.headers['sec-fetch-dest']).endsWith('worker');
    return detour && isWorker ? detourWorker(script ?? bytes, detour, this.requests.isVerbatim) : script;
  }

  /** Gives nothing for a piece that stays as it is. */
  private async rewritePage(passage: Passage, bytes: Buffer, piece: Piece): Promise<Buffer | undefined> {
    const { detour, purpose, headers } = passage;
    const page = await this.passages.page(passage, withMarks(bytes, piece), piece);
    if (!page) return;
    const isShown = purpose === 'document' || purpose === 'frame';
    if (detour) this.requests.notePage(bytes, detour, purpose === 'document' && !piece.from);
    // A page with no <html> or <title> is a fragment to the engine, but its links must work too.
    const namesSite = detour && hostsOf(detour.site).some((host) => bytes.includes(host));
    if (!detour || !(page.isWholePage || (isShown && namesSite))) return betweenMarks(page.bytes, piece);

    const { text, encode } = decodePage(page.bytes, charsetIn(headers['content-type']));
    const detoured = detourPage(text, detour, policiesIn(headers), this.requests.isVerbatim);
    changePolicies(headers, detoured.renew);
    if (headers.link) headers.link = String(headers.link).replace(/(?<=<)[^>]+(?=>[^,]*preload)/gi, detour.toProxy);
    return betweenMarks(encode(detoured.text), piece);
  }

  private warnOfUnreadable({ request, response }: Passage): void {
    if (!response.destroyed)
      this.warn([
        `${request.url} is over 32 MB, or in an encoding that cannot be undone, so it is passed on as it is.`,
      ]);
  }
}
