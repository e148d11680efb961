// Puts into words how a replay differs from what was accepted.
import { VENDORS } from '../../../shared/addons.js';
import type { Json } from '../../../shared/probe.js';
import { groupBy } from '../../rewrite/match/group-by.js';
import type { Accepted } from '../accepted.js';
import type { Entry, Fault, Observation } from '../replay/observation.js';
import { compareEntries, hasSameName, nameOf } from './entries.js';
import { compareRuns, labelOf, type RunCount } from './hooks.js';
import { matches, mismatches } from './patterns.js';
import { isSameSortOfChange, type SiteChange } from './site.js';

export interface Problem {
  readonly kind: Fault['kind'] | 'message' | 'hook' | 'site';
  readonly step: number;
  readonly message: string;
  readonly expected?: Json | undefined;
  readonly actual?: Json | undefined;
  /** The addresses and lines of the hooks that it is about. */
  readonly places: string[];
}

export interface Difference extends Problem {
  /** The same for the same trouble in another replay. */
  readonly subject: string;
  /** The thing came, with another value or another number of times. */
  readonly isOfDegree: boolean;
}

const SITE_PARTS: Record<string, string> = {
  text: 'The visible text',
  request: "The site's requests",
  error: 'The uncaught errors',
  storage: "The site's storage",
  dataLayer: "The site's own data layer pushes",
  dialog: "The site's dialogs",
  journey: 'The journey',
};

const times = (count: RunCount): string =>
  typeof count === 'string' || count === 1 ? `${count === 1 ? '' : 'at least '}once` : `${count} times`;

const placesOf = (hooks: { place: string }[]): string[] => [...new Set(hooks.map(({ place }) => place))];

function titleOf(entry: Entry): string {
  const [vendor, name] = [VENDORS.find(({ name }) => name === entry.topic)?.label ?? entry.topic, nameOf(entry)];
  return name ? `The ${vendor} message ${JSON.stringify(name)}` : `A ${vendor} message with no name`;
}

function aboutMismatches(expected: Entry, actual: Entry): string {
  const phrases = mismatches(expected.value, actual.value).map(({ path, expected: was, actual: is }) => {
    const field = `"${path.replace(/^fields\.|\.<json>/g, '')}"`;
    if (path === 'status') return is ? `it was ${is}` : `it was sent, and not ${was}`;
    if (is === undefined || is === '<undefined>') return `the field ${field} is gone`;
    return was === undefined ? `the field ${field} is new` : `the field ${field} has changed`;
  });
  return phrases.slice(0, 5).join(', ');
}

export function messageDifferences({ messages }: Accepted, seen: Observation): Difference[] {
  const { changed, missing, extra } = compareEntries(messages, seen.messages, [hasSameName]);
  /** Hooks that have sent the same elsewhere in the journey, or else all those on its target. */
  const sendersOf = (entry: Entry): string[] => {
    const places = seen.messages.flatMap(
      (each) => (each.topic === entry.topic && hasSameName(entry, each) && each.place) || [],
    );
    return places.length ? [...new Set(places)] : placesOf(seen.added.filter(({ target }) => target === entry.from));
  };
  const about = (entry: Entry) =>
    ({ kind: 'message', step: entry.step, subject: `${entry.topic} ${entry.from}`, places: sendersOf(entry) }) as const;

  const miscounted = groupBy([...missing, ...extra], ({ step, topic, value }) => [
    JSON.stringify([step, topic, value]),
  ]);
  const ofCount = Array.from(miscounted.values(), ([first, ...more]): Difference => {
    const entry = first as Entry;
    const isAlike = (each: Entry): boolean =>
      each.step === entry.step && each.topic === entry.topic && matches(each.value, entry.value);
    const wanted = messages.filter((each) => !each.isOptional && isAlike(each)).length;
    const came = wanted + (more.length + 1) * (missing.includes(entry) ? -1 : 1);
    const what = !came ? 'did not come' : !wanted ? 'is new' : `came ${times(came)}, and was expected ${times(wanted)}`;
    const values = { expected: wanted ? entry.value : undefined, actual: came ? entry.value : undefined };
    return { ...about(entry), ...values, message: `${titleOf(entry)} ${what}.`, isOfDegree: false };
  });
  const ofValue = changed.map(
    ([expected, actual]): Difference => ({
      ...about(actual),
      message: `${titleOf(actual)} differs: ${aboutMismatches(expected, actual)}.`,
      expected: expected.value,
      actual: actual.value,
      isOfDegree: true,
    }),
  );
  return [...ofValue, ...ofCount];
}

export function hookDifferences({ runs }: Accepted, seen: Observation): Difference[] {
  return compareRuns(runs, seen).map(({ label, step, expected, actual }) => {
    const places = placesOf(seen.added.filter((hook) => labelOf(hook) === label));
    const why = places.length ? 'Its function may no longer be called.' : 'No such hook was added.';
    const what = !actual
      ? `did not run. ${why}`
      : expected
        ? `ran ${times(actual)}, and was expected ${times(expected)}.`
        : `ran ${times(actual)}, which is new.`;
    const isOfDegree = seen.runs.some(({ hook }) => labelOf(hook) === label) && runs.has(label);
    return {
      kind: 'hook',
      step,
      message: `The ${label} ${what}`,
      expected,
      actual,
      places,
      subject: label,
      isOfDegree,
    };
  });
}

/** A change that lasts is told once, at its first step. */
function newlyIn(entries: Entry[]): Entry[] {
  const identityOf = ({ topic, value }: Entry, step: number): string => JSON.stringify([step, topic, value]);
  const all = new Set(entries.map((entry) => identityOf(entry, entry.step)));
  return entries.filter((entry) => !all.has(identityOf(entry, entry.step - 1)));
}

export function siteDifferences(accepted: Accepted, changes: Entry[], { runs }: Observation): Difference[] {
  const { changed, missing, extra } = compareEntries(accepted.changes, changes, [isSameSortOfChange]);
  const gone = newlyIn([...missing, ...changed.map(([expected]) => expected)]);
  const come = newlyIn([...extra, ...changed.map(([, actual]) => actual)]);
  const sides = (entries: Entry[], side: keyof SiteChange): Json[] =>
    entries.flatMap(({ value }) => (side in (value as object) ? [(value as SiteChange)[side] as Json] : []));

  return Array.from(groupBy([...come, ...gone], ({ step, topic }) => [`${step} ${topic}`]).values(), (all) => {
    const { step, topic } = all[0] as Entry;
    const [added, lost] = [come, gone].map((some) => all.filter((entry) => some.includes(entry))) as [Entry[], Entry[]];
    const [expected, actual] = [
      [...sides(added, 'without'), ...sides(lost, 'with')],
      [...sides(added, 'with'), ...sides(lost, 'without')],
    ];
    const isIn = (list: Json[], value: Json): boolean => lost.length > 0 && list.some((each) => matches(each, value));
    return {
      kind: 'site',
      step,
      message: `${SITE_PARTS[topic] ?? topic} ${lost.length ? 'changed from what was accepted' : 'changed with sitehooks'}.`,
      expected: expected.filter((value) => !isIn(actual, value)),
      actual: actual.filter((value) => !isIn(expected, value)),
      places: placesOf(runs.filter((run) => run.step === step).map(({ hook }) => hook)),
      subject: topic,
      isOfDegree: !missing.concat(extra).some((entry) => all.includes(entry)),
    };
  });
}
