// Tells the browser's own functions and objects from the site's.
import { type Callable, isFunction, page } from './values.js';

/** A bound function and a proxy hide their source too, but not under their own name. */
export const isBuiltIn = (value: unknown): boolean =>
  isFunction(value) &&
  !!value.name &&
  /^function (\w+)\(\) \{\s+\[native /.exec(value.toString?.())?.[1] === value.name;

/** Sites test the browser's objects for features with `in`, where a placeholder would say yes. */
export const mayHavePlaceholder = (object: object): boolean =>
  object === page || (/ (Object|Array|\w*Function)\]/.test({}.toString.call(object)) && !isBuiltIn(object));

/** Nobody but the caller can hold the promise that such a function returns. */
export const makesFreshPromises = (fn: Callable | undefined): boolean =>
  (fn as { [Symbol.toStringTag]?: string } | undefined)?.[Symbol.toStringTag] === 'AsyncFunction' || isBuiltIn(fn);
