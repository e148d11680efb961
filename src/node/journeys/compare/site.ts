// How the site with us differs from the site without us.
import { diffArrays } from 'diff';
import type { Json } from '../../../shared/probe.js';
import { type Entry, isComplete, type Observation } from '../replay/observation.js';
import { compareEntries, hasSameName, type IsKin, widenValues, withoutNumbers } from './entries.js';
import { matches, widen } from './patterns.js';

/** Two pages that differ in more lines have nothing in common. */
const MAX_EDITS = 2000;

/** What was there without us, what is there with us, or both. */
export interface SiteChange {
  readonly without?: Json;
  readonly with?: Json;
}

/** Replays without us, under the same conditions. */
export interface Baseline {
  readonly replays: Observation[];
  /** With uneven clocks. It shows which numbers are durations, though they came out the same in the others. */
  readonly uneven?: Observation | undefined;
}

/** Runs of lines that differ, by their indices on each side. */
function hunksOf(patterns: string[], lines: string[]): { ours: number[]; theirs: number[] }[] {
  const parts = diffArrays(patterns, lines, { comparator: matches, maxEditLength: MAX_EDITS });
  if (!parts) return [{ ours: [...patterns.keys()], theirs: [...lines.keys()] }];
  const hunks = [{ ours: [] as number[], theirs: [] as number[] }];
  let [ours, theirs] = [0, 0];
  for (const { added, removed, count } of parts) {
    const from = (start: number): number[] => Array.from({ length: count }, (_, index) => start + index);
    if (removed) hunks.at(-1)?.ours.push(...from(ours));
    else if (added) hunks.at(-1)?.theirs.push(...from(theirs));
    else hunks.push({ ours: [], theirs: [] });
    if (!added) ours += count;
    if (!removed) theirs += count;
  }
  return hunks;
}

function widenLines(
  patterns: string[],
  lines: string[] | undefined,
  mayWiden = (_a: Json, _b: Json) => true,
): string[] {
  const widened = [...patterns];
  for (const { ours, theirs } of lines ? hunksOf(patterns, lines) : [])
    for (const [offset, index] of ours.length === theirs.length ? ours.entries() : []) {
      const [pattern, line] = [patterns[index], lines?.[theirs[offset] as number]] as [string, string];
      if (mayWiden(pattern, line)) widened[index] = widen(pattern, line, 'words') as string;
    }
  return widened;
}

const differOnlyInNumbers = (one: Json, other: Json): boolean => withoutNumbers(one) === withoutNumbers(other);

function textChanges(own: Observation, { replays, uneven }: Baseline, lines: string[], index: number): SiteChange[] {
  const ownLines = own.texts[index] as string[];
  const patterns = replays.reduce(
    (all, { texts }) => widenLines(all, texts[index]),
    widenLines(ownLines, uneven?.texts[index], differOnlyInNumbers),
  );
  return hunksOf(patterns, lines).flatMap(({ ours, theirs }) => [
    ...ours.map((each) => ({ without: ownLines[each] as string })),
    ...theirs.map((each) => ({ with: lines[each] as string })),
  ]);
}

const anyOfTopic: IsKin = () => true;

function otherChanges(own: Observation, { replays, uneven }: Baseline, withUs: Observation): Entry[] {
  const widenBy = (entries: Entry[], other: Observation | undefined, kinships: IsKin[]): Entry[] =>
    other ? widenValues(entries, compareEntries(entries, other.site, kinships), 'words') : entries;
  const patterns = replays.reduce(
    (all, other) => widenBy(all, other, [hasSameName, anyOfTopic]),
    widenBy(own.site, uneven, [(one, other) => differOnlyInNumbers(one.value, other.value)]),
  );
  const seenAs = (pattern: Entry): Json => own.site[patterns.indexOf(pattern)]?.value as Json;
  const { changed, missing, extra } = compareEntries(patterns, withUs.site, [hasSameName]);
  const change = ({ step, topic }: Entry, value: SiteChange): Entry => ({ step, topic, value: { ...value } });
  return [
    ...changed.map(([before, after]) => change(after, { without: seenAs(before), with: after.value })),
    ...missing.map((before) => change(before, { without: seenAs(before) })),
    ...extra.map((after) => change(after, { with: after.value })),
  ];
}

function changesFrom(own: Observation, baseline: Baseline, withUs: Observation): Entry[] {
  const stepCount = Math.min(own.texts.length, withUs.texts.length);
  const ofText = withUs.texts.slice(0, stepCount).flatMap((lines, index) =>
    textChanges(own, baseline, lines, index).map((value) => ({
      step: index + 1,
      topic: 'text',
      value: { ...value },
    })),
  );
  const stop = { step: stepCount + 1, topic: 'journey', value: { without: 'this step cannot be done' } };
  return [
    ...ofText,
    ...otherChanges(own, baseline, withUs).filter(({ step }) => step <= stepCount),
    ...(isComplete(own) || own.texts.length >= withUs.texts.length ? [] : [stop]),
  ];
}

/** A site that takes one of several ways by chance is compared with the replay that it is nearest to. */
export function siteChanges(baseline: Baseline, withUs: Observation): Entry[] {
  const complete = baseline.replays.filter(isComplete);
  const all = (complete.length ? complete : baseline.replays).map((own) => changesFrom(own, baseline, withUs));
  return all.sort((a, b) => a.length - b.length)[0] ?? [];
}

/** Two changes are kin if both add, both take away, or both alter. */
export const isSameSortOfChange: IsKin = (one, other) =>
  Object.keys(one.value as object).join() === Object.keys(other.value as object).join();
