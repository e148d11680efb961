import type { Channel } from './seam.js';
import type { AnyFunction } from './types.js';

/** A channel, with the members that only the core knows. */
export interface LiveChannel extends Channel {
  /** By the function behind each. */
  readonly proxies: WeakMap<AnyFunction, AnyFunction>;
  /** The proxy that stands at the target's place. */
  onTop?: AnyFunction;
  /** The proxy before the latest. Without one, no call can pass two of them. */
  replaced?: AnyFunction | undefined;
  /** The proxy whose function is running. */
  inside?: AnyFunction | undefined;
  lastEntered?: AnyFunction;
  /** Takes back a proxy that was assigned, where no slot could be made. */
  undo?: () => void;
}

export const createChannel = (name: string, root?: object, ...route: PropertyKey[]): LiveChannel => ({
  name,
  root,
  route,
  byId: new Map(),
  proxies: new WeakMap(),
  callCount: 0,
});
