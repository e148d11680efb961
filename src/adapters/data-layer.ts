// GTM merges every push into one model, so an event's fields must be taken out again after it.
import type { Untyped } from '../addon-kit/types.js';
import type { Fields } from './types.js';

export const GTM_TIMEOUT_MS = 1500;

/** gtag takes a real `arguments` object. An array means something else to it. */
export function gtagCommand(..._words: unknown[]): IArguments {
  // biome-ignore lint/complexity/noArguments: see above
  return arguments;
}

/** The event, a push that clears its fields, and one that brings back any state which they hid. */
export const eventPushes = (layer: Untyped[], message: Fields, keep: string[] = []): Fields[] => {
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
