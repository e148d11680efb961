import { defineProperty, descriptorOf, getPrototypeOf, read, write } from './reflect.js';
import { type LiveChannel, state } from './state.js';
import { type Dictionary, isFunction } from './values.js';
import { wrapInPlace } from './wrapper.js';

/**
 * Our accessor on one property, shared by every path that passes through it.
 * Calling it joins a channel that is watched, and drops one that is not.
 */
export type Slot = (channel: LiveChannel, isTarget: boolean) => void;
type OnAssign = (channel: LiveChannel) => void;

const slotOfGetter = new WeakMap<object, Slot>();

const createSlot = (
  object: Dictionary,
  key: PropertyKey,
  own: PropertyDescriptor | undefined,
  onAssign: OnAssign,
): Slot | false => {
  /** For each channel, whether its path ends here. */
  const watchers = new Map<LiveChannel, boolean>();
  /** Holds the property as the site made it. */
  const shadow: Dictionary = { __proto__: null };
  let actual: unknown;
  let shown: unknown;
  /** A plain value changes only through our setter, so reading it needs no look-up. */
  let isPlain: boolean | undefined;

  // Inherited members are read live: a later patch on the prototype, or an element's id, shows through.
  const source = (): object => (!(key in shadow) && getPrototypeOf(object)) || shadow;

  function get(this: unknown): unknown {
    if (isPlain) return shown;
    isPlain = descriptorOf(shadow, key)?.writable;
    const value = read(source(), key, this);
    if (value !== actual) {
      actual = shown = value;
      for (const [channel, isTarget] of watchers)
        if (isTarget && isFunction(shown)) shown = wrapInPlace(channel, shown);
    }
    return shown;
  }

  function set(this: object | undefined, value: unknown): void {
    // WebKit gives no `this` for an assignment to a bare global name.
    const receiver = this ?? object;
    // This first write serves the site's own setters, and objects that inherit from ours.
    if (!write(source(), key, value, receiver) && descriptorOf(receiver, key)) {
      write(shadow, key, value);
      if (!own) defineProperty(object, key, { enumerable: true });
    }
    for (const [channel] of watchers) onAssign(channel);
  }

  const slot: Slot = (channel, isTarget) => {
    actual = shown = isPlain = undefined;
    if (state.watched.has(channel)) watchers.set(channel, isTarget);
    else watchers.delete(channel);
    if (watchers.size) return;
    if (key in shadow) defineProperty(object, key, descriptorOf(shadow, key) as PropertyDescriptor);
    else delete object[key];
  };

  if (own) defineProperty(shadow, key, own);
  slotOfGetter.set(get, slot);
  return defineProperty(object, key, { get, set, configurable: true }) && slot;
};

/** Gives false where the property cannot become an accessor. */
export const slotAt = (object: Dictionary, key: PropertyKey, onAssign: OnAssign): Slot | false => {
  const own = descriptorOf(object, key);
  return slotOfGetter.get(own?.get as object) ?? (own?.writable !== false && createSlot(object, key, own, onAssign));
};
