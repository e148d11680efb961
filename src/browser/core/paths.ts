import type { LiveChannel } from './live-channel.js';
import { report } from './report.js';
import { slotAt } from './slots.js';
import type { Untyped } from './types.js';
import { getPrototypeOf, isFunction, isObject, page, write } from './values.js';
import { wrapInPlace } from './wrapper.js';

const storagePrototype = page.Storage?.prototype;

/** A property defined on `localStorage` becomes a stored item, so it gets a prototype of its own to carry ours. */
const carrierOf = (object: object): object => {
  // biome-ignore lint/suspicious/noPrototypeBuiltins: this one does inherit from Object
  if (!storagePrototype?.isPrototypeOf(object)) return object;
  if (getPrototypeOf(object) === storagePrototype) Object.setPrototypeOf(object, { __proto__: storagePrototype });
  return getPrototypeOf(object) as object;
};

/** A function declaration leaves a property that can be assigned, but not watched. Throws if it is read-only. */
const assignProxy = (channel: LiveChannel, object: Untyped, key: PropertyKey): void => {
  const fn = object[key];
  const proxy = wrapInPlace(channel, fn);
  if (proxy === fn) return;
  object[key] = proxy;
  channel.undo = () => object[key] === proxy && write(object, key, fn);
};

/** Watches each step to the target, as far as the objects exist; without hooks, lets go of them. Safe to repeat. */
export const followPath = (channel: LiveChannel, isRescan?: boolean): void => {
  let object: Untyped = channel.root;
  let stepsLeft = channel.route.length;
  try {
    for (const key of channel.route) {
      if (!isObject(object as unknown)) return;
      if (object === Object.prototype) throw object;
      const isTarget = !--stepsLeft;
      const slot = slotAt(carrierOf(object), key, followPath);
      if (slot) slot(channel, isTarget);
      else if (isTarget && isFunction(object[key])) {
        if (channel.byId.size) assignProxy(channel, object, key);
        else channel.undo?.();
      }
      // Reading a target is what wraps it. An absent global is slow to read, and its slot has missed nothing.
      if (isTarget && isRescan && object === page) return;
      object = object[key];
    }
  } catch {
    if (!channel.blocked) report(`"${channel.name}" is read-only. Hook its caller.`);
    channel.blocked = true;
  }
};
