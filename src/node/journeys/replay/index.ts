// Replays one journey once.
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser } from 'playwright-core';
import type { Step } from '../../../shared/journey.js';
import type { ProbeSetup } from '../../../shared/probe.js';
import { Addresses } from '../addresses.js';
import type { Journey } from '../journey.js';
import { withholdFalseDates } from './false-dates.js';
import type { Entry, Observation } from './observation.js';
import { Observer } from './observer.js';
import { stepper } from './steps.js';
import { DEFAULT_TIMEOUT_MS, Visit } from './visit.js';
import { StepError, seconds } from './waiting.js';

/** These two are the page's time, and cost none of ours. */
const PAUSE_MS = 500;
const BEFORE_LEAVING_MS = 5000;
/** These three are real, for work that we cannot see, such as decoding an image. */
const SLOW_STEP_MS = 1000;
const PATIENCE_MS = 150;
const WAIT_FOR_MESSAGE_MS = 2000;
const SCREENSHOT_TIMEOUT_MS = 3000;

export interface ReplayOptions extends ProbeSetup {
  /** It waits longer after each step, and for the messages that are `expected`. */
  readonly isPatient: boolean;
  /** After these steps it waits longer still. */
  readonly slowSteps?: number[];
  readonly expected?: Entry[];
  readonly takesScreenshots?: boolean;
  /** The site's server is not ours, and keeps what it is sent. */
  readonly isRealServer?: boolean;
}

function pauseBetween(step: Step | undefined, next: Step | undefined): number {
  if (!step || next?.type === 'navigate' || next?.type === 'close') return BEFORE_LEAVING_MS;
  return step.type === 'keyDown' && next?.type === 'keyUp' ? 0 : PAUSE_MS;
}

function reasonOf(error: unknown, { patienceMs }: Visit): string {
  const { name, message } = error as Error;
  if (error instanceof StepError) return message;
  if (name !== 'TimeoutError') return `The step could not be done: ${message.split('\n')[0]}`;
  return `Timeout: the page did not answer for ${seconds(patienceMs)}. A script may be in an endless loop.`;
}

async function takeSteps(visit: Visit, observer: Observer, journey: Journey, options: ReplayOptions): Promise<void> {
  const { steps } = journey;
  const perform = stepper(visit, dirname(journey.file ?? '.'));
  const navigationsBefore: number[] = [];

  /** The Recorder may put a navigation on the step after the one that caused it, as with a key's release. */
  async function waitForNavigation(index: number): Promise<void> {
    const earlier = steps[index - 1];
    const mayBeCause = earlier && earlier.type !== 'navigate' && !earlier.assertedEvents?.length;
    const before = navigationsBefore[mayBeCause ? index - 1 : index] as number;
    const lack = (): string => `Timeout: the step was to open a page, and none came in ${seconds(visit.timeoutMs)}.`;
    await visit.until(async () => visit.navigationCount > before, lack);
  }

  async function waitForMessages(isEnd: boolean): Promise<void> {
    const countIn = (entries: Entry[]): number =>
      entries.filter(({ step, isOptional }) => !isOptional && (isEnd ? step < observer.step : step === observer.step))
        .length;
    const end = performance.now() + WAIT_FOR_MESSAGE_MS;
    do {
      await sleep(PATIENCE_MS);
      await visit.settle(0);
      observer.addNotes(await visit.takeNotes());
    } while (countIn(observer.seen.messages) < countIn(options.expected ?? []) && performance.now() < end);
  }

  for (const [index, step] of [...steps, undefined].entries()) {
    observer.step = index + 1;
    navigationsBefore.push(visit.navigationCount);
    await visit.beginStep(observer.step, step?.timeout ?? journey.timeout ?? DEFAULT_TIMEOUT_MS);
    if (step) await perform(step);
    if (step?.assertedEvents?.length && step.type !== 'navigate') await waitForNavigation(index);
    await visit.settle(pauseBetween(step, steps[index + 1]));
    if (options.slowSteps?.includes(observer.step)) await sleep(SLOW_STEP_MS);
    if (options.isPatient || !step) await waitForMessages(!step);
    const [notes, views] = await Promise.all([visit.takeNotes(), visit.look(!step)]);
    observer.addNotes(notes);
    observer.addViews(views);
    if (options.takesScreenshots) await takeScreenshot(visit, observer);
  }
}

async function takeScreenshot({ frontPage }: Visit, { seen, step }: Observer): Promise<void> {
  // Hiding the caret would change the page.
  const image = await frontPage?.screenshot({ timeout: SCREENSHOT_TIMEOUT_MS, caret: 'initial' }).catch(() => {});
  if (image) seen.screenshots.set(step, image);
}

/** `start` is the start page of the site under test. */
export async function replay(
  browser: Browser,
  journey: Journey,
  start: URL,
  options: ReplayOptions,
): Promise<Observation> {
  const { seed, isMirrored, clockShiftMs, isMuted } = options;
  const visit = await Visit.open(browser, journey, new Addresses(start, journey), {
    seed,
    isMirrored,
    clockShiftMs,
    isMuted,
  });
  if (options.isRealServer && clockShiftMs) await withholdFalseDates(visit.context, clockShiftMs);
  const observer = new Observer(visit);
  try {
    await takeSteps(visit, observer, journey, options);
    if (observer.seen.faults.length && !options.takesScreenshots) await takeScreenshot(visit, observer);
    observer.addNotes(await visit.end());
    observer.checkBootstrap();
  } catch (error) {
    const thrown = observer.seen.site.find(({ topic }) => topic === 'error')?.value;
    const clues = [...visit.errorPages, ...(thrown ? [`the page threw ${JSON.stringify(thrown)}`] : [])];
    const reason = [reasonOf(error, visit), ...clues.map((clue) => `Before that, ${clue}.`)].join(' ');
    await takeScreenshot(visit, observer);
    // A page that can be pictured is not hung.
    if (observer.seen.screenshots.has(observer.step)) observer.addNotes(await visit.takeNotes().catch(() => []));
    if (observer.hasSeenPage) observer.checkBootstrap();
    observer.addFault({ kind: 'step', step: observer.step, message: reason });
  } finally {
    await visit.context.close();
  }
  return observer.seen;
}
