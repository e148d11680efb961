// The seam's objects as the core itself knows them: writable, and with members of its own.
import { ALL } from './phase-set.js';
import type { Call, Channel, CoreState, Hook, Reach } from './seam.js';
import type { Callable, Dictionary } from './values.js';

type Writable<Type> = { -readonly [Key in keyof Type]: Type[Key] };

/** What each call of a target does. It is never edited, so a change during a run cannot disturb that run. */
export interface Pipeline {
  readonly revision: number;
  readonly hooks: readonly Hook[];
  readonly reach: Reach;
}

export interface LiveChannel extends Writable<Channel> {
  readonly hooks: Map<string, Hook>;
  pipeline?: Pipeline | undefined;
  isKept?: boolean;
  /** A hook was removed in mid-run, so the site is using the wrapper, perhaps as a listener that it will remove. */
  isWrapperInUse?: boolean;
  /** The latest function that the build has hooked from the inside. */
  shell?: Callable;
  /** By the function behind each. */
  readonly wrappers: WeakMap<Callable, Callable>;
  /** Has had a second wrapper. Until then, no call can pass two of them. */
  hasSeveral?: boolean;
  /** The wrapper that stands at the target's place. */
  onTop?: Callable;
  /** Brings `onTop` up to date, for a passive target, which has no accessor to tell us of a patch. */
  findTop?: (channel: LiveChannel) => void;
  /** The wrapper whose function is running. */
  inside?: Callable | undefined;
  lastEntered?: Callable;
  /** Takes back a wrapper that was assigned, where no slot could be made. */
  undo?: () => void;
}

export type LiveHook = Writable<Hook>;

/** Runs the site's function, as `Reflect.apply` would. */
export type Perform = (fn: Callable, self: unknown, args: unknown[]) => unknown;

export interface LiveCall extends Writable<Call> {
  perform: Perform;
}

export interface LiveState extends Writable<CoreState> {
  settings: Dictionary;
  named: Map<string, LiveChannel>;
  watched: Set<LiveChannel>;
}

export const state: LiveState = {
  openPhases: ALL,
  settings: {},
  named: new Map(),
  watched: new Set(),
  current: undefined,
};

export const createChannel = (name: string, root?: object, route: PropertyKey[] = []): LiveChannel => ({
  name,
  root,
  route,
  hooks: new Map(),
  wrappers: new WeakMap(),
  callCount: 0,
});
