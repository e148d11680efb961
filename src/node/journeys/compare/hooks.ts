// Compares which hooks ran, and how often. A hook is known by its kind and its target, so moving its line changes nothing.
import type { HookFacts } from '../../../shared/probe.js';
import type { Observation } from '../replay/observation.js';

/** `varies` is at least once in the journey. `sometimes` may be never. */
export type RunCount = number | 'varies' | 'sometimes';

/** By the hook's label, and then by step. */
export type RunCounts = Map<string, Map<number, RunCount>>;

export interface CountDifference {
  readonly label: string;
  readonly step: number;
  readonly expected: RunCount;
  readonly actual: number;
}

export const labelOf = ({ kind, target }: HookFacts): string => `${kind} on ${target}`;

export function setCount(counts: RunCounts, label: string, step: number, count: RunCount): void {
  counts.set(label, (counts.get(label) ?? new Map()).set(step, count));
}

export function countRuns({ runs }: Observation): RunCounts {
  const counts: RunCounts = new Map();
  for (const { hook, step, count } of runs)
    setCount(counts, labelOf(hook), step, Number(counts.get(labelOf(hook))?.get(step) ?? 0) + count);
  return counts;
}

const totalOf = (counts: Iterable<RunCount> = []): number =>
  [...counts].reduce((sum: number, each) => sum + Number(each), 0);

export function compareRuns(expected: RunCounts, seen: Observation): CountDifference[] {
  const actual = countRuns(seen);
  const untimed = new Set(seen.runs.filter(({ isUntimed }) => isUntimed).map(({ hook }) => labelOf(hook)));
  return [...new Set([...expected.keys(), ...actual.keys()])].flatMap((label) => {
    const [ours = new Map(), theirs = new Map()] = [expected.get(label), actual.get(label)];
    if (untimed.has(label) && totalOf(ours.values()) === totalOf(theirs.values())) return [];
    const isLoose = [...ours.values()].some((count) => typeof count === 'string');
    return [...new Set([...ours.keys(), ...theirs.keys()])].flatMap((step) => {
      const [wanted, came] = [ours.get(step) ?? 0, theirs.get(step) ?? 0];
      const isMet =
        wanted === came || wanted === 'sometimes' || (wanted === 'varies' && theirs.size > 0) || (isLoose && !wanted);
      return isMet ? [] : { label, step, expected: wanted, actual: came };
    });
  });
}

/** Gives the counts that hold for both replays. */
export function widenRuns(first: Observation, second: Observation): RunCounts {
  const counts = countRuns(first);
  const isInBoth = (label: string): boolean =>
    [first, second].every(({ runs }) => runs.some(({ hook }) => labelOf(hook) === label));
  for (const { label, step } of compareRuns(countRuns(first), second))
    setCount(counts, label, step, isInBoth(label) ? 'varies' : 'sometimes');
  return counts;
}
