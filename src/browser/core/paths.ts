import { mayHavePlaceholder } from './built-ins.js';
import { getPrototypeOf, write } from './reflect.js';
import { report } from './report.js';
import type { Obstacle } from './seam.js';
import { slotAt } from './slots.js';
import { type LiveChannel, state } from './state.js';
import { type Dictionary, isFunction, isObject, page } from './values.js';
import { wrapInPlace } from './wrapper.js';

const storagePrototype = page.Storage?.prototype;

/** A property defined on `localStorage` becomes a stored item, so it gets a prototype of its own to carry ours. */
const carrierOf = (object: Dictionary): Dictionary => {
  // biome-ignore lint/suspicious/noPrototypeBuiltins: this one does inherit from Object
  if (!storagePrototype?.isPrototypeOf(object)) return object;
  if (getPrototypeOf(object) === storagePrototype) Object.setPrototypeOf(object, { __proto__: storagePrototype });
  return getPrototypeOf(object) as Dictionary;
};

/** For a property that is not watched, such as that of a function declaration. Says whether that worked. */
const assignWrapper = (channel: LiveChannel, object: Dictionary, key: PropertyKey): boolean => {
  const fn = object[key];
  if (!isFunction(fn)) return true;
  const wrapper = wrapInPlace(channel, fn);
  if (wrapper === fn) return true;
  channel.undo = () => !channel.isWrapperInUse && object[key] === wrapper && write(object, key, fn);
  return write(object, key, wrapper);
};

const mayWatch = ({ handling }: LiveChannel, object: Dictionary, key: PropertyKey): boolean =>
  handling !== 'passive' && (key in object || (!handling && mayHavePlaceholder(object)));

const walkPath = (channel: LiveChannel): Obstacle | undefined => {
  if (channel.handling === 'unsafe') return 'unsafe';
  let object: unknown = channel.root;
  let stepsLeft = channel.route.length;
  for (const key of channel.route) {
    if (!isObject(object)) return;
    if (object === Object.prototype) return 'read-only';
    const isTarget = !--stepsLeft;
    const slot = mayWatch(channel, object, key) && slotAt(carrierOf(object), key, followPath);
    if (slot) slot(channel, isTarget);
    else if (!state.watched.has(channel)) channel.undo?.();
    else if (isTarget && !assignWrapper(channel, object, key)) return 'read-only';
    // Reading a target is what wraps it.
    object = object[key];
  }
};

/** Watches each step to the target, as far as the objects exist, or lets go of them. Safe to repeat. */
export const followPath = (channel: LiveChannel): void => {
  const before = channel.obstacle;
  try {
    channel.obstacle = walkPath(channel);
  } catch {
    // Many getters throw until their object is ready, so we look again, and leave the telling to `explain`.
    channel.obstacle = 'throws';
  }
  if (channel.obstacle === 'read-only' && before !== 'read-only')
    report(`"${channel.name}" is read-only. Hook its caller.`);
};
