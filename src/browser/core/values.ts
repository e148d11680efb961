// Questions about a site's values, of which we know nothing beforehand.
export type Callable = (this: unknown, ...args: unknown[]) => unknown;
export type Dictionary = Record<PropertyKey, unknown>;

/** On a server it has no `document`. */
export const page = globalThis as Window & typeof globalThis & Dictionary;

export const isFunction = (value: unknown): value is Callable => typeof value === 'function';

/** Functions count. */
export const isObject = (value: unknown): value is Dictionary => Object(value) === value;

/** A library may replace the global `Promise`, but async functions go on making the built-in kind. */
export const BuiltInPromise = /* @__PURE__ */ (() => (async (): Promise<void> => {})().constructor)();

/** A promise, or one of jQuery's. Any other thenable may be a lazy query that `then` would start. */
export const isAwaitable = (value: unknown): value is Promise<unknown> => {
  try {
    return (
      value instanceof BuiltInPromise ||
      value instanceof Promise ||
      (isObject(value) && ['promise', 'done', 'fail', 'then'].every((key) => isFunction(value[key])))
    );
  } catch {
    return false; // A revoked proxy, or a cross-origin window.
  }
};

interface Store<Key, Value> {
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): this;
}

export const remember = <Key, Value>(store: Store<Key, Value>, key: Key, make: () => Value): Value =>
  store.get(key) ?? (store.set(key, make()).get(key) as Value);
