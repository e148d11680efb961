// All that an add-on may know of the core. It is found at `hooks.core`, so add-ons import only types from here.
// A pasted bootstrap may meet add-ons of any later release: add to this file, and change nothing that is in it.
import type { Handling } from '../../shared/handling.js';
import type { PhaseSet } from './phase-set.js';
import type { CoreApi, Handle, HookKind, HookType } from './types.js';
import type { Callable, Dictionary } from './values.js';

/** Why a target is not wrapped: it is `read-only`, a getter on its path `throws`, or the build found it `unsafe`. */
export type Obstacle = 'read-only' | 'throws' | 'unsafe';

/** One target, and the hooks on it. */
export interface Channel {
  readonly name: string;
  /** By id. */
  readonly hooks: ReadonlyMap<string, Hook>;
  /** The object to start from and the keys that lead to the function, where the target has a place. */
  readonly root?: object | undefined;
  readonly route: readonly PropertyKey[];
  /** The latest hooked function. */
  readonly fn?: Callable | undefined;
  /** As it was when we last looked. */
  readonly obstacle?: Obstacle | undefined;
  readonly handling?: Handling;
  /** Its function was one of the browser's own. A patch over that is left unwrapped, since it calls down to ours. */
  readonly isBuiltIn?: boolean;
  readonly callCount: number;
  /** The phases that were open at the last call. */
  readonly calledIn?: PhaseSet | undefined;
}

export interface Hook {
  readonly id: string;
  /** The core runs actions. Any other kind is an add-on's to run. */
  readonly kind: HookKind;
  readonly channel: Channel;
  readonly callback: Callable;
  /** Breaks ties in priority. */
  readonly serial: number;
  readonly type: HookType;
  readonly phases: PhaseSet;
  readonly when?: Callable | undefined;
  readonly once?: boolean | undefined;
  readonly await?: boolean | undefined;
  /** It runs for its own calls too, so it never counts as `isRunning`. */
  readonly reentrant?: boolean | undefined;
  /** Made in the public function that added the hook, so its stack's second frame is the owner's line. */
  readonly origin: Error;
  /** A run in progress may still hold a removed hook. */
  readonly isRemoved?: boolean;
  readonly runCount: number;
  readonly errorCount: number;
  remove(): void;

  // These three are the controls that an add-on may set. A change of priority needs `replan`.
  priority: number;
  isPaused?: boolean;
  /** Keeps a hook from setting itself off. */
  isRunning: boolean;
}

/** One call of a target, or one firing of an event. */
export interface Call {
  readonly channel: Channel;
  /** Every hook that applies, of every kind, in order. */
  readonly hooks: readonly Hook[];
  /** The site's own function. An event has none. */
  readonly fn: Callable | undefined;
  readonly self: unknown;
  readonly args: unknown[];
  /** The call whose hook made this one. */
  readonly outer: Call | undefined;
  /** The hook that is running now. */
  readonly hook: Hook | undefined;
}

/** Leads on to the target, with these arguments. */
export type Reach = (call: Call, args: unknown[]) => unknown;

/** Calls a hook's callback in the way of its kind. `value` is what its `when` got first. */
export type Invoke = (hook: Hook, call: Call, value: unknown, args: unknown[]) => unknown;

export interface Listeners {
  onAdded(hook: Hook): void;
  onRemoved(hook: Hook): void;
  onError(hook: Hook, error: unknown): void;
  /** An event has its value, and its actions are about to run. */
  onEvent(call: Call, value: unknown): void;
  /** The phase or the settings may have changed, or the visitor has acted. */
  onChange(): void;
}

/** The extension points. They run by `order`, lowest first, so that it does not matter which add-on loads first. */
export interface Extension extends Partial<Listeners> {
  readonly order: number;
  /** Gives hooks of other targets that are to run for this one too. */
  lend?(channel: Channel): Hook[];
  /** Gives what stands between a caller and `inner`, for a target that has these hooks. */
  wrapCall?(inner: Reach, hooks: readonly Hook[], channel: Channel): Reach | undefined;
  /** Stands around each run of a callback. It must call `run` once, and give what that gives. */
  watchHook?(run: () => unknown, hook: Hook, call: Call): unknown;
  /** Events from this element are not the visitor's actions. */
  readonly ownUi?: EventTarget;
}

export interface CoreState {
  readonly openPhases: PhaseSet;
  readonly settings: Readonly<Dictionary>;
  /** Every channel that has a name, with hooks or without. */
  readonly named: ReadonlyMap<string, Channel>;
  /** Every channel whose function is to be wrapped. */
  readonly watched: ReadonlySet<Channel>;
  /** The innermost call whose hooks are running. */
  readonly current: Call | undefined;
}

export interface Core {
  readonly state: CoreState;
  /** The add-ons that are on the page, by name. */
  readonly addons: Map<string, unknown>;
  /** For a function that `bindArgsAtEnd` made, the one that it was given. */
  readonly unbound: Pick<WeakMap<Callable, Callable>, 'get'>;
  extend(extension: Extension): void;
  /** Has each target's hooks gathered and sorted again at its next call. */
  replan(): void;
  /** The channel of a target, or nothing if it is no target. Adds no hook. */
  channelOf(target: unknown): Channel | undefined;
  /** Adds a hook of any kind. `given` is what `addAction` takes. */
  add(kind: HookKind, origin: Error, given: unknown[]): Handle;
  /** Keeps the target wrapped, though it may have no hook. */
  keep(channel: Channel): void;
  /** Takes what the build knows, by name. */
  learn?(handlings: Record<string, Handling>): void;
  /** Counts a firing of an event. The caller runs its hooks. */
  beginCall(channel: Channel, args: unknown[]): Call;
  /** Runs one hook in isolation, whatever the phase. Gives what `invoke` gave, or nothing if the hook did not succeed. */
  runHook(hook: Hook, call: Call, value: unknown, args?: unknown[], invoke?: Invoke): unknown;
  /** Runs the actions that are due, and gives what the caller should get. */
  runActions(call: Call, result: unknown): unknown;
  /** Calls back when `result` settles, or at once if it is no promise. Gives what the caller should get. */
  settle(call: Call, result: unknown, onValue: (value: unknown) => void, onError?: (error: unknown) => void): unknown;
  failHook(hook: Hook, error: unknown): void;
  announce<Name extends keyof Listeners>(name: Name, ...news: Parameters<Listeners[Name]>): void;
}

/** The global, as the bootstrap makes it. */
export interface BareHooks extends CoreApi {
  readonly core: Core;
}
