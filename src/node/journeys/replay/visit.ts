// One visitor with a fresh profile: their tabs, the probe in each, and the passing of time.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser, BrowserContext, Frame, Page, Route } from 'playwright-core';
import { isVendorAddress } from '../../../shared/collectors.js';
import { type Note, PROBE_KEY, type Probe, type ProbeSetup, type View } from '../../../shared/probe.js';
import { readAsset } from '../../engine/assets.js';
import type { Addresses } from '../addresses.js';
import type { Journey } from '../journey.js';
import { Traffic } from './traffic.js';
import { answeredWithin, StepError } from './waiting.js';

export const DEFAULT_TIMEOUT_MS = 10_000;

/** Timers run this far before the network is waited for again, so a request's own timeout does not overtake it. */
const SLICE_MS = 250;
/** A page that makes one request after another is not waited for without end. */
const MAX_ROUNDS = 25;
const POLL_MS = 100;
const EMPTY_PAGE = '/sitehooks-test-has-ended';

const PROBE = `window[Symbol.for('${PROBE_KEY}')]`;

type Answer<Method extends keyof Probe> = Awaited<ReturnType<Probe[Method]>>;

function answerForVendor(route: Route): Promise<void> {
  const { origin = '*' } = route.request().headers();
  const headers = { 'access-control-allow-origin': origin, 'access-control-allow-credentials': 'true' };
  return route.fulfill({ body: '', contentType: 'text/javascript', headers });
}

/** A page may link to itself by the address that it has in production. */
async function answerFromSite(route: Route, url: string): Promise<void> {
  if (route.request().isNavigationRequest()) return route.fulfill({ status: 307, headers: { location: url } });
  return route.fulfill({ response: await route.fetch({ url }) });
}

async function routeRequests(context: BrowserContext, addresses: Addresses): Promise<void> {
  const isRecorded = ({ origin, href }: URL): boolean =>
    origin === addresses.recordedOrigin && new URL(addresses.move(href)).origin !== origin;
  const isEnd = ({ pathname }: URL): boolean => pathname === EMPTY_PAGE;
  function answer(route: Route): Promise<void> {
    const address = new URL(route.request().url());
    if (isVendorAddress(address)) return answerForVendor(route);
    if (isEnd(address)) return route.fulfill({ body: '<link rel="icon" href="data:,">', contentType: 'text/html' });
    return answerFromSite(route, addresses.move(address.href));
  }
  await context.route(
    (address) => isVendorAddress(address) || isRecorded(address) || isEnd(address),
    (route) => answer(route).catch(() => route.abort().catch(() => {})),
  );
}

export const isEmptyPage = (address: string): boolean => address.endsWith(EMPTY_PAGE);

export class Visit {
  /** Of the step that is under way. */
  timeoutMs = DEFAULT_TIMEOUT_MS;
  /** How often any frame has got a new address. */
  navigationCount = 0;
  /** The addresses that a step opened, and that the server refused. */
  readonly errorPages: string[] = [];
  private skippedMs = 0;
  private readonly traffic: Traffic;
  private readonly origins = new Set<string>();

  private constructor(
    readonly context: BrowserContext,
    readonly mainPage: Page,
    readonly addresses: Addresses,
  ) {
    this.traffic = new Traffic(context);
    this.follow(mainPage);
    context.on('page', (page) => {
      this.navigationCount++;
      this.follow(page);
    });
  }

  static async open(browser: Browser, { steps }: Journey, addresses: Addresses, setup: ProbeSetup): Promise<Visit> {
    const device = steps.find((step) => step.type === 'setViewport');
    const context = await browser.newContext({
      isMobile: !!device?.isMobile,
      hasTouch: !!device?.hasTouch,
      deviceScaleFactor: device?.deviceScaleFactor || 1,
      // Results that were accepted on one machine must hold on another.
      locale: 'en-US',
      timezoneId: 'UTC',
      // One would take requests out of our sight, the vendors' too.
      serviceWorkers: 'block',
    });
    await context.addInitScript(`{const sitehooksProbe=${JSON.stringify(setup)};${readAsset('dist/probe.js')}}`);
    await routeRequests(context, addresses);
    return new Visit(context, await context.newPage(), addresses);
  }

  /** The tab that was opened last, which is the one that a visitor sees. */
  get frontPage(): Page | undefined {
    return this.context.pages().at(-1);
  }

  /** How long a page may be silent before it counts as hung. */
  get patienceMs(): number {
    return Math.max(this.timeoutMs, DEFAULT_TIMEOUT_MS);
  }

  answered<Result>(call: Promise<Result>): Promise<Result> {
    return answeredWithin(this.patienceMs, call);
  }

  async beginStep(step: number, timeoutMs: number): Promise<void> {
    this.timeoutMs = timeoutMs;
    const position = { step, skippedMs: this.skippedMs };
    const forLaterPages = this.context.addInitScript(`${PROBE}?.resume(${JSON.stringify(position)})`);
    await Promise.all([this.answered(forLaterPages), this.askAll('resume', position)]);
  }

  /** Lets `ms` of the pages' time pass, and waits for all that this sets off. */
  async settle(ms: number): Promise<void> {
    let left = ms;
    let slice = 0;
    for (let rounds = 0; ; ) {
      if (rounds < MAX_ROUNDS) await this.traffic.idle(this.timeoutMs);
      const before = this.traffic.startedCount + this.navigationCount;
      const answers = await this.askAll('pass', slice);
      this.skippedMs += slice;
      left -= slice;
      slice = 0;
      const isBusy =
        this.traffic.startedCount + this.navigationCount > before || answers.some((each) => each.isLoading);
      if (isBusy && rounds++ < MAX_ROUNDS) continue;
      if (!left) return;
      slice = Math.min(left, ...answers.map(({ nextTimerMs }) => (nextTimerMs ?? left) + SLICE_MS));
    }
  }

  /** Lets time pass until `find` gives something. `lack` says what did not come. */
  async until<Found>(find: () => Promise<Found | undefined | false>, lack: () => string): Promise<Found> {
    const end = performance.now() + this.timeoutMs;
    for (;;) {
      const isLastTry = performance.now() > end;
      const found = await this.unlessLeft(find());
      if (found) return found;
      if (isLastTry) throw new StepError(lack());
      await Promise.all([sleep(POLL_MS), this.settle(POLL_MS)]);
    }
  }

  async takeNotes(): Promise<Note[]> {
    return (await this.askAll('takeNotes')).flat();
  }

  look(withDatabases: boolean): Promise<View[]> {
    return this.askAll('look', withDatabases);
  }

  /** Closing a tab would not let its page say goodbye. */
  async leave(page: Page): Promise<void> {
    const { origin, protocol } = new URL(page.url());
    if (protocol.startsWith('http')) await this.answered(page.goto(origin + EMPTY_PAGE, { timeout: 0 }));
  }

  /** Leaves every page, and gives the notes that they left behind in each origin. */
  async end(): Promise<Note[]> {
    for (const page of this.context.pages()) await this.leave(page);
    const notes = await this.takeNotes();
    const page = this.frontPage ?? (await this.context.newPage());
    const emptied = this.context.pages().map((each) => new URL(each.url()).origin);
    for (const origin of [...this.origins].filter((each) => !emptied.includes(each))) {
      await this.answered(page.goto(origin + EMPTY_PAGE, { timeout: 0 }));
      notes.push(...(await this.takeNotes()));
    }
    return notes;
  }

  private follow(page: Page): void {
    const noteOrigin = (): unknown => /^http/.test(page.url()) && this.origins.add(new URL(page.url()).origin);
    noteOrigin();
    page.on('download', () => this.navigationCount++);
    page.on('framenavigated', (frame) => {
      this.traffic.onNavigated(frame);
      this.navigationCount++;
      noteOrigin();
    });
  }

  /** A call into a page fails if the page is left meanwhile. */
  private unlessLeft<Result>(call: Promise<Result>): Promise<Result | undefined> {
    return this.answered(call).catch((error: Error) => {
      if (error instanceof StepError) throw error;
      if (/crashed/i.test(error.message)) throw new StepError('The page crashed. It may have run out of memory.');
      if (/destroyed|detached|closed|navigat|find context|not attached/i.test(error.message)) return undefined;
      throw error;
    });
  }

  private async askAll<Method extends keyof Probe>(
    method: Method,
    ...args: Parameters<Probe[Method]>
  ): Promise<Answer<Method>[]> {
    const call = `${PROBE}?.ask(${JSON.stringify(method)}, ${JSON.stringify(args)})`;
    // A frame that has not begun to load, such as a lazy one, would never answer.
    const frames = this.context.pages().flatMap((page) => page.frames().filter((frame) => frame.url()));
    const ask = (frame: Frame): Promise<string | undefined> => this.unlessLeft(frame.evaluate<string>(call));
    return (await Promise.all(frames.map(ask))).flatMap((answer) => (answer ? [JSON.parse(answer)] : []));
  }
}
