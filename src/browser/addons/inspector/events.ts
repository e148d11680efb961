// Events as handlers get them: the browser's own, or in the wrapping of React, jQuery and their like.
import { type Dictionary, isFunction, isObject } from '../../core/values.js';
import { readSafely } from '../kit/serialise.js';

/** A window of another origin, or a revoked proxy, throws at any question. */
export const isEvent = (value: unknown): value is Dictionary =>
  isObject(value) &&
  ['preventDefault', 'stopPropagation'].every((key) => isFunction(readSafely(value, key))) &&
  readSafely(value, 'type') !== '[unreadable]' &&
  'target' in value;

export const isWrappedEvent = (value: unknown): value is Dictionary => isEvent(value) && !(value instanceof Event);

/** As the copy of a browser's own event has it. */
export function summaryOfEvent(event: Dictionary): string {
  const inner = event.nativeEvent ?? event.originalEvent;
  return `[${inner instanceof Event ? inner.constructor.name : 'Event'} ${event.type}]`;
}
