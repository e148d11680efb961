// GTM merges every push into one model, so an event's fields must be taken out again after it.
import type { Untyped } from '../kit/types.js';
import type { Fields } from '../vendor-kit/types.js';

export const GTM_TIMEOUT_MS = 1500;

function toArguments(..._words: unknown[]): IArguments {
  // biome-ignore lint/complexity/noArguments: gtag takes a real `arguments` object, and an array means something else
  return arguments;
}

export const gtagCommand = ({ event, ...fields }: Fields, done: () => void): IArguments =>
  event ? toArguments('event', event, { ...fields, event_callback: done }) : toArguments('set', fields);

/** An event is followed by a push that clears its fields, and by one that brings back any state which they hid. */
export const gtmPushes = (layer: Untyped[], given: Fields, done: () => void, keep: string[] = []): Fields[] => {
  if (!given.event) return [given];
  const message: Fields = { ...given, eventCallback: done, eventTimeout: GTM_TIMEOUT_MS };
  const cleared: Fields = {};
  const restored: Fields = {};
  for (const key in message) {
    if (key === 'event' || keep.includes(key)) continue;
    cleared[key] = undefined;
    for (const earlier of layer) if (!earlier?.event && key in Object(earlier)) restored[key] = earlier[key];
  }
  return Object.values(restored).some((value) => value !== undefined)
    ? [message, cleared, restored]
    : [message, cleared];
};
