// Sends to Google's tag, for a site that has GA4 and no container.
import { isFunction, isObject } from '../../core/values.js';
import type { Fields } from '../vendor-kit/types.js';
import type { DataLayer } from './data-layer.js';

/** The length to which a container prunes the data layer. */
const PRUNED_LENGTH = 300;
/** Google Ads and Floodlight, whose tags have no use for the site's state. */
const ADVERTISING_ID = /^(AW|DC)-/;

export interface GtagMode {
  send(fields: Fields, onDone: () => void): void;
  /** An event that comes ahead of the site's `gtag('config')` is never sent. */
  isConfigured(): boolean;
}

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

export function gtagMode(layer: DataLayer): GtagMode {
  /** It goes with each of our events too, for the sake of a tag that is configured later. */
  const state: Fields = {};
  /** Kept here, since the array is pruned. */
  const configured = new Set<string>();

  function isConfigured(): boolean {
    const entries = layer.entries();
    const has = (prefix: string): boolean => layer.containerIds().some((id) => id.startsWith(prefix));
    for (const entry of entries) if (isObject(entry) && entry[0] === 'config') configured.add(String(entry[1]));
    // It may have been pruned before we looked, and a container configures its own tag without a push.
    return configured.size > 0 || (has('G-') && (has('GTM-') || entries.length >= PRUNED_LENGTH));
  }

  /** `set` brings only Google's own fields to a hit, such as `user_id`. An update brings the rest, and is no page view. */
  function sendState(fields: Fields): void {
    Object.assign(state, withoutFunctions(fields));
    layer.push(toArguments('set', withoutFunctions(fields)));
    for (const id of configured) {
      if (!ADVERTISING_ID.test(id))
        layer.push(toArguments('config', id, withoutFunctions({ ...fields, update: true })));
    }
  }

  return {
    isConfigured,
    send({ event, ...fields }, onDone) {
      if (!event) return sendState(fields);
      const parameters = withoutFunctions({ ...state, ...fields }) as Fields;
      layer.push(toArguments('event', event, { ...parameters, event_callback: onDone }));
    },
  };
}
