// `sitehooks test`, without its printing.
import { mkdtempSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import pLimit from 'p-limit';
import { acceptedFileOf } from '../../shared/journey-files.js';
import type { HookFacts } from '../../shared/probe.js';
import { type Accepted, NOTHING_ACCEPTED, readAccepted, textOfAccepted, writeAccepted } from './accepted.js';
import { launchBrowser } from './browser.js';
import type { Problem } from './compare/differences.js';
import { describeStep, type Journey, journeysFolderOf, readJourneys } from './journey.js';
import type { Observation } from './replay/observation.js';
import { replaysOf, type Stage } from './replays.js';
import { openSubject, type Subject, type SubjectOptions } from './subject.js';
import { firstLook, learn, type Outcome, test } from './trial.js';

/** Each has two replays under way. More would only make each slower, and nearer to its timeouts. */
const MAX_JOURNEYS_AT_ONCE = 4;

export interface TestOptions extends SubjectOptions {
  readonly journeys?: string | undefined;
  readonly update?: boolean | undefined;
  /** A running site's certificate is not checked. */
  readonly insecure?: boolean | undefined;
}

export interface Failure extends Omit<Problem, 'places'> {
  readonly action: string;
  /** Each as `file:line`. */
  readonly hooks: string[];
  readonly screenshot: string | null;
}

export interface JourneyReport {
  /** `null` for the visit to the start page. */
  readonly file: string | null;
  readonly title: string;
  /** `updated` means that its accepted results were written. */
  readonly status: 'passed' | 'failed' | 'updated';
  readonly hookRuns: number;
  readonly messages: number;
  readonly failures: Failure[];
  readonly warnings: string[];
}

export interface TestReport {
  readonly ok: boolean;
  readonly journeys: JourneyReport[];
  /** The hooks that ran in no journey. */
  readonly unreached: HookFacts[];
  readonly warnings: string[];
}

export interface Progress {
  onStart(journeyCount: number): void;
  onJourney(report: JourneyReport): void;
}

function findJourneys(site: string, given: string | undefined): ReturnType<typeof readJourneys> {
  const folder = journeysFolderOf(site, given);
  return folder === undefined ? { journeys: [], warnings: [] } : readJourneys(folder);
}

/** Gives a function that saves a step's picture, and gives its path. The folder is made only if it is needed. */
function screenshotSaver(): (journey: Journey, seen: Observation, step: number) => string | null {
  const paths = new Map<Buffer, string>();
  let folder: string | undefined;
  return ({ file = 'start-page' }, { screenshots }, step) => {
    const image = screenshots.get(step) ?? [...screenshots.values()].at(-1);
    if (!image) return null;
    folder ??= mkdtempSync(join(tmpdir(), 'sitehooks-screenshots-'));
    const path = paths.get(image) ?? join(folder, `${paths.size + 1}-${basename(file, '.json')}-step-${step}.png`);
    paths.set(image, path);
    writeFileSync(path, image);
    return path;
  };
}

async function tryJourney(
  journey: Journey,
  earlier: Accepted | undefined,
  stage: Stage,
): Promise<Outcome & { isWritten?: boolean }> {
  const replays = replaysOf(journey, earlier, stage);
  const accepted = earlier ?? NOTHING_ACCEPTED;
  if (journey.file && !stage.isUpdate) return (!earlier && (await firstLook(replays))) || test(replays, accepted);
  const learnt = journey.file && (await learn(replays, accepted));
  const isWritten = !!learnt && writeAccepted(acceptedFileOf(journey.file), textOfAccepted(journey, learnt));
  return { seen: await replays.withUs('first'), differences: [], dismissed: [], isWritten };
}

function warningsOf(journey: Journey, accepted: Accepted | undefined, outcome: Outcome, isUpdate: boolean): string[] {
  const { seen, differences, dismissed } = outcome;
  const isEdited = [...(accepted?.actions ?? [])].some(([step, action]) => action !== describeStep(journey, step));
  return [
    !accepted && journey.file && !isUpdate && 'It has no accepted results yet. Run sitehooks test --update.',
    isEdited && differences.length > 0 && 'Its steps have changed since its results were accepted.',
    ...dismissed.map(({ step, message }) => `In only some replays, at step ${step}: ${message}`),
    ...(seen.faults.length ? [] : seen.warnings),
  ].filter((line) => typeof line === 'string');
}

function unreachedIn(all: Observation[], { locate, knownHooks }: Subject): HookFacts[] {
  const located = (hook: HookFacts): HookFacts => ({ ...hook, place: locate(hook.place) });
  const byIdentity = new Map(
    all.flatMap(({ added }) => added.map(located)).map((hook) => [JSON.stringify(hook), hook]),
  );
  const added = [...byIdentity.values()];
  const isAdded = ({ target, place }: HookFacts): boolean =>
    added.some((hook) => hook.target === target || hook.place.endsWith(place));
  for (const { hook } of all.flatMap(({ runs }) => runs)) byIdentity.delete(JSON.stringify(located(hook)));
  return [...byIdentity.values(), ...knownHooks.filter((hook) => !isAdded(hook))];
}

/** `site` is a folder or an address. */
export async function testSite(site: string, options: TestOptions, progress: Progress): Promise<TestReport> {
  const { journeys, warnings } = findJourneys(site, options.journeys);
  const acceptedOf = new Map(journeys.map((each) => [each, readAccepted(acceptedFileOf(each.file as string))]));
  const subject = await openSubject(site, options);
  const browser = await launchBrowser(options);
  // Visits to a real server could disturb each other.
  const atOnce = subject.isFolder ? Math.min(availableParallelism(), MAX_JOURNEYS_AT_ONCE) : 1;
  const stage = { browser, subject, limit: pLimit(subject.isFolder ? 2 * atOnce : 1), isUpdate: !!options.update };
  const saveScreenshot = screenshotSaver();
  const observations: Observation[] = [];

  async function reportOn(journey: Journey): Promise<JourneyReport> {
    const accepted = acceptedOf.get(journey);
    const outcome = await tryJourney(journey, accepted, stage);
    const { seen, differences, isWritten } = outcome;
    observations.push(seen);
    const problems: Problem[] = [
      ...seen.faults.map((fault) => ({ ...fault, places: fault.place ? [fault.place] : [] })),
      ...differences,
    ];
    const failures = problems
      .sort((a, b) => a.step - b.step)
      .map(({ kind, step, message, expected, actual, places }) => ({
        kind,
        step,
        action: describeStep(journey, step),
        message,
        expected,
        actual,
        hooks: [...new Set(places.filter(Boolean).map(subject.locate))],
        screenshot: saveScreenshot(journey, seen, step),
      }));
    const report: JourneyReport = {
      file: journey.file ?? null,
      title: journey.title,
      status: failures.length ? 'failed' : isWritten ? 'updated' : 'passed',
      hookRuns: seen.runs.reduce((sum, { count }) => sum + count, 0),
      messages: seen.messages.length,
      failures,
      warnings: warningsOf(journey, accepted, outcome, stage.isUpdate),
    };
    progress.onJourney(report);
    return report;
  }

  try {
    progress.onStart(journeys.length);
    const startPage: Journey = { title: 'The start page', steps: [{ type: 'navigate', url: subject.startPage }] };
    const inTurn = pLimit(atOnce);
    const reports = await Promise.all((journeys.length ? journeys : [startPage]).map((each) => inTurn(reportOn, each)));
    return {
      ok: reports.every(({ status }) => status !== 'failed'),
      journeys: reports,
      unreached: unreachedIn(observations, subject),
      warnings: [...subject.warnings, ...warnings],
    };
  } finally {
    await browser.close();
    subject.close();
  }
}
