// Copies any value into plain data that is safe to keep and to send. It never throws.
import { isFunction } from './page.js';
import type { Untyped } from './types.js';

const MAX_DEPTH = 6;
const MAX_ITEMS = 200;
const MAX_KEY = 255;
export const MAX_TEXT = 4000;
const MAX_SIZE = 64_000;
const MAX_MS = 50;
/** What a value counts toward the size, beside its text. */
const VALUE_SIZE = 8;

const SENSITIVE =
  /passw|pwd|secret|authorization|cookie$|card.?(num|no$)|credit.?card|cv[vc]|^ssn|api.?key|(^|access.?|refresh.?|auth.?)token$|^response(Text|JSON)$/i;

/** A slice would keep the whole string alive, so this makes a new one. */
const cut = (text: string, length: number): string =>
  text.length > length ? [...text.slice(0, length - 1), '…'].join('') : text;

/** Never reads content: no field's value, no file's bytes, no body. */
const summaryOf = (value: Untyped, tag: string): string =>
  /Date|RegExp|URL$/.test(tag)
    ? `${value.toJSON?.() ?? value}`
    : `[${[tag, value.id, value.type, value.name, value.status, value.url].filter(Boolean).join(' ')}]`;

/** With `key`, copies that member of `root`, whose getter may throw. */
export const serialise = (root: Untyped, redact: unknown = [], key?: string, room = MAX_SIZE): Untyped => {
  const deadline = performance.now() + MAX_MS;
  const isSensitive = (name: string): boolean =>
    SENSITIVE.test(name) || [redact].flat().some((word) => name.toLowerCase().includes(`${word}`.toLowerCase()));

  const copyObject = (value: Untyped, above: unknown[]): unknown => {
    // The one thing that a window of another origin will tell.
    if (value.window === value) return '[Window]';
    if (above.includes(value)) return '[circular]';
    const tag = value.jquery ? 'jQuery' : {}.toString.call(value.originalEvent ?? value).slice(8, -1);
    const isList = /^(Array|Arguments|Set)$/.test(tag);
    const keys = isList
      ? value
      : tag === 'Map'
        ? value.keys()
        : /(Error|Exception)$/.test(tag)
          ? ['name', 'message', 'stack']
          : tag === 'Object' && Object.keys(value);
    if (!keys || above[MAX_DEPTH - 1]) return summaryOf(value, tag);

    const entries: [string, unknown][] = [];
    for (const item of keys) {
      if (entries[MAX_ITEMS - 1] || room < 0 || performance.now() > deadline) break;
      const name = isList
        ? ''
        : textOf(
            copy(() => item, [...above, value]),
            MAX_KEY,
          );
      // jQuery's serializeArray() names a field beside its value.
      const isHidden = !isList && (isSensitive(name) || (name === 'value' && isSensitive(`${value.name}`)));
      entries.push([
        name,
        isHidden
          ? '[redacted]'
          : copy(() => (isList ? item : tag === 'Map' ? value.get(item) : value[item]), [...above, value]),
      ]);
    }
    return isList ? entries.map((entry) => entry[1]) : Object.fromEntries(entries);
  };

  const copy = (read: () => Untyped, above: unknown[]): unknown => {
    room -= VALUE_SIZE;
    try {
      let value = read();
      if (value == null || value === !!value || Number.isFinite(value)) return value;
      value = isFunction(value) ? '[function]' : typeof value === 'object' ? copyObject(value, above) : String(value);
      if (typeof value === 'object') return value;
      room -= Math.min(value.length, MAX_TEXT);
      return cut(value, MAX_TEXT);
    } catch {
      return '[unreadable]';
    }
  };

  return copy(() => (key ? root[key] : root), []);
};

/** A serialised value as text. */
export const textOf = (copy: unknown, length = MAX_TEXT): string =>
  cut(typeof copy === 'object' ? JSON.stringify(copy) : String(copy), length);
