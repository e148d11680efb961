/** A value of the site's that nobody has declared. Only the public types use this. */
// biome-ignore lint/suspicious/noExplicitAny: hooks on a function that the site has not declared must still compile
export type Untyped = any;
export type AnyFunction = (...args: Untyped[]) => Untyped;
export type Hookable = AnyFunction | (abstract new (...args: never) => unknown);

/** A callback that gets the call's `this`, then `Given`, then any extras. */
export type HookCallback<Given extends unknown[], Result = unknown> = (
  this: Untyped,
  ...args: [...Given, ...Untyped[]]
) => Result;

/** A function that is asked about a call, as `when` is. It gets the call's `this`. */
export type Question<Value, Args, Answer = unknown> = (this: Untyped, result: Value, args: Args) => Answer;

/**
 * Declare your site's functions here, and a hook's `result` and `args` are inferred.
 * @example
 * declare module 'sitehooks' {
 *   interface SiteFunctions { addNote(text: string): boolean }
 * }
 */
// biome-ignore lint/suspicious/noEmptyInterface: sites merge into it
export interface SiteFunctions {}

/**
 * Your site's events, each with its arguments.
 * @example interface SiteEvents { 'cart:updated': [count: number] }
 */
// biome-ignore lint/suspicious/noEmptyInterface: sites merge into it
export interface SiteEvents {}

/**
 * Your site's named filters, each with its value and then its further arguments.
 * @example interface SiteFilters { 'cart:total': [total: number, currency: string] }
 */
// biome-ignore lint/suspicious/noEmptyInterface: sites merge into it
export interface SiteFilters {}

declare global {
  /** The names that an editor offers as targets. The command writes them, in `.sitehooks/targets.d.ts`. */
  interface SitehooksTargets {}
}

export type Phase = 'init' | 'pre' | 'post';
export type HookType = Phase | 'any';
export type HookKind = 'action' | 'filter' | 'around' | 'error';
export type Priority = number | `${number}`;

type DeclaredName = keyof SiteFunctions | keyof SiteEvents | keyof SiteFilters | keyof SitehooksTargets;

/** A global's name, a dotted path, an exposed name, an event, a function, or `[object, 'key']`. */
export type Target = DeclaredName | (string & {}) | Hookable | readonly [object, PropertyKey];

type SignatureOf<F> = F extends (...args: infer Args) => infer Result
  ? [Result, Args]
  : F extends abstract new (
        ...args: infer Args
      ) => infer Instance
    ? [Instance, Args]
    : [Untyped, Untyped[]];

type Signature<T> = T extends keyof SiteFunctions
  ? SignatureOf<SiteFunctions[T]>
  : T extends keyof SiteEvents
    ? [undefined, SiteEvents[T]]
    : T extends keyof SiteFilters
      ? SiteFilters[T] extends [infer Value, ...infer Args]
        ? [Value, Args]
        : never
      : T extends readonly [infer Owner, infer Key]
        ? SignatureOf<Key extends keyof Owner ? Owner[Key] : unknown>
        : SignatureOf<T>;

type DeclaredAs<Name> = Name extends keyof SiteFunctions ? SiteFunctions[Name] : Hookable;

export type ArgsOf<T> = Extract<Signature<T>[1], unknown[]>;
export type ResultOf<T, Await = false> = Await extends true ? Awaited<Signature<T>[0]> : Signature<T>[0];

/** Runs after its target returns, with the call's `this`. What it returns is ignored. */
export type Action<T = string, Await = false> = HookCallback<
  [functionName: string, result: ResultOf<T, Await>, args: ArgsOf<T>]
>;

export interface HookOptions<T = string, Await extends boolean = boolean> {
  /** Lowest first; ties run as registered. Default 0. */
  priority?: Priority;
  /** The page phase whose calls run this hook. Default `any`. */
  type?: HookType;
  /** Extra arguments, given to the callback after the usual ones. */
  args?: readonly unknown[];
  /** A second hook with this id on this target replaces the first. */
  id?: string;
  /** Remove the hook after its first run. */
  once?: boolean;
  /** Run only for calls where this returns something truthy. */
  when?: Question<ResultOf<T, Await>, ArgsOf<T>>;
  /** If the target returns a promise, wait for it and use its value. */
  await?: Await;
  /** Run for the calls that this hook itself makes too. It must then end that recursion itself. */
  reentrant?: boolean;
}

export interface Handle {
  readonly id: string;
  /** The hooked function, once there is one. Calls through it always run the hooks. */
  readonly fn: AnyFunction | undefined;
  remove(): void;
}

export interface AddAction {
  <const T extends Target, Await extends boolean = false>(
    target: T,
    callback: NoInfer<Action<T, Await>>,
    options?: Priority | HookOptions<T, Await>,
    type?: HookType,
  ): Handle;
  <const T extends Target>(
    target: T,
    callback: NoInfer<Action<T>>,
    extras: readonly unknown[],
    priority?: Priority,
    type?: HookType,
  ): Handle;
}

export interface CoreSettings {
  /** `false` makes a hook's type a mere label: every hook runs in every phase. */
  phases?: boolean;
}

export interface CoreApi<Settings = CoreSettings> {
  /**
   * Runs `callback` after each call of `target`, which need not exist yet.
   * @example hooks.addAction('addNote', (name, result, args) => console.log(args), 0, 'post');
   */
  addAction: AddAction;
  /**
   * The same, for a function that you hold.
   * @example hooks.addActionEX(deleteNote, onDelete, 0, 'post');
   */
  addActionEX: AddAction;
  /**
   * Gives a function that calls `fn` with `extras` after its own arguments.
   * @example hooks.addAction('addNote', hooks.bindArgsAtEnd(onNote, ['sidebar']));
   */
  bindArgsAtEnd(fn: AnyFunction, extras?: readonly unknown[]): AnyFunction;
  /**
   * Gives a hookable `fn`, for functions that no global reaches.
   * @example const save = hooks.expose('save', () => { … });
   */
  expose<const Name extends string, F extends DeclaredAs<Name>>(name: Name, fn: F): F;
  /** Merges settings, for add-ons too, loaded yet or not. */
  configure(settings: Settings): void;
  /** Holds the page in `pre` until `promise` settles. */
  waitFor(promise: PromiseLike<unknown>): void;
  /**
   * Says that a new page is being drawn with no load: `init` and `pre` open again, until the next action or 5 s.
   * @example addEventListener('turbo:before-render', hooks.beginPage);
   */
  beginPage(): void;
  /** The latest open phase. */
  readonly phase: Phase;
}
