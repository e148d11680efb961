import { isBuiltIn } from './built-ins.js';
import { defineProperty, deleteProperty, descriptorOf, getPrototypeOf, read, write } from './reflect.js';
import { type LiveChannel, state } from './state.js';
import { type Callable, type Dictionary, isFunction } from './values.js';
import { runsHooksOf, wrapInPlace } from './wrapper.js';

/**
 * Our accessor on one property, shared by every path that passes through it.
 * Calling it joins a channel that is watched, and drops one that is not.
 */
export type Slot = (channel: LiveChannel, isTarget: boolean) => void;
type OnAssign = (channel: LiveChannel) => void;

const slotOfGetter = new WeakMap<object, Slot>();

const isEventHandler = (object: object, key: PropertyKey): boolean =>
  object instanceof EventTarget && /^on/.test(String(key));

/** A placeholder becomes a property as if it were new: enumerable, and the last of its object's keys. */
const takePlaceInOrder = (object: object, key: PropertyKey): void => {
  const accessor = descriptorOf(object, key);
  deleteProperty(object, key);
  defineProperty(object, key, { ...accessor, enumerable: true });
};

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

  function wrapFor(channel: LiveChannel, fn: Callable): Callable {
    if (fn.name === key && isBuiltIn(fn)) channel.isBuiltIn = true;
    // What is assigned over a built-in calls down to our wrapper of it. A patch on the prototype does not.
    else if (channel.isBuiltIn && key in shadow && !runsHooksOf(channel, fn)) return fn;
    return wrapInPlace(channel, fn);
  }

  function get(this: unknown): unknown {
    if (isPlain) return shown;
    isPlain = descriptorOf(shadow, key)?.writable;
    const value = read(source(), key, this);
    if (value !== actual) {
      actual = shown = value;
      for (const [channel, isTarget] of watchers) if (isTarget && isFunction(shown)) shown = wrapFor(channel, shown);
      // The browser calls an event handler such as `onload` without reading the property.
      if (shown !== value && !isPlain && isEventHandler(object, key)) write(source(), key, shown, object);
    }
    return shown;
  }

  function set(this: object | undefined, value: unknown): void {
    // WebKit gives no `this` for an assignment to a bare global name.
    const receiver = this ?? object;
    // This first write serves the site's own setters, and objects that inherit from ours.
    if (!write(source(), key, value, receiver) && descriptorOf(receiver, key)) {
      if (!(key in shadow)) takePlaceInOrder(object, key);
      write(shadow, key, value);
    }
    for (const [channel] of watchers) onAssign(channel);
  }

  const slot: Slot = (channel, isTarget) => {
    const isWatched = state.watched.has(channel);
    if (!isWatched && channel.isWrapperInUse && isPlain) shadow[key] = shown;
    actual = shown = isPlain = undefined;
    if (isWatched) watchers.set(channel, isTarget);
    else watchers.delete(channel);
    if (watchers.size) return;
    if (key in shadow) defineProperty(object, key, descriptorOf(shadow, key) as PropertyDescriptor);
    else deleteProperty(object, key);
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
