import type { AnyFunction } from './types.js';
import { apply, isFunction } from './values.js';

/** Anything but a function comes back as it is, so that `addAction` can name it in its report. */
export const bindArgsAtEnd = (fn: AnyFunction, extras: readonly unknown[] = []): AnyFunction => {
  function bound(this: unknown, ...args: unknown[]): unknown {
    return apply(fn, this, args.concat(extras));
  }
  // Lets a hook be found by the callback that its author knows.
  bound.unbound = fn;
  return isFunction(fn) ? bound : fn;
};
