// When a library patches over a hooked function we wrap its patch too, so one call can pass two of our wrappers.
// The lower one then stands back, and the hooks run once.
import type { LiveChannel, Perform } from './state.js';
import { type Callable, isAwaitable } from './values.js';

/** Gives a `perform` which notes, while it runs, that the call is inside `wrapper`. */
export const notingEntry =
  (channel: LiveChannel, wrapper: Callable | undefined, perform: Perform): Perform =>
  (fn, self, args) => {
    const outer = channel.inside;
    let result: unknown;
    channel.inside = channel.lastEntered = wrapper;
    try {
      result = perform(fn, self, args);
      return result;
    } finally {
      // An async patch has yet to pass its call down, so we count as inside it from now on.
      if (!(channel.lastEntered === channel.onTop && isAwaitable(result))) channel.inside = outer;
    }
  };

/** For a call that may come from inside another of the channel's wrappers. */
export const isBelowPatch = (channel: LiveChannel, wrapper: Callable | undefined): boolean => {
  if (!channel.inside) return false;
  channel.findTop?.(channel);
  return !!channel.onTop && channel.onTop !== wrapper;
};
