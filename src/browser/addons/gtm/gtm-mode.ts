// Sends to a GTM container with plain pushes, as Google's docs teach.
import type { Fields } from '../vendor-kit/types.js';
import { containerIds, push } from './data-layer.js';

/** Items would merge by index with those of an earlier event, so this field replaces what was there. */
export const REPLACING_KEY = 'ecommerce';

/**
 * Gives the object to push for an event. Every reader calls it back, and `onDone` follows once no container is left.
 * No `eventTimeout` goes with it: that would call back while a slow tag has yet to read its fields.
 */
export function messageFor(fields: Fields, onDone: () => void): Fields {
  const answered = new Set<unknown>();
  function eventCallback(readerId?: string): void {
    answered.add(readerId);
    if (!readerId || containerIds().every((id) => answered.has(id))) onDone();
  }
  return { ...fields, eventCallback };
}

export function pushPlainly(fields: Fields, onDone: () => void): void {
  if (REPLACING_KEY in fields) push({ [REPLACING_KEY]: null });
  push(messageFor(fields, onDone));
}
