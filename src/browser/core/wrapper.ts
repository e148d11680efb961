import { apply, construct, descriptorOf, read } from './reflect.js';
import type { LiveChannel, Perform } from './state.js';
import { trapFor } from './trap.js';
import { type Callable, page, remember } from './values.js';

/** The channels that a function runs, outermost first: one function can be a target under several names. */
export const channelsOfWrapper = new WeakMap<Callable, LiveChannel[]>();
export const channelOfOriginal = new WeakMap<Callable, LiveChannel>();

/** Notes that calls of `wrapper` run the channel's hooks, and then those of `original`. */
export const adopt = (channel: LiveChannel, wrapper: Callable, original: Callable): void => {
  channelsOfWrapper.set(wrapper, [channel, ...(channelsOfWrapper.get(original) ?? [])]);
  channel.hasSeveral = !!channel.fn;
  channel.fn = wrapper;
};

/** A class knows itself by its inner name, but a custom element must be made as the class that it was defined with. */
const isKnownAsItself = (fn: Callable): boolean =>
  /^class/.test(String(fn)) &&
  !(page.HTMLElement && fn.prototype instanceof HTMLElement && !customElements.getName?.(fn as never));

/** A proxy keeps what a plain function would lose: name, length, live statics, prototype, and whether `new` works. */
const createWrapper = (channel: LiveChannel, original: Callable): Callable => {
  const handler: ProxyHandler<Callable> = {
    construct(fn, args, given) {
      // A bound constructor has no prototype of its own, and finds its target's only when it is the new target itself.
      const newTarget = given === wrapper && (!descriptorOf(fn, 'prototype') || isKnownAsItself(fn)) ? fn : given;
      const perform: Perform = (_fn, _self, passed) => construct(fn, passed, newTarget);
      return trapFor(channel, wrapper, perform, true)(fn, undefined, args) as object;
    },
    get(fn, key, receiver) {
      const self = receiver === wrapper ? fn : receiver;
      const value = read(fn, key, self);
      return value === Function.toString ? value.bind(self) : value;
    },
  };
  const wrapper = new Proxy(original, handler);
  handler.apply = trapFor(channel, wrapper, apply);
  adopt(channel, wrapper, original);
  channelOfOriginal.set(original, channel);
  return wrapper;
};

export const runsHooksOf = (channel: LiveChannel, fn: Callable): boolean | undefined =>
  channelsOfWrapper.get(fn)?.includes(channel);

/** Gives the same wrapper for the same function, and never wraps what already runs the channel's hooks. */
export const wrap = (channel: LiveChannel, fn: Callable): Callable => {
  channel.fn = runsHooksOf(channel, fn) ? fn : remember(channel.wrappers, fn, () => createWrapper(channel, fn));
  return channel.fn;
};

export const wrapInPlace = (channel: LiveChannel, fn: Callable): Callable => {
  channel.onTop = wrap(channel, fn);
  return channel.onTop;
};

/** For one call of a function that the build has hooked from the inside. Nobody else sees the result. */
export const wrapBody = (channel: LiveChannel, body: Callable, isNew: boolean): Callable =>
  function (this: unknown, ...args) {
    return trapFor(channel, channel.shell, apply, isNew)(body, this, args);
  };
