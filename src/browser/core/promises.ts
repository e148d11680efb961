import type { Untyped } from './types.js';

// A library may replace the global `Promise`, but async functions go on making the built-in kind.
const BuiltInPromise = (async (): Promise<void> => {})().constructor;

/** A promise, or one of jQuery's. Any other thenable may be a lazy query that `then` would start. */
export const isAwaitable = (value: Untyped): unknown => {
  try {
    return value instanceof BuiltInPromise || value instanceof Promise || (value?.promise && value.done && value.fail);
  } catch {
    // A revoked proxy, or a cross-origin window.
  }
};

export const settle = (
  result: Untyped,
  onValue: (value: unknown) => unknown,
  onError = (_error: unknown): void => {},
): unknown => {
  if (!isAwaitable(result)) return onValue(result);
  // Listening marks a promise as handled, so the caller gets a follower, which can go unhandled in its place.
  if (result.constructor === BuiltInPromise && !Object.keys(result).length) {
    return result.then(onValue, (error: unknown) => {
      onError(error);
      throw error;
    });
  }
  // A follower would lack this one's extras, such as `abort`.
  result.then(onValue, onError);
  return result;
};
