import { beginCall, runActions } from './dispatch.js';
import type { LiveChannel } from './live-channel.js';
import { isAwaitable } from './promises.js';
import type { AnyFunction, Untyped } from './types.js';
import { apply, read, remember } from './values.js';

/** The channels that a proxy runs, outermost first: one function can be a target under several names. */
export const channelsOfProxy = new WeakMap<AnyFunction, LiveChannel[]>();
export const channelOfOriginal = new WeakMap<AnyFunction, LiveChannel>();

const callHooked = (
  channel: LiveChannel,
  fn: AnyFunction,
  self: unknown,
  args: unknown[],
  isNew?: boolean,
): Untyped => {
  const actions = beginCall(channel);
  const result = (channel.detour ?? apply)(fn, self, args);
  return runActions(channel, actions, isNew ? result : self, result, args);
};

/** A proxy keeps what a plain wrapper loses: name, length, live statics, prototype, and whether `new` works. */
const createProxy = (channel: LiveChannel, original: AnyFunction): AnyFunction => {
  // When a library patches over us we wrap its patch too, so one call can pass two of our proxies.
  // The lower one then stands back, and the hooks run once.
  const callAmongPatches: typeof callHooked = (channel, fn, self, args, isNew) => {
    const outer = channel.inside;
    const enter = (...given: unknown[]): unknown => {
      let result: unknown;
      channel.inside = channel.lastEntered = proxy;
      try {
        result = apply(fn, self, given);
        return result;
      } finally {
        // An async patch has yet to pass its call down, so we count as inside it from now on.
        if (!(channel.lastEntered === channel.onTop && isAwaitable(result))) channel.inside = outer;
      }
    };
    return outer && outer !== proxy && (channel.onTop ?? proxy) !== proxy
      ? enter(...args)
      : callHooked(channel, enter, self, args, isNew);
  };

  const call = (fn: AnyFunction, self: unknown, args: unknown[], isNew?: boolean): Untyped =>
    (channel.replaced ? callAmongPatches : callHooked)(channel, fn, self, args, isNew);

  const proxy: AnyFunction = new Proxy(original, {
    apply: call,
    // A class's body knows itself by its inner name. Any other function knows the name that we took over.
    construct: (fn, args, newTarget) =>
      call(
        (...given) =>
          Reflect.construct(fn, given, newTarget === proxy && /^class/.test(fn as Untyped) ? fn : newTarget),
        undefined,
        args,
        true,
      ),
    get(fn, key, receiver) {
      const self = receiver === proxy ? fn : receiver;
      const value = read(fn, key, self);
      return value === Function.toString ? value.bind(self) : value;
    },
  });
  channelsOfProxy.set(proxy, [channel, ...(channelsOfProxy.get(original) ?? [])]);
  channelOfOriginal.set(original, channel);
  channel.replaced = channel.fn;
  return proxy;
};

/** Gives the same proxy for the same function, and never wraps what already runs the channel's hooks. */
export const wrap = (channel: LiveChannel, fn: AnyFunction): AnyFunction => {
  channel.fn = channelsOfProxy.get(fn)?.includes(channel)
    ? fn
    : remember(channel.proxies, fn, () => createProxy(channel, fn));
  return channel.fn;
};

export const wrapInPlace = (channel: LiveChannel, fn: AnyFunction): AnyFunction => {
  channel.onTop = wrap(channel, fn);
  return channel.onTop;
};
