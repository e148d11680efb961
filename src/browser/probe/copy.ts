import type { Json, NON_JSON } from '../../shared/probe.js';
import { stringify } from './natives.js';

const MAX_DEPTH = 20;

const standIn = (text: (typeof NON_JSON)[number]): Json => text;

export const isArguments = (value: unknown): value is IArguments =>
  Object.prototype.toString.call(value) === '[object Arguments]';

function copyObject(value: object, above: unknown[]): Json {
  const copyOfPart = (part: unknown): Json => copyOf(part, [...above, value]);
  if (value instanceof EventTarget) return standIn('<element>');
  if (value instanceof Error) return `${value.name}: ${value.message}`;
  if (value instanceof Date) return value.toJSON();
  if (Array.isArray(value) || isArguments(value)) return Array.from(value, copyOfPart);
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, copyOfPart(part)]));
}

/** Unlike `JSON.stringify`, this keeps a field that has become `undefined` or `NaN` in sight. */
export function copyOf(value: unknown, above: unknown[] = []): Json {
  if (value === undefined) return standIn('<undefined>');
  if (typeof value === 'function') return standIn('<function>');
  if (typeof value === 'number' && !Number.isFinite(value))
    return standIn(Number.isNaN(value) ? '<NaN>' : '<Infinity>');
  if (typeof value === 'bigint' || typeof value === 'symbol') return String(value);
  if (typeof value !== 'object' || value === null) return value as Json;
  try {
    return above.length > MAX_DEPTH || above.includes(value) ? standIn('<unreadable>') : copyObject(value, above);
  } catch {
    return standIn('<unreadable>');
  }
}

export function textOf(thrown: unknown): string {
  const copy = copyOf(thrown);
  return typeof copy === 'string' ? copy : stringify(copy);
}
