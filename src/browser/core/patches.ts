// When a library patches over a hooked function we wrap its patch too, so one call can pass two of our wrappers.
// The lower one then stands back, and the hooks run once.
import { callHooked } from './dispatch.js';
import type { LiveChannel, Perform } from './state.js';
import { type Callable, isAwaitable } from './values.js';

export const callAmongPatches = (
  channel: LiveChannel,
  fn: Callable,
  self: unknown,
  args: unknown[],
  perform: Perform,
  isNew: boolean | undefined,
  wrapper: Callable | undefined,
): unknown => {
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
  const isNested = outer && outer !== wrapper;
  if (isNested) channel.findTop?.(channel);
  const isBelowPatch = isNested && channel.onTop && channel.onTop !== wrapper;
  return isBelowPatch ? enter(fn, self, args) : callHooked(channel, fn, self, args, enter, isNew);
};
