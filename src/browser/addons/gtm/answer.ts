// A link may wait for our promise or for its own callback, so both come even when GTM, or our add-on, is blocked.
import { report } from '../../core/report.js';
import { isFunction } from '../../core/values.js';
import type { Fields } from '../vendor-kit/types.js';

const TIMEOUT_MS = 1500;

/** `send` gets the message without what asks for an answer, and calls `onDone` when it has one. */
export function answerInTime(
  { eventCallback, event_callback, eventTimeout, ...fields }: Fields,
  send: (fields: Fields, onDone: () => void) => void,
): Promise<void> {
  const answered = new Promise<void>((resolve) => {
    send(fields, () => resolve());
    setTimeout(resolve, Math.min(TIMEOUT_MS, Number(eventTimeout) || TIMEOUT_MS));
  });
  for (const callback of [eventCallback, event_callback].filter(isFunction))
    answered.then(callback).catch((error) => report(`The callback of "${fields.event}" failed. Mend it:`, error));
  return answered;
}
