// A pattern is a value in which the parts that vary have been replaced by markers, such as "<any number>".

import { isRecord } from '../../../shared/journey-files.js';
import { type Json, NON_JSON } from '../../../shared/probe.js';

type Fields = Record<string, Json>;

/** How much of a string is given up when it varies: the whole, or only the words that differ. */
export type Grain = 'whole' | 'words';

const ANYTHING = '<anything>';
/** Within a string. */
const ANY_TEXT = '<any>';
export const ANY_KEY = /^<any key \d+>$/;
const ANY_OF_TYPE = /^<any (string|number|boolean|array|object)>$/;

function typeOf(value: Json): string {
  if (typeof value !== 'string') return value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;
  if (value === ANYTHING || NON_JSON.some((standIn) => standIn === value)) return value;
  return ANY_OF_TYPE.exec(value)?.[1] ?? 'string';
}

function matchesText(pattern: string, text: string): boolean {
  const [first = '', ...others] = pattern.split(ANY_TEXT);
  const last = others.pop();
  if (last === undefined || !text.startsWith(first)) return false;
  let position = first.length;
  for (const part of others) {
    const found = text.indexOf(part, position);
    if (found < 0) return false;
    position = found + part.length;
  }
  return text.length - last.length >= position && text.endsWith(last);
}

/** The keys that each has and the other lacks, in order. */
const ownKeys = (one: Fields, other: Fields): string[] => Object.keys(one).filter((key) => !Object.hasOwn(other, key));

function matchesFields(pattern: Fields, fields: Fields): boolean {
  const [open, others] = [ownKeys(pattern, fields), ownKeys(fields, pattern)];
  if (open.length !== others.length || !open.every((key) => ANY_KEY.test(key))) return false;
  return Object.entries(pattern).every(([key, part]) =>
    matches(part, fields[others[open.indexOf(key)] ?? key] as Json),
  );
}

export function matches(pattern: Json, value: Json): boolean {
  if (pattern === value || pattern === ANYTHING) return true;
  if (typeOf(pattern) !== typeOf(value)) return false;
  if (typeof pattern === 'string') return ANY_OF_TYPE.test(pattern) || matchesText(pattern, value as string);
  if (Array.isArray(pattern) && Array.isArray(value))
    return pattern.length === value.length && pattern.every((part, index) => matches(part, value[index] as Json));
  return isRecord(pattern) && isRecord(value) && matchesFields(pattern, value);
}

function widenWords(pattern: string, text: string): string {
  const [ours, theirs] = [pattern, text].map((each) => each.split(/([\s/]+)/)) as [string[], string[]];
  if (ours.length === theirs.length)
    return ours
      .map((word, index) => (word === theirs[index] ? word : ANY_TEXT))
      .join('')
      .replace(/<any>([\s/]*<any>)+/g, ANY_TEXT);
  const shortest = Math.min(ours.length, theirs.length);
  let head = 0;
  let tail = 0;
  while (head < shortest && ours[head] === theirs[head]) head++;
  while (head + tail < shortest && ours.at(-1 - tail) === theirs.at(-1 - tail)) tail++;
  return [...ours.slice(0, head), ANY_TEXT, ...ours.slice(ours.length - tail)].join('');
}

/** Where the two have as many keys but not the same, those are generated ids. */
function widenFields(pattern: Fields, fields: Fields, grain: Grain): Json {
  const [open, others] = [ownKeys(pattern, fields), ownKeys(fields, pattern)];
  if (open.length !== others.length) return '<any object>';
  const widened = Object.entries(pattern).map(([key, part]) => {
    const index = open.indexOf(key);
    return [index < 0 ? key : `<any key ${index + 1}>`, widen(part, fields[others[index] ?? key] as Json, grain)];
  });
  return Object.fromEntries(widened);
}

/** Gives the narrowest pattern that matches all that `pattern` does, and `value` too. */
export function widen(pattern: Json, value: Json, grain: Grain): Json {
  if (matches(pattern, value)) return pattern;
  const type = typeOf(pattern);
  if (type !== typeOf(value)) return ANYTHING;
  if (type === 'string' && grain === 'words') return widenWords(pattern as string, value as string);
  if (Array.isArray(pattern) && Array.isArray(value) && pattern.length === value.length)
    return pattern.map((part, index) => widen(part, value[index] as Json, grain));
  return isRecord(pattern) && isRecord(value) ? widenFields(pattern, value, grain) : `<any ${type}>`;
}

export const hasMarker = (pattern: Json): boolean => JSON.stringify(pattern).includes('<any');

export interface Mismatch {
  /** Such as `fields.items.0.price`. */
  readonly path: string;
  readonly expected: Json | undefined;
  readonly actual: Json | undefined;
}

/** The smallest parts in which a value departs from a pattern. */
export function mismatches(expected: Json | undefined, actual: Json | undefined, path = ''): Mismatch[] {
  if (expected !== undefined && actual !== undefined && matches(expected, actual)) return [];
  const haveParts = typeof expected === 'object' && typeof actual === 'object' && typeOf(expected) === typeOf(actual);
  if (!haveParts) return [{ path, expected, actual }];
  const [ours, theirs] = [expected, actual] as [Fields, Fields];
  const partOf = (fields: Fields, key: string): Json | undefined =>
    Object.hasOwn(fields, key) ? fields[key] : undefined;
  return Object.keys({ ...ours, ...theirs }).flatMap((key) =>
    mismatches(partOf(ours, key), partOf(theirs, key), path ? `${path}.${key}` : key),
  );
}
