// Copies any value into plain data that is safe to keep and to send. It never throws.
import { type Dictionary, isFunction, isObject } from '../../core/values.js';
import { isSecret, type Redaction } from './redaction.js';

export interface Limits {
  readonly depth: number;
  /** In one object or list. */
  readonly members: number;
  /** The length of one string. */
  readonly text: number;
  /** Roughly, in characters of JSON. */
  readonly size: number;
  readonly milliseconds: number;
}

export interface CopyOptions {
  readonly redaction?: Redaction;
  readonly limits?: Limits;
  /** Says whether a value passes as it is. `path` is its keys, with dots between. */
  keeps?(value: unknown, path: string): boolean;
  /** Hears of each place where a limit has cost something. */
  onCut?(path: string): void;
}

export const USUAL_LIMITS: Limits = { depth: 6, members: 200, text: 4000, size: 64_000, milliseconds: 50 };

const MAX_KEY = 255;
/** What a value counts toward the size, beside its text. */
const VALUE_SIZE = 8;
const LISTS = ['Array', 'Arguments', 'Set'];
const SELF_DESCRIBING = ['Date', 'RegExp', 'URL'];

type Member = [key: unknown, value: unknown];

/** A slice would keep the whole string alive, so this makes a new one. */
const cut = (text: string, length: number): string =>
  text.length > length ? [...text.slice(0, length - 1), '…'].join('') : text;

/** A serialised value as text. */
export const textOf = (copy: unknown, length = USUAL_LIMITS.text): string =>
  cut(typeof copy === 'object' ? JSON.stringify(copy) : String(copy), length);

function attempt(read: () => unknown): unknown {
  try {
    return read();
  } catch {
    return '[unreadable]';
  }
}

/** jQuery's objects are known by what they inherit, so that data with a field called `jquery` is not taken for one. */
function kindOf(value: Dictionary): string {
  const inherited: Dictionary | null = Object.getPrototypeOf(value);
  if (inherited?.jquery) return 'jQuery';
  const subject = (inherited?.isDefaultPrevented && value.originalEvent) || value;
  return Object.prototype.toString.call(subject).slice(8, -1);
}

/** Never reads content: no field's value, no file's bytes, no body. */
function summaryOf(value: Dictionary, kind: string): string {
  if (SELF_DESCRIBING.includes(kind)) return String((value as { toJSON?(): unknown }).toJSON?.() ?? value);
  return `[${[kind, value.id, value.type, value.name, value.status, value.url].filter(Boolean).join(' ')}]`;
}

function* propertiesOf(value: Dictionary, keys: string[]): Iterable<Member> {
  for (const key of keys) yield [key, attempt(() => value[key])];
}

function* itemsOf(list: Iterable<unknown>): Iterable<Member> {
  let index = 0;
  for (const item of list) yield [index++, item];
}

/** Gives nothing for an object that is only summed up. */
function membersOf(value: object, kind: string): Iterable<Member> | undefined {
  if (LISTS.includes(kind)) return itemsOf(value as Iterable<unknown>);
  if (kind === 'Map') return value as Iterable<Member>;
  if (kind === 'Object') return propertiesOf(value as Dictionary, Object.keys(value));
  if (kind.endsWith('Error') || kind.endsWith('Exception'))
    return propertiesOf(value as Dictionary, ['name', 'message', 'stack', ...('cause' in value ? ['cause'] : [])]);
}

export function serialise(
  root: unknown,
  { redaction = {}, limits = USUAL_LIMITS, keeps, onCut }: CopyOptions = {},
): unknown {
  const deadline = performance.now() + limits.milliseconds;
  let room = limits.size;

  function take(members: Iterable<Member>, path: string[]): Member[] {
    const taken: Member[] = [];
    for (const member of members) {
      if (taken.length === limits.members || performance.now() > deadline) {
        onCut?.(path.join('.'));
        break;
      }
      taken.push(member);
    }
    return taken;
  }

  function copyMembers(members: Member[], isList: boolean, above: object[], path: string[]): unknown {
    const named = members.map(([key, value]): [string, unknown] => [
      isList ? String(key) : textOf(isObject(key) ? copy(key, above, path) : key, MAX_KEY),
      value,
    ]);
    // A list keeps its start. An object keeps its plain fields, since those are copied before what is nested.
    const isNested = ([, value]: Member): boolean => !isList && isObject(value);
    const copies = new Map<string, unknown>();
    for (const [key, value] of [...named.filter((each) => !isNested(each)), ...named.filter(isNested)]) {
      if (room < 0) {
        onCut?.((isList ? path : [...path, key]).join('.'));
        continue;
      }
      room -= isList ? 0 : key.length;
      const isHidden = !isList && isSecret(key, value, named, redaction);
      copies.set(key, isHidden ? '[redacted]' : copy(value, above, [...path, key]));
    }
    if (isList) return [...copies.values()];
    return Object.fromEntries(named.filter(([key]) => copies.has(key)).map(([key]) => [key, copies.get(key)]));
  }

  function copyObject(value: Dictionary, above: object[], path: string[]): unknown {
    // The one thing that a window of another origin will tell.
    if (value.window === value) return '[Window]';
    if (above.includes(value)) return '[circular]';
    const kind = kindOf(value);
    const members = membersOf(value, kind);
    if (members && above.length < limits.depth)
      return copyMembers(take(members, path), LISTS.includes(kind), [...above, value], path);
    if (members) onCut?.(path.join('.'));
    return copyText(summaryOf(value, kind), path);
  }

  function copyText(text: string, path: string[]): string {
    if (text.length > limits.text) onCut?.(path.join('.'));
    room -= Math.min(text.length, limits.text);
    return cut(text, limits.text);
  }

  function copy(value: unknown, above: object[], path: string[]): unknown {
    room -= VALUE_SIZE;
    if (value == null || typeof value === 'boolean' || Number.isFinite(value)) return value;
    return attempt(() => {
      if (keeps?.(value, path.join('.'))) return value;
      if (isFunction(value)) return '[function]';
      return isObject(value) ? copyObject(value, above, path) : copyText(String(value), path);
    });
  }

  return copy(root, [], []);
}

/** For a member whose getter may throw. */
export const readSafely = (owner: unknown, key: string): unknown =>
  attempt(() => (owner as Dictionary | null | undefined)?.[key]);
