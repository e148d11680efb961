// GTM's data model in small: how it merges pushes, so that we can tell what it would hold without ours.
import { type Dictionary, isObject } from '../../core/values.js';

/** The model merges plain objects and arrays, and holds anything else as it is. */
function isMergeable(value: unknown): value is Dictionary {
  if (Array.isArray(value)) return true;
  return typeof value === 'object' && !!value && [null, Object.prototype].includes(Object.getPrototypeOf(value));
}

const areSameShape = (one: unknown, other: unknown): boolean =>
  isMergeable(one) && isMergeable(other) && Array.isArray(one) === Array.isArray(other);

const emptyLike = (value: unknown): Dictionary => (Array.isArray(value) ? [] : {}) as Dictionary;

/** Gives what the model holds once `pushed` has landed on `held`. It changes neither. */
function merged(held: unknown, pushed: unknown): unknown {
  if (!isMergeable(pushed)) return pushed;
  const result = Object.assign(emptyLike(pushed), areSameShape(held, pushed) ? held : undefined);
  for (const [key, value] of Object.entries(pushed)) result[key] = merged(result[key], value);
  return result;
}

export const snapshotOf = (value: unknown): unknown => merged(undefined, value);

export const rootOf = (key: string): string => key.split('.')[0] as string;

/** The keys that an entry of the data layer writes: its own, or those of `gtag('set', …)`. */
export function writesOf(entry: unknown): Dictionary {
  if (!isObject(entry) || Array.isArray(entry)) return {};
  if (Object.prototype.toString.call(entry) !== '[object Arguments]') return isMergeable(entry) ? entry : {};
  if (entry[0] !== 'set') return {};
  if (typeof entry[1] === 'string') return { [entry[1]]: entry[2] };
  return isMergeable(entry[1]) ? entry[1] : {};
}

/** Gives what the model holds under `root` after these entries, if it held `start` before them. */
export function replay(root: string, start: unknown, entries: unknown[]): unknown {
  let held = start;
  for (const writes of entries.map(writesOf)) {
    for (const [key, value] of Object.entries(writes)) {
      if (rootOf(key) !== root) continue;
      const inner = key.split('.').slice(1);
      const nested = (leaf: unknown): unknown => inner.reduceRight((within, step) => ({ [step]: within }), leaf);
      if (writes._clear) held = merged(held, nested(undefined));
      held = merged(held, nested(value));
    }
  }
  return held;
}

function areEqual(one: unknown, other: unknown): boolean {
  if (!areSameShape(one, other)) return Object.is(one, other);
  const [a, b] = [one, other] as [Dictionary, Dictionary];
  return Object.keys({ ...a, ...b }).every((key) => areEqual(a[key], b[key]));
}

/**
 * Gives `wanted`, but for the parts where `actual` is not as `expected`.
 * Those were written without a push, as by a tag or a pushed function, and they stay.
 */
export function keepingOtherWrites(wanted: unknown, expected: unknown, actual: unknown): unknown {
  if (areEqual(expected, actual)) return wanted;
  if (!areSameShape(expected, actual) || Array.isArray(actual)) return actual;
  const [before, now] = [expected, actual] as [Dictionary, Dictionary];
  const result: Dictionary = areSameShape(wanted, actual) ? { ...(wanted as Dictionary) } : {};
  for (const key of Object.keys({ ...before, ...now })) {
    if (!areEqual(before[key], now[key])) result[key] = keepingOtherWrites(result[key], before[key], now[key]);
  }
  return result;
}
