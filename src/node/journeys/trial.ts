// Decides how often a journey is replayed, and what its replays prove together.
import { type Accepted, NOTHING_ACCEPTED } from './accepted.js';
import { type Difference, hookDifferences, messageDifferences, siteDifferences } from './compare/differences.js';
import { compareEntries, hasSameName, type IsKin, nameOf, widenFully, widenValues } from './compare/entries.js';
import { compareRuns, countRuns, widenRuns } from './compare/hooks.js';
import { type Baseline, isSameSortOfChange, siteChanges } from './compare/site.js';
import { type Entry, isComplete, type Observation } from './replay/observation.js';

const MAX_STEPS_IN_DOUBT = 5;

export type Conditions =
  | 'first'
  /** The same once more. What differs from the first is noise. */
  | 'again'
  /** The same, with longer waits, and the longest at the steps that are in doubt. */
  | 'slow'
  /** With other random numbers. */
  | 'other-luck'
  /** With other random numbers, on a fixed day years from now. It shows which values vary, but a site may do less on it. */
  | 'other-day';

/** Each replay is made when it is first asked for, and only once. */
type Replay = (conditions: Conditions, stepsInDoubt?: number[]) => Promise<Observation>;

export interface Replays {
  readonly withUs: Replay;
  /** A site that is served by somebody else cannot be seen without us. */
  readonly withoutUs?: Replay | undefined;
}

export interface Outcome {
  /** The replay that the differences and the screenshots are from. */
  readonly seen: Observation;
  readonly differences: Difference[];
  /** Those that came in only one of two replays. */
  readonly dismissed: Difference[];
}

const trackingDifferences = (accepted: Accepted, seen: Observation): Difference[] => [
  ...messageDifferences(accepted, seen),
  ...hookDifferences(accepted, seen),
];

async function fullBaseline(withoutUs: Replay, stepsInDoubt: number[]): Promise<Baseline> {
  const same = Promise.all([withoutUs('first'), withoutUs('again'), withoutUs('slow', stepsInDoubt)]);
  const [replays, uneven] = await Promise.all([same, withoutUs('other-day')]);
  return { replays, uneven };
}

/** One side may only have been quicker there, with work that we cannot see. */
const stepsOf = (differences: Difference[]): number[] =>
  [...new Set(differences.map(({ step }) => step))].sort((a, b) => a - b).slice(0, MAX_STEPS_IN_DOUBT);

/** The site's changes on the other day, with the numbers that vary by themselves left out. */
async function changesOnOtherDay({ withUs, withoutUs }: Replays): Promise<Entry[] | undefined> {
  if (!withoutUs) return;
  const [seen, without, uneven] = await Promise.all([withUs('other-day'), withoutUs('other-day'), withoutUs('first')]);
  return isComplete(seen) ? siteChanges({ replays: [without], uneven }, seen) : undefined;
}

const sharesSubject = (all: Difference[], { kind, subject }: Difference): boolean =>
  all.some((each) => each.kind === kind && each.subject === subject);

/** With nothing accepted, every hook that runs is a difference, and no further replay could change that. */
export async function firstLook({ withUs, withoutUs }: Replays): Promise<Outcome | undefined> {
  const [seen, without] = await Promise.all([withUs('first'), withoutUs?.('first')]);
  const ofTracking = trackingDifferences(NOTHING_ACCEPTED, seen);
  if (seen.faults.length) return { seen, differences: [], dismissed: [] };
  if (!ofTracking.length) return;
  const changes = without && withoutUs ? siteChanges({ replays: [without, await withoutUs('again')] }, seen) : [];
  return { seen, differences: [...ofTracking, ...siteDifferences(NOTHING_ACCEPTED, changes, seen)], dismissed: [] };
}

/** One replay with us and one without are enough to pass. A difference must survive several more. */
export async function test(replays: Replays, accepted: Accepted): Promise<Outcome> {
  const { withUs, withoutUs } = replays;
  const [first, without] = await Promise.all([withUs('first'), withoutUs?.('first')]);
  const ofTracking = trackingDifferences(accepted, first);
  if (first.faults.length || !withoutUs || !without) {
    // A step that was not done has sent nothing, and that is no news.
    const isTold = ({ step }: Difference): boolean =>
      step <= first.texts.length && first.added.length + first.messages.length > 0;
    return { seen: first, differences: first.faults.length ? ofTracking.filter(isTold) : ofTracking, dismissed: [] };
  }

  const ofSite = (baseline: Baseline, seen: Observation): Difference[] =>
    siteDifferences(accepted, siteChanges(baseline, seen), seen);
  const isPlainlySame = !ofSite({ replays: [without] }, first).length;
  const inDoubt = isPlainlySame ? [] : stepsOf(ofSite({ replays: [without, await withoutUs('again')] }, first));
  if (!inDoubt.length && !ofTracking.length) return { seen: first, differences: [], dismissed: [] };

  const [again, baseline] = await Promise.all([
    withUs('slow', inDoubt),
    inDoubt.length ? fullBaseline(withoutUs, inDoubt) : undefined,
  ]);
  const suspected = [...ofTracking, ...(baseline ? ofSite(baseline, first) : [])];
  const repeated = [...trackingDifferences(accepted, again), ...(baseline ? ofSite(baseline, again) : [])];
  const unsteady = new Set(compareRuns(countRuns(first), again).map(({ label }) => label));
  const isUnsteady = ({ kind, isOfDegree, subject }: Difference): boolean =>
    kind === 'hook' && isOfDegree && unsteady.has(subject);
  let differences = repeated.filter((each) => sharesSubject(suspected, each) && !isUnsteady(each));

  // What was accepted held on the other day too. If it still holds there, it is only the date that has moved.
  const mayBeDate = ({ kind, isOfDegree }: Difference): boolean => isOfDegree && kind !== 'hook';
  if (differences.some(mayBeDate)) {
    const [otherDay, changes] = await Promise.all([withUs('other-day'), baseline && changesOnOtherDay(replays)]);
    const onOtherDay = [
      ...messageDifferences(accepted, otherDay),
      ...siteDifferences(accepted, changes ?? [], otherDay),
    ];
    if (isComplete(otherDay))
      differences = differences.filter((each) => !mayBeDate(each) || sharesSubject(onOtherDay, each));
  }
  return { seen: again, differences, dismissed: ofTracking.filter((each) => !sharesSubject(differences, each)) };
}

const withoutIds = (entry: Entry): string => JSON.stringify(nameOf(entry) ?? '').replace(/[^\s"]*\d[^\s"]*/g, '0');
const hasLikeName: IsKin = (one, other) => withoutIds(one) === withoutIds(other);
const hasSameSender: IsKin = (one, other) => one.from === other.from;

async function learnTracking({ withUs }: Replays): Promise<Omit<Accepted, 'changes'>> {
  const [first, otherDay] = [await withUs('first'), await withUs('other-day')];
  const byDay = compareEntries(first.messages, otherDay.messages, [hasSameName, hasLikeName]);
  const messages = widenValues(first.messages, byDay, 'whole');
  const isSameWay = !byDay.missing.length && !byDay.extra.length && !compareRuns(countRuns(first), otherDay).length;
  if (isSameWay && isComplete(otherDay)) return { messages, runs: countRuns(first) };

  // A sale may be over on the other day. Only what also fails to come today may be left out.
  const otherLuck = await withUs('other-luck');
  const other = isComplete(otherLuck) ? otherLuck : await withUs('again');
  const byLuck = compareEntries(messages, other.messages, [hasSameName, hasLikeName, hasSameSender]);
  return { messages: widenFully(messages, byLuck, 'whole'), runs: widenRuns(first, other) };
}

async function learnChanges(replays: Replays, earlier: Entry[]): Promise<Entry[]> {
  const { withUs, withoutUs } = replays;
  if (!withoutUs) return earlier;
  const [first, without] = await Promise.all([withUs('first'), withoutUs('first')]);
  if (!siteChanges({ replays: [without] }, first).length) return [];
  const likely = siteChanges({ replays: [without, await withoutUs('again')] }, first);
  if (!likely.length) return [];
  const inDoubt = stepsOf(siteDifferences(NOTHING_ACCEPTED, likely, first));
  const [baseline, again, onOtherDay = []] = await Promise.all([
    fullBaseline(withoutUs, inDoubt),
    withUs('slow', inDoubt),
    changesOnOtherDay(replays),
  ]);
  const changes = siteChanges(baseline, first);
  const steady = widenFully(
    changes,
    compareEntries(changes, siteChanges(baseline, again), [isSameSortOfChange]),
    'words',
  );
  return widenValues(steady, compareEntries(steady, onOtherDay, [isSameSortOfChange]), 'words');
}

/** Finds out which values vary, and gives what is to be accepted. A replay with a fault gives nothing. */
export async function learn(replays: Replays, earlier: Accepted): Promise<Accepted | undefined> {
  const [first] = await Promise.all([replays.withUs('first'), replays.withoutUs?.('first')]);
  if (first.faults.length) return;
  const [tracking, changes] = await Promise.all([learnTracking(replays), learnChanges(replays, earlier.changes)]);
  return { ...tracking, changes };
}
