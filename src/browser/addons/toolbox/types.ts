import type { Channel, Hook } from '../../core/seam.js';
import type {
  AnyFunction,
  ArgsOf,
  Handle,
  HookCallback,
  HookKind,
  HookOptions,
  HookType,
  Priority,
  ResultOf,
  SiteEvents,
  SiteFilters,
  Target,
} from '../../core/types.js';
import type { Cause } from '../vendor-kit/types.js';

/** A callback, a hook's id, or a callback's function name. */
export type Which = string | AnyFunction;

export interface HookRow {
  target: string;
  kind: HookKind;
  id: string;
  /** The callback's function name. */
  callback: string;
  priority: number;
  type: HookType;
  plugin: string | null;
  /** The file and line that added it. */
  source: string;
  status: 'attached' | 'waiting' | 'unreachable' | 'paused';
  runs: number;
  skipped: number;
  errors: number;
}

export type TargetReason =
  | 'no-hooks'
  | 'read-only'
  | 'getter-throws'
  | 'unsafe'
  | 'replaced'
  | 'not-reached'
  | 'needs-build'
  | 'never-defined'
  | 'never-fired'
  | 'never-called'
  | 'called';

/** A `Cause` means that the hook ran, and that what it sent has not reached the vendor. */
export type HookReason =
  'ran' | 'own-call' | 'not-run' | 'paused' | 'failing' | 'too-late' | 'other-phase' | 'when' | Cause;

export interface HookDiagnosis {
  id: string;
  reason: HookReason;
  message: string;
}

export interface Diagnosis {
  target: string;
  reason: TargetReason;
  message: string;
  /** In run order. */
  hooks: HookDiagnosis[];
}

type EventName = keyof SiteEvents | (string & {});
type FilterName = keyof SiteFilters | (string & {});
type EventArgs<Name> = Name extends keyof SiteEvents ? Extract<SiteEvents[Name], unknown[]> : unknown[];
type ValueOf<Name, Given> = Name extends keyof SiteFilters ? ResultOf<Name> : Given;
type FilterArgs<Name> = Name extends keyof SiteFilters ? ArgsOf<Name> : unknown[];

/** A named filter may be applied with `applyFiltersAsync`, so its hooks may be async too. */
type Filtered<T, Await> =
  | ResultOf<T, Await>
  | (Await extends true ? Promise<ResultOf<T, true>> : T extends keyof SiteFilters ? Promise<ResultOf<T>> : never);

export interface ToolboxAdders {
  /**
   * Replaces a function's result, or an `applyFilters` value.
   * @example hooks.addFilter('cart:total', (total) => total * 0.9);
   */
  addFilter<const T extends Target, Await extends boolean = false>(
    target: T,
    filter: NoInfer<HookCallback<[value: ResultOf<T, Await>, ...args: ArgsOf<T>], Filtered<T, Await>>>,
    options?: Priority | HookOptions<T, Await>,
    type?: HookType,
  ): Handle;
  /**
   * Runs in place of the call. The lowest priority is outermost.
   * @example hooks.addAround('addNote', (next, [text]) => next([text.trim()]));
   */
  addAround<const T extends Target>(
    target: T,
    around: NoInfer<HookCallback<[next: (args?: ArgsOf<T>) => ResultOf<T>, args: ArgsOf<T>], ResultOf<T>>>,
    options?: Priority | HookOptions,
    type?: HookType,
  ): Handle;
  /** Sees a throw, and with `await` a rejection. The error goes on to the caller. */
  addErrorAction<const T extends Target>(
    target: T,
    action: NoInfer<HookCallback<[functionName: string, error: unknown, args: ArgsOf<T>]>>,
    options?: Priority | HookOptions,
    type?: HookType,
  ): Handle;
}

type Twins<Noun extends string> = Record<`remove${Noun}`, (target: Target, which: Which) => number> &
  Record<`removeAll${Noun}s`, (target: Target) => number> &
  Record<`has${Noun}`, (target: Target, which?: Which) => boolean> &
  Record<`did${Noun}`, (target: Target) => number> &
  Record<`doing${Noun}`, (target?: Target) => boolean> &
  Record<`current${Noun}`, () => string | null>;

export interface EventsApi {
  /** @example hooks.doAction('cart:updated', 3); */
  doAction<Name extends EventName>(name: Name, ...args: EventArgs<Name>): void;
  /** Awaits each hook in turn. */
  doActionAsync<Name extends EventName>(name: Name, ...args: EventArgs<Name>): Promise<void>;
  /** @example const total = hooks.applyFilters('cart:total', 100, 'EUR'); */
  applyFilters<Name extends FilterName, Value>(
    name: Name,
    value: ValueOf<Name, Value>,
    ...args: FilterArgs<Name>
  ): ValueOf<Name, Value>;
  /** Awaits each hook in turn. */
  applyFiltersAsync<Name extends FilterName, Value>(
    name: Name,
    value: ValueOf<Name, Value>,
    ...args: FilterArgs<Name>
  ): Promise<Awaited<ValueOf<Name, Value>>>;
}

export interface ControlApi extends Twins<'Action'>, Twins<'Filter'> {
  /** These three work on hooks of any kind, and give the number changed. */
  setPriority(target: Target, which: Which, priority: Priority): number;
  pause(target: Target, which?: Which): number;
  resume(target: Target, which?: Which): number;
}

export interface ToolboxApi extends ToolboxAdders, EventsApi, ControlApi {
  /** Hooks on the old name run for the new one, with one warning. */
  deprecate(oldName: string, newName: string): void;
  /** Rows in run order. */
  list(target?: Target): HookRow[];
  /** Says in plain words why the target's hooks have or have not run, and the remedy. */
  explain(target: Target): string;
  /** What `explain` says, with a reason code for each sentence. Gives nothing for what is no target. */
  diagnose(target: Target): Diagnosis | undefined;
}

export interface ToolboxService extends Pick<EventsApi, 'applyFilters'> {
  inRunOrder(channel: Channel): Hook[];
  rowOf(hook: Hook): HookRow;
  diagnose(channel: Channel): Diagnosis;
}
