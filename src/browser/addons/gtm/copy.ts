// Makes the copy of a message that goes to the data layer.
import { isFunction } from '../../core/values.js';
import type { Redaction } from '../kit/redaction.js';
import { warnOnce } from '../kit/say-once.js';
import { type Limits, serialise } from '../kit/serialise.js';

/** Well above all that GA4 takes. There is no limit on time, since a slow phone must send what a fast one does. */
const LIMITS: Limits = { depth: 10, members: 1000, text: 10_000, size: 2_000_000, milliseconds: Infinity };

/** GTM's click variables read this one as an element, and its tags may call a function. */
const passesAsItIs = (value: unknown, path: string): boolean =>
  isFunction(value) || (path === 'gtm.element' && value instanceof Element);

export function copyForGtm(message: unknown, redaction: Redaction): unknown {
  const cutFields = new Map<string | undefined, string>();
  const onCut = (path: string): void => {
    const [field] = path.split('.');
    if (!cutFields.has(field)) cutFields.set(field, path);
  };
  const copy = serialise(message, { redaction, limits: LIMITS, keeps: passesAsItIs, onCut });
  for (const path of cutFields.values()) {
    warnOnce(
      `${path ? `The field "${path}"` : 'A message'} was cut on its way to GTM. Send less: the limits are ${LIMITS.members} members, ${LIMITS.depth} levels, ${LIMITS.text} characters a string and ${LIMITS.size} in all.`,
    );
  }
  return copy;
}
