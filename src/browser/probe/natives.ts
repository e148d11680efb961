// The probe runs ahead of every script, so these are the browser's own. The site may hook or replace them later.
import type { Callable, Dictionary } from '../core/values.js';

export const { parse } = JSON;
const realStringify = JSON.stringify;
export const { getItem, setItem, removeItem } = Storage.prototype;
export const realTimeout = setTimeout.bind(window);
export const realFrame = requestAnimationFrame.bind(window);
export const uniqueId = Math.random().toString(36).slice(2);

/** Some old libraries give arrays a `toJSON` of their own, which this passes by. */
export const stringify = (value: unknown): string =>
  realStringify(value, function (this: Dictionary, key) {
    return this[key];
  });

/** A proxy, so that the function still looks like a built-in. */
export function intercept(
  owner: object,
  key: string,
  handle: (args: unknown[], callOriginal: Callable, self: unknown) => unknown,
): void {
  const members = owner as Dictionary;
  members[key] = new Proxy(members[key] as Callable, {
    apply: (original, self, args) => handle(args, (...given) => Reflect.apply(original, self, given), self),
  });
}

/** For what a sandboxed frame is refused, such as storage. */
export function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
