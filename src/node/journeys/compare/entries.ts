// Compares two lists of entries. Within a step, their order does not count.

import { isRecord } from '../../../shared/journey-files.js';
import type { Json } from '../../../shared/probe.js';
import { groupBy } from '../../rewrite/match/group-by.js';
import type { Entry } from '../replay/observation.js';
import { type Grain, hasMarker, matches, mismatches, widen } from './patterns.js';

/** Pairing looks no further than this among the candidates, so that thousands of changed lines stay quick. */
const MAX_CANDIDATES = 50;

export interface Comparison {
  /** Each expected entry, with the one that came in its place. */
  readonly changed: [expected: Entry, actual: Entry][];
  readonly missing: Entry[];
  readonly extra: Entry[];
}

/** Says whether one entry may be the other, changed. */
export type IsKin = (one: Entry, other: Entry) => boolean;

export const nameOf = ({ value }: Entry): Json | undefined => (isRecord(value) ? value.name : undefined);

export const hasSameName: IsKin = (one, other) => matches(nameOf(one) ?? null, nameOf(other) ?? null);

export const withoutNumbers = (value: Json | undefined): string =>
  JSON.stringify(value ?? null).replace(/\d+(\.\d+)?/g, '0');

const slotOf = ({ step, topic }: Entry): string => `${step} ${topic}`;

/** Takes out of both sets each pair that matches, among the entries that have the same key. */
function cancelOut(missing: Set<Entry>, extra: Set<Entry>, keyOf: (entry: Entry) => string, isDrift = false): void {
  const candidates = groupBy(extra, (entry) => [keyOf(entry)]);
  // A pattern with markers could take the entry that an exact one needs.
  const exactFirst = [...missing].sort((a, b) => Number(hasMarker(a.value)) - Number(hasMarker(b.value)));
  for (const expected of exactFirst) {
    const fits = (actual: Entry): boolean =>
      extra.has(actual) && (!isDrift || !!actual.mayDrift) && matches(expected.value, actual.value);
    const found = candidates.get(keyOf(expected))?.find(fits);
    if (!found) continue;
    missing.delete(expected);
    extra.delete(found);
  }
}

function pairUp(missing: Set<Entry>, extra: Set<Entry>, isKin: IsKin): Comparison['changed'] {
  const candidates = groupBy(extra, (entry) => [slotOf(entry)]);
  const distance = (one: Entry, other: Entry): number => mismatches(one.value, other.value).length;
  return [...missing].flatMap((expected): Comparison['changed'] => {
    const kin = (candidates.get(slotOf(expected)) ?? []).filter((each) => extra.has(each) && isKin(expected, each));
    const [nearest] = kin.slice(0, MAX_CANDIDATES).sort((a, b) => distance(expected, a) - distance(expected, b));
    if (!nearest) return [];
    missing.delete(expected);
    extra.delete(nearest);
    return [[expected, nearest]];
  });
}

/** What does not match is paired by each test of kinship in turn. */
export function compareEntries(expected: Entry[], actual: Entry[], kinships: IsKin[]): Comparison {
  const missing = new Set(expected.filter(({ isOptional }) => !isOptional));
  const extra = new Set(actual);
  cancelOut(missing, extra, slotOf);
  cancelOut(missing, extra, ({ topic }) => topic, true);
  for (const optional of expected.filter(({ isOptional }) => isOptional))
    for (const entry of extra) {
      const isInPlace = entry.topic === optional.topic && (entry.step === optional.step || entry.mayDrift);
      if (isInPlace && matches(optional.value, entry.value)) extra.delete(entry);
    }
  const changed = kinships.flatMap((isKin) => pairUp(missing, extra, isKin));
  return { changed, missing: [...missing], extra: [...extra] };
}

/** A name keeps the words that do not vary, whatever the grain. */
function widenEntry(entry: Entry, other: Entry, grain: Grain): Entry {
  const value = widen(entry.value, other.value, grain);
  const [name, otherName] = [nameOf(entry), nameOf(other)];
  if (!isRecord(value) || !name || !otherName) return { ...entry, value };
  return { ...entry, value: { ...value, name: widen(name, otherName, 'words') } };
}

/** Gives the entries in their order, with the values that the comparison found to vary held only to their type. */
export function widenValues(entries: Entry[], { changed }: Comparison, grain: Grain): Entry[] {
  const others = new Map(changed);
  return entries.map((entry) => {
    const other = others.get(entry);
    return other ? widenEntry(entry, other, grain) : entry;
  });
}

/** As `widenValues`, and what came in only one of the two replays may come any number of times. */
export function widenFully(entries: Entry[], comparison: Comparison, grain: Grain): Entry[] {
  const { missing, extra } = comparison;
  const widened = widenValues(
    entries.filter((entry) => !missing.includes(entry)),
    comparison,
    grain,
  );
  const optional = [...missing, ...extra].map((entry): Entry => {
    const like = widened.find((each) => slotOf(each) === slotOf(entry) && nameOf(each) && hasSameName(each, entry));
    return { ...(like ? widenEntry(like, entry, grain) : entry), isOptional: true };
  });
  const identityOf = (entry: Entry): string => slotOf(entry) + JSON.stringify(entry.value);
  const covers = (entry: Entry, other: Entry): boolean =>
    slotOf(entry) === slotOf(other) && matches(other.value, entry.value);
  // If one of a kind came in both replays, one must always come.
  const once = new Map(
    widened
      .filter((entry) => optional.some((other) => covers(entry, other)))
      .map((entry) => [identityOf(entry), entry]),
  );
  const required = widened.filter((entry) => (once.get(identityOf(entry)) ?? entry) === entry);
  return [...required, ...new Map(optional.map((entry) => [identityOf(entry), entry])).values()];
}
