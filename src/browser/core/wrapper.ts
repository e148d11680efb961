import { callHooked } from './dispatch.js';
import { apply, construct, read } from './reflect.js';
import type { LiveChannel, Perform } from './state.js';
import { type Callable, isAwaitable, remember } from './values.js';

/** The channels that a wrapper runs, outermost first: one function can be a target under several names. */
export const channelsOfWrapper = new WeakMap<Callable, LiveChannel[]>();
export const channelOfOriginal = new WeakMap<Callable, LiveChannel>();

/** A proxy keeps what a plain function would lose: name, length, live statics, prototype, and whether `new` works. */
const createWrapper = (channel: LiveChannel, original: Callable): Callable => {
  // When a library patches over us we wrap its patch too, so one call can pass two of our wrappers.
  // The lower one then stands back, and the hooks run once.
  const callAmongPatches: typeof callHooked = (_channel, fn, self, args, perform, isNew) => {
    const outer = channel.inside;
    const enter: Perform = (...given) => {
      let result: unknown;
      channel.inside = channel.lastEntered = wrapper;
      try {
        result = perform(...given);
        return result;
      } finally {
        // An async patch has yet to pass its call down, so we count as inside it from now on.
        if (!(channel.lastEntered === channel.onTop && isAwaitable(result))) channel.inside = outer;
      }
    };
    const isBelowPatch = outer && outer !== wrapper && channel.onTop && channel.onTop !== wrapper;
    return isBelowPatch ? enter(fn, self, args) : callHooked(channel, fn, self, args, enter, isNew);
  };

  const call = (fn: Callable, self: unknown, args: unknown[], perform: Perform = apply, isNew?: boolean): unknown =>
    (channel.hasSeveral ? callAmongPatches : callHooked)(channel, fn, self, args, perform, isNew);

  const wrapper: Callable = new Proxy(original, {
    apply: call,
    construct(fn, args, given) {
      // A class's body knows itself by its inner name. Any other function knows the name that we took over.
      const newTarget = given === wrapper && /^class/.test(String(fn)) ? fn : given;
      return call(fn, undefined, args, (_fn, _self, passed) => construct(fn, passed, newTarget), true) as object;
    },
    get(fn, key, receiver) {
      const self = receiver === wrapper ? fn : receiver;
      const value = read(fn, key, self);
      return value === Function.toString ? value.bind(self) : value;
    },
  });
  channelsOfWrapper.set(wrapper, [channel, ...(channelsOfWrapper.get(original) ?? [])]);
  channelOfOriginal.set(original, channel);
  channel.hasSeveral = !!channel.fn;
  return wrapper;
};

/** Gives the same wrapper for the same function, and never wraps what already runs the channel's hooks. */
export const wrap = (channel: LiveChannel, fn: Callable): Callable => {
  channel.fn = channelsOfWrapper.get(fn)?.includes(channel)
    ? fn
    : remember(channel.wrappers, fn, () => createWrapper(channel, fn));
  return channel.fn;
};

export const wrapInPlace = (channel: LiveChannel, fn: Callable): Callable => {
  channel.onTop = wrap(channel, fn);
  return channel.onTop;
};
