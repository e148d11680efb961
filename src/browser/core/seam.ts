// All that an add-on may know of the core. It is found at `hooks.core`, so add-ons import only types from here.
// The build shortens these members' names, by the table in scripts/short-names.ts.
import type { AnyFunction, CoreApi, HookType, Untyped } from './types.js';

/** Calls the target in the core's stead, as `Reflect.apply` would. */
export type Detour = (fn: AnyFunction, self: unknown, args: unknown[]) => unknown;

/** One target, and the hooks on it. */
export interface Channel {
  readonly name: string;
  readonly byId: Map<string, Hook>;
  /** The object to start from and the keys that lead to the function, where the target has a place. */
  readonly root?: object;
  readonly route: PropertyKey[];
  /** The latest hooked function. */
  fn?: AnyFunction;
  /** The target is there, but read-only. */
  blocked?: boolean;
  callCount: number;
  /** The phases that were open at the last call. */
  calledIn?: number;
  /** What a call runs, in order. Clear it to have `prepare` called again; never change it in place. */
  actions?: Hook[] | undefined;
  detour?: Detour | undefined;
}

/** A function that stands in for a callback leads to it through `unbound`. */
export type Callback = AnyFunction & { unbound?: Callback; hookKind?: string | undefined };

export interface Hook {
  readonly id: string;
  /** Taken from the callback. Without one the hook is an action, and the core runs it; any other is an add-on's to run. */
  readonly hookKind?: string | undefined;
  readonly channel: Channel;
  /** Called as an action is. */
  invoke: Callback;
  priority: number;
  /** Breaks ties in priority. */
  readonly serial: number;
  readonly type: HookType;
  readonly phaseBits: number;
  when?: AnyFunction;
  readonly once?: boolean;
  readonly await?: boolean;
  /** Made at registration, for its stack. */
  birth: Error;
  readonly remove: () => void;
  running?: boolean;
  /** Removed, though a run in progress may still hold it. */
  gone?: boolean;
  /** Paused. */
  held?: boolean;
  runCount: number;
  errorCount: number;
}

/** Without a hook, the phase or the settings changed. */
export type News = [] | [event: 'added' | 'removed' | 'error', hook: Hook, error?: unknown];

export interface CoreState {
  /** A bit for each open phase: 1 is init, 2 is pre, 4 is post. */
  openBits: number;
  readonly settings: Record<string, Untyped>;
  /** Every channel that has a name, with hooks or without. */
  readonly named: Map<string, Channel>;
  /** Every channel that has hooks. */
  readonly hooked: Set<Channel>;
  /** The innermost channel whose hooks are running. */
  doing?: Channel | undefined;
  /** Events from this element are not the visitor's actions. */
  ownUi?: EventTarget;
  /** Sets `actions` from the hooks that apply. An add-on wraps this to add hooks or a `detour`. */
  prepare(channel: Channel, hooks: Hook[]): void;
  /** Does nothing. An add-on wraps this to listen. */
  notify(...news: News): void;
}

export interface Core extends CoreState {
  /** The channel of a target, or nothing if it is no target. Adds no hook. */
  channelOf(target: unknown): Channel | undefined;
  /** Counts a call, and gives the actions for it. */
  beginCall(channel: Channel): Hook[];
  /** Runs one hook in isolation, whatever the phase, and gives what it returned. */
  runHook(hook: Hook, channel: Channel, self: unknown, result: unknown, args: unknown[]): unknown;
  /** Runs the actions that are due, and gives what the caller should get. */
  runActions(channel: Channel, actions: Hook[], self: unknown, result: unknown, args: unknown[]): unknown;
  /** A promise, or one of jQuery's. */
  isAwaitable(value: unknown): unknown;
  /** Calls back when `result` settles, or at once if it is no promise. Gives what the caller should get. */
  settle(result: unknown, onValue: (value: unknown) => unknown, onError?: (error: unknown) => void): unknown;
  failHook(hook: Hook, error: unknown): void;
}

/** The global, as add-ons see it. */
export interface Host extends CoreApi {
  readonly core: Core;
  [member: string]: Untyped;
}
