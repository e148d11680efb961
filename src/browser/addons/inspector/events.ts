// Events as handlers get them: the browser's own, or in the wrapping of React, jQuery and their like.
import { type Dictionary, isFunction, isObject } from '../../core/values.js';
import { readSafely } from '../kit/serialise.js';

/** Nothing may be read of one: Next.js gives a page promises that log an error for each key that is asked of them. */
export function isPromise(value: unknown): boolean {
  try {
    return value instanceof Promise;
  } catch {
    return false; // It is a revoked proxy.
  }
}

/** A window of another origin, or a revoked proxy, throws at any question. */
export const isEvent = (value: unknown): value is Dictionary =>
  isObject(value) &&
  !isPromise(value) &&
  ['preventDefault', 'stopPropagation'].every((key) => isFunction(readSafely(value, key))) &&
  readSafely(value, 'type') !== '[unreadable]' &&
  'target' in value;

export const isWrappedEvent = (value: unknown): value is Dictionary => isEvent(value) && !(value instanceof Event);

/** As the copy of a browser's own event has it. */
export function summaryOfEvent(event: Dictionary): string {
  const inner = event.nativeEvent ?? event.originalEvent;
  return `[${inner instanceof Event ? inner.constructor.name : 'Event'} ${event.type}]`;
}
