import { apply } from './reflect.js';
import { type Callable, isFunction } from './values.js';

/** Lets a hook be found by the callback that its author knows. */
export const unbound = new WeakMap<Callable, Callable>();

/** Anything but a function comes back as it is, so that `addAction` can name it in its report. */
export const bindArgsAtEnd = (fn: Callable, extras: readonly unknown[] = []): Callable => {
  if (!isFunction(fn)) return fn;
  function bound(this: unknown, ...args: unknown[]): unknown {
    return apply(fn, this, args.concat(extras));
  }
  unbound.set(bound, fn);
  return bound;
};
