// Sends to Google's tag, for a site that has GA4 and no container.
import { isFunction, isObject } from '../../core/values.js';
import type { Fields } from '../vendor-kit/types.js';
import { containerIds, dataLayer, isPruned, push, readerIds } from './data-layer.js';

/** Google Ads and Floodlight, whose tags have no use for the site's state. */
const ADVERTISING_ID = /^(AW|DC)-/;

function toArguments(..._words: unknown[]): IArguments {
  // biome-ignore lint/complexity/noArguments: gtag takes a real `arguments` object, and an array means something else
  return arguments;
}

/** Gives a copy. gtag would send a function as its source. */
function withoutFunctions(value: unknown): unknown {
  if (Array.isArray(value)) return value.filter((each) => !isFunction(each)).map(withoutFunctions);
  if (!isObject(value) || value instanceof Element) return value;
  const kept = Object.entries(value).filter(([, each]) => !isFunction(each));
  return Object.fromEntries(kept.map(([key, each]) => [key, withoutFunctions(each)]));
}

/** It goes with each of our events too, for the sake of a tag that is configured later. */
const state: Fields = {};
/** Kept here, since the array is pruned. */
const configured = new Set<string>();

/** An event that comes ahead of the site's `gtag('config')` is never sent. */
export function isConfigured(): boolean {
  for (const entry of dataLayer()) if (isObject(entry) && entry[0] === 'config') configured.add(String(entry[1]));
  // It may have been pruned before we looked, and a container configures its own tag without a push.
  const hasGa4 = readerIds().some((id) => id.startsWith('G-'));
  return configured.size > 0 || (hasGa4 && (containerIds().length > 0 || isPruned()));
}

/** `set` brings only Google's own fields to a hit, such as `user_id`. An update brings the rest, and is no page view. */
function sendState(fields: Fields): void {
  Object.assign(state, withoutFunctions(fields));
  push(toArguments('set', withoutFunctions(fields)));
  for (const id of configured) {
    if (!ADVERTISING_ID.test(id)) push(toArguments('config', id, withoutFunctions({ ...fields, update: true })));
  }
}

export function sendToGtag({ event, ...fields }: Fields, onDone: () => void): void {
  if (!event) sendState(fields);
  else
    push(
      toArguments('event', event, { ...(withoutFunctions({ ...state, ...fields }) as Fields), event_callback: onDone }),
    );
}
