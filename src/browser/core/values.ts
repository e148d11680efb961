import type { AnyFunction, Untyped } from './types.js';

export const page: Untyped = globalThis;

// Kept from the start, since a site may hook these very functions.
export const {
  apply,
  defineProperty,
  get: read,
  getOwnPropertyDescriptor: descriptorOf,
  getPrototypeOf,
  set: write,
} = Reflect;

export const isFunction = (value: unknown): value is AnyFunction => typeof value === 'function';
export const isObject = (value: unknown): value is object => Object(value) === value;

interface Store<Key, Value> {
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): this;
}

export const remember = <Key, Value>(store: Store<Key, Value>, key: Key, make: () => Value): Value =>
  store.get(key) ?? (store.set(key, make()).get(key) as Value);
