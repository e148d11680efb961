/* eslint-disable */
// biome-ignore-all lint: generated
// biome-ignore-all format: generated
// @ts-nocheck
// Written by sitehooks for your editor. Changes to this file are lost.
// prettier-ignore
declare module 'sitehooks-types/browser/index' {
import { type AllApis, type VendorSettings } from 'sitehooks-types/browser/addons/all';
import type { FireGTMTag } from 'sitehooks-types/browser/addons/gtm/types';
import type { InspectorApi, InspectorSettings } from 'sitehooks-types/browser/addons/inspector/types';
import type { NrLog } from 'sitehooks-types/browser/addons/newrelic/types';
import type { AdapterSettings } from 'sitehooks-types/browser/addons/vendor-kit/types';
import type { CoreApi, CoreSettings } from 'sitehooks-types/browser/core/types';
export type { Level, LogOptions } from 'sitehooks-types/browser/addons/newrelic/types';
export type { Plugin, PluginDefinition } from 'sitehooks-types/browser/addons/plugins/types';
export type { Diagnosis, HookReason, HookRow, TargetReason, Which } from 'sitehooks-types/browser/addons/toolbox/types';
export type { TrackOptions } from 'sitehooks-types/browser/addons/vendor-kit/types';
export type { Action, Handle, HookOptions, HookType, Phase, SiteEvents, SiteFilters, SiteFunctions, Target, } from 'sitehooks-types/browser/core/types';
export interface Settings extends CoreSettings, AdapterSettings, VendorSettings, InspectorSettings {
}
export interface Hooks extends CoreApi<Settings>, AllApis, InspectorApi {
}
/** The page's `hooks`, with every add-on. It adopts an inline bootstrap, and on a server it sets no global. */
const instance: Hooks;
const fire: FireGTMTag;
const send: NrLog;
export { fire as fireGTMTag, instance as hooks, send as nrLog };
global {
    var hooks: Hooks;
    var globUtils: Pick<Hooks, 'bindArgsAtEnd'>;
}
}
// prettier-ignore
declare module 'sitehooks-types/browser/addons/all' {
import type { GtmApi, GtmSettings } from 'sitehooks-types/browser/addons/gtm/types';
import type { Addon } from 'sitehooks-types/browser/addons/kit/types';
import type { NewRelicApi, NewRelicSettings } from 'sitehooks-types/browser/addons/newrelic/types';
import type { PluginsApi } from 'sitehooks-types/browser/addons/plugins/types';
import type { ToolboxApi } from 'sitehooks-types/browser/addons/toolbox/types';
export const ALL_ADDONS: Addon<unknown>[];
export interface AllApis extends PluginsApi, ToolboxApi, GtmApi, NewRelicApi {
}
export interface VendorSettings extends GtmSettings, NewRelicSettings {
}
}
// prettier-ignore
declare module 'sitehooks-types/browser/addons/gtm/types' {
import type { Handle, Target } from 'sitehooks-types/browser/core/types';
import type { Awaiting, Fields, TrackOptions } from 'sitehooks-types/browser/addons/vendor-kit/types';
/**
 * Pushes a copy to the data layer. Resolves when GTM is done, and within 1.5 s in any case.
 * @example await fireGTMTag({ event: 'Add_Custom_Note', size: 12 });
 */
export type FireGTMTag = (message: Fields) => Promise<void>;
export interface GtmApi {
    gtm: {
        /** `fireGTMTag`, for a site that has its own function of that name. */
        fire: FireGTMTag;
        /** @example hooks.gtm.track('addNote', 'Add_Custom_Note', { when: (saved) => saved }); */
        track<const T extends Target, Await extends boolean = true>(target: T, event: string, options?: NoInfer<TrackOptions<T, Await>> & Awaiting<Await>): Handle;
    };
}
export interface GtmSettings {
    gtm?: {
        enabled?: boolean;
        layer?: string;
        mode?: 'gtm' | 'gtag';
        /** `false` makes an event one plain push. By default its fields are taken out of GTM's model afterwards. */
        cleanup?: boolean;
        keep?: string[];
    };
}
global {
    var fireGTMTag: FireGTMTag;
}
}
// prettier-ignore
declare module 'sitehooks-types/browser/addons/inspector/types' {
import type { HookRequest, KnownFunctions, SavedFiles } from 'sitehooks-types/shared/dev-protocol';
import type { PhaseSet } from 'sitehooks-types/browser/core/phase-set';
import type { Hook } from 'sitehooks-types/browser/core/seam';
export interface InspectorApi {
    /** Opens the inspector. Its file is fetched now, from beside the add-ons. */
    inspect(): Promise<void>;
}
export interface InspectorSettings {
    /** Record calls from now on, so that the inspector's timeline has those made before it was opened. */
    debug?: boolean;
}
/** A call that was made while the inspector's file was on its way. Its values may have yet to be redacted. */
export interface EarlyCall {
    readonly name: string;
    readonly time: number;
    readonly phases: PhaseSet;
    readonly hooks: readonly Hook[];
    readonly args: unknown[];
    readonly result: unknown;
}
export interface LauncherService {
    /** Gives the calls kept so far, and keeps no more. */
    takeBacklog(): EarlyCall[];
}
/** What a dev server gives the inspector. */
export interface DevSetup {
    functions(): Promise<KnownFunctions>;
    /** Saves the journey that led to the hook too. */
    save(request: HookRequest): Promise<SavedFiles>;
    /** Posts to one of `DEV_PATHS`. It rejects with the server's reason. */
    send<Answer>(path: string, body: object): Promise<Answer>;
    /** For the next page in this tab. */
    remember(memory: object): void;
    recall(): object | undefined;
}
export interface InspectorService {
    open(): void;
    startForDev(setup: DevSetup): void;
}
}
// prettier-ignore
declare module 'sitehooks-types/browser/addons/newrelic/types' {
import type { Handle, HookOptions, Target } from 'sitehooks-types/browser/core/types';
import type { Awaiting, Fields, TrackOptions } from 'sitehooks-types/browser/addons/vendor-kit/types';
export type Level = 'error' | 'warn' | 'info' | 'debug' | 'trace' | 'warning' | 'fatal' | 'log' | null;
export interface LogWording {
    level?: Level;
    /** Both default to the function's name. */
    message?: string;
    action?: string;
}
export interface LogOptions<T, Await extends boolean = true> extends Omit<TrackOptions<T, Await>, 'fields'>, LogWording {
}
export interface CallDetails {
    functionName?: string;
    result?: unknown;
    args?: unknown;
    argsExtra?: unknown;
}
/**
 * Sends a log to New Relic, now or when its agent arrives.
 * @example nrLog('toast was shown', 'show toast', 'warn', { functionName, result, args });
 */
export type NrLog = (message: unknown, action?: string, level?: Level, details?: CallDetails) => void;
export interface NewRelicApi {
    newrelic: {
        /** `nrLog`, for a site that has its own function of that name. */
        send: NrLog;
        /** @example hooks.newrelic.log('showToast', { level: 'warn' }); */
        log<const T extends Target, Await extends boolean = true>(target: T, options?: NoInfer<LogOptions<T, Await>> & Awaiting<Await>): Handle;
        /** Sends a page action. */
        track<const T extends Target, Await extends boolean = true>(target: T, action: string, options?: NoInfer<TrackOptions<T, Await>> & Awaiting<Await>): Handle;
        /** Reports the target's throws and rejections, once each. */
        errors<const T extends Target>(target: T, options?: HookOptions): Handle;
    };
}
export interface NewRelicSettings {
    newrelic?: {
        enabled?: boolean;
        attributes?: Fields | (() => Fields);
    };
}
global {
    var nrLog: NrLog;
}
}
// prettier-ignore
declare module 'sitehooks-types/browser/addons/vendor-kit/types' {
import type { Hook } from 'sitehooks-types/browser/core/seam';
import type { ArgsOf, HookOptions, Question, ResultOf } from 'sitehooks-types/browser/core/types';
export type Fields = Record<string, unknown>;
/** These hooks await by default. */
export interface TrackOptions<T, Await extends boolean = true> extends Omit<HookOptions<T, Await>, 'await'> {
    await?: boolean;
    /** All that is sent about the call. */
    fields?: Fields | Question<ResultOf<T, Await>, ArgsOf<T>, Fields>;
}
export interface AdapterSettings {
    /** `true` (the default) sends, `'pending'` holds, `false` drops. */
    consent?: boolean | 'pending';
    /** A key that has one of these words has its value hidden. */
    redact?: string[];
    /** Keys whose values are never hidden. */
    neverRedact?: string[];
}
/** Why a message was dropped, or is still waiting. */
export type Cause = 'consent' | 'disabled' | 'cap' | 'feedback' | 'vendor-absent' | 'vendor-too-old' | 'no-config' | 'no-container';
export interface Setback {
    readonly cause: Cause;
    /** How many messages, what became of them, and the remedy. */
    readonly message: string;
}
export interface OutboxService {
    /** What has kept this hook's messages from the vendor. */
    setbacksOf(hook: Hook): Setback[];
    /** The cause in words, with its remedy. */
    describe(cause: Cause): string;
    /** Why nothing reads what is handed over, if that is so. */
    absence?(): Cause | undefined;
    /** What the adapters of 0.2.0 have in place of `absence`. A dev server's inspector may meet those. */
    isVendorPresent?(): boolean;
}
/** Ties the types of a result to the `await` that was given. */
export type Awaiting<Await> = {
    await?: Await;
};
}
// prettier-ignore
declare module 'sitehooks-types/browser/core/types' {
/** A value of the site's that nobody has declared. Only the public types use this. */
export type Untyped = any;
export type AnyFunction = (...args: Untyped[]) => Untyped;
export type Hookable = AnyFunction | (abstract new (...args: never) => unknown);
/** A callback that gets the call's `this`, then `Given`, then any extras. */
export type HookCallback<Given extends unknown[], Result = unknown> = (this: Untyped, ...args: [...Given, ...Untyped[]]) => Result;
/** A function that is asked about a call, as `when` is. It gets the call's `this`. */
export type Question<Value, Args, Answer = unknown> = (this: Untyped, result: Value, args: Args) => Answer;
/**
 * Declare your site's functions here, and a hook's `result` and `args` are inferred.
 * @example
 * declare module 'sitehooks' {
 *   interface SiteFunctions { addNote(text: string): boolean }
 * }
 */
export interface SiteFunctions {
}
/**
 * Your site's events, each with its arguments.
 * @example interface SiteEvents { 'cart:updated': [count: number] }
 */
export interface SiteEvents {
}
/**
 * Your site's named filters, each with its value and then its further arguments.
 * @example interface SiteFilters { 'cart:total': [total: number, currency: string] }
 */
export interface SiteFilters {
}
global {
    /** The names that an editor offers as targets. The command writes them, in `.sitehooks/targets.d.ts`. */
    interface SitehooksTargets {
    }
}
export type Phase = 'init' | 'pre' | 'post';
export type HookType = Phase | 'any';
export type HookKind = 'action' | 'filter' | 'around' | 'error';
export type Priority = number | `${number}`;
type DeclaredName = keyof SiteFunctions | keyof SiteEvents | keyof SiteFilters | keyof SitehooksTargets;
/** A global's name, a dotted path, an exposed name, an event, a function, or `[object, 'key']`. */
export type Target = DeclaredName | (string & {}) | Hookable | readonly [object, PropertyKey];
type SignatureOf<F> = F extends (...args: infer Args) => infer Result ? [Result, Args] : F extends abstract new (...args: infer Args) => infer Instance ? [Instance, Args] : [Untyped, Untyped[]];
type Signature<T> = T extends keyof SiteFunctions ? SignatureOf<SiteFunctions[T]> : T extends keyof SiteEvents ? [undefined, SiteEvents[T]] : T extends keyof SiteFilters ? SiteFilters[T] extends [infer Value, ...infer Args] ? [Value, Args] : never : T extends readonly [infer Owner, infer Key] ? SignatureOf<Key extends keyof Owner ? Owner[Key] : unknown> : SignatureOf<T>;
type DeclaredAs<Name> = Name extends keyof SiteFunctions ? SiteFunctions[Name] : Hookable;
export type ArgsOf<T> = Extract<Signature<T>[1], unknown[]>;
export type ResultOf<T, Await = false> = Await extends true ? Awaited<Signature<T>[0]> : Signature<T>[0];
/** Runs after its target returns, with the call's `this`. What it returns is ignored. */
export type Action<T = string, Await = false> = HookCallback<[
    functionName: string,
    result: ResultOf<T, Await>,
    args: ArgsOf<T>
]>;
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
    <const T extends Target, Await extends boolean = false>(target: T, callback: NoInfer<Action<T, Await>>, options?: Priority | HookOptions<T, Await>, type?: HookType): Handle;
    <const T extends Target>(target: T, callback: NoInfer<Action<T>>, extras: readonly unknown[], priority?: Priority, type?: HookType): Handle;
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
export {};
}
// prettier-ignore
declare module 'sitehooks-types/browser/addons/plugins/types' {
import type { Hook } from 'sitehooks-types/browser/core/seam';
import type { AddAction, Untyped } from 'sitehooks-types/browser/core/types';
import type { ToolboxAdders } from 'sitehooks-types/browser/addons/toolbox/types';
/** A number, or text such as `'1.2.0'`. */
export type Version = number | string;
export type Options = Record<string, Untyped>;
/** Hooks added through it are removed when it is deactivated. */
export interface Plugin<O extends Options = Options, Services = Options> extends ToolboxAdders {
    readonly name: string;
    readonly active: boolean;
    /** The defaults, then what was saved, then what the config filter changed. */
    readonly options: O;
    addAction: AddAction;
    addActionEX: AddAction;
    /** Made on first use, then shared. */
    service<Name extends keyof Services>(name: Name): Services[Name];
    /** Says whether the changes reached storage. They hold for this page either way. */
    saveOptions(changes: Partial<O>): boolean;
    activate(): void;
    deactivate(): void;
    /** Deactivates it, and deletes what it stored. */
    uninstall(): void;
}
export interface PluginDefinition<O extends Options = Options, Services = Options> {
    name: string;
    /** Of its stored options. Default 1. */
    version?: Version;
    /** It starts once these are active, and stops when one of them does. */
    requires?: string[];
    options?: O;
    services?: {
        [Name in keyof Services]: (plugin: Plugin<O>) => Services[Name];
    };
    setup?(plugin: Plugin<O, Services>): unknown;
    /** Runs once in each browser. */
    install?(plugin: Plugin<O, Services>): unknown;
    /** `fromVersion` is whatever an earlier release of the plugin gave as its version. */
    upgrade?(plugin: Plugin<O, Services>, fromVersion: Untyped): unknown;
    deactivate?(plugin: Plugin<O, Services>): unknown;
    uninstall?(plugin: Plugin<O, Services>): unknown;
}
export interface PluginsService {
    /** The name of the plugin that added it. */
    ownerOf(hook: Hook): string | undefined;
}
export interface PluginsApi {
    /** @example hooks.use({ name: 'reading-list', setup(plugin) { plugin.addAction('addNote', onNote); } }); */
    use<O extends Options, Services>(definition: PluginDefinition<O, Services>): Plugin<O, Services>;
    plugin(name: string): Plugin | undefined;
}
}
// prettier-ignore
declare module 'sitehooks-types/browser/addons/toolbox/types' {
import type { Channel, Hook } from 'sitehooks-types/browser/core/seam';
import type { AnyFunction, ArgsOf, Handle, HookCallback, HookKind, HookOptions, HookType, Priority, ResultOf, SiteEvents, SiteFilters, Target } from 'sitehooks-types/browser/core/types';
import type { Cause } from 'sitehooks-types/browser/addons/vendor-kit/types';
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
export type TargetReason = 'no-hooks' | 'read-only' | 'getter-throws' | 'unsafe' | 'replaced' | 'not-reached' | 'needs-build' | 'never-defined' | 'never-fired' | 'never-called' | 'called';
/** A `Cause` means that the hook ran, and that what it sent has not reached the vendor. */
export type HookReason = 'ran' | 'own-call' | 'not-run' | 'paused' | 'failing' | 'too-late' | 'other-phase' | 'when' | Cause;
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
type Filtered<T, Await> = ResultOf<T, Await> | (Await extends true ? Promise<ResultOf<T, true>> : T extends keyof SiteFilters ? Promise<ResultOf<T>> : never);
export interface ToolboxAdders {
    /**
     * Replaces a function's result, or an `applyFilters` value.
     * @example hooks.addFilter('cart:total', (total) => total * 0.9);
     */
    addFilter<const T extends Target, Await extends boolean = false>(target: T, filter: NoInfer<HookCallback<[value: ResultOf<T, Await>, ...args: ArgsOf<T>], Filtered<T, Await>>>, options?: Priority | HookOptions<T, Await>, type?: HookType): Handle;
    /**
     * Runs in place of the call. The lowest priority is outermost.
     * @example hooks.addAround('addNote', (next, [text]) => next([text.trim()]));
     */
    addAround<const T extends Target>(target: T, around: NoInfer<HookCallback<[next: (args?: ArgsOf<T>) => ResultOf<T>, args: ArgsOf<T>], ResultOf<T>>>, options?: Priority | HookOptions, type?: HookType): Handle;
    /** Sees a throw, and with `await` a rejection. The error goes on to the caller. */
    addErrorAction<const T extends Target>(target: T, action: NoInfer<HookCallback<[functionName: string, error: unknown, args: ArgsOf<T>]>>, options?: Priority | HookOptions, type?: HookType): Handle;
}
type Twins<Noun extends string> = Record<`remove${Noun}`, (target: Target, which: Which) => number> & Record<`removeAll${Noun}s`, (target: Target) => number> & Record<`has${Noun}`, (target: Target, which?: Which) => boolean> & Record<`did${Noun}`, (target: Target) => number> & Record<`doing${Noun}`, (target?: Target) => boolean> & Record<`current${Noun}`, () => string | null>;
export interface EventsApi {
    /** @example hooks.doAction('cart:updated', 3); */
    doAction<Name extends EventName>(name: Name, ...args: EventArgs<Name>): void;
    /** Awaits each hook in turn. */
    doActionAsync<Name extends EventName>(name: Name, ...args: EventArgs<Name>): Promise<void>;
    /** @example const total = hooks.applyFilters('cart:total', 100, 'EUR'); */
    applyFilters<Name extends FilterName, Value>(name: Name, value: ValueOf<Name, Value>, ...args: FilterArgs<Name>): ValueOf<Name, Value>;
    /** Awaits each hook in turn. */
    applyFiltersAsync<Name extends FilterName, Value>(name: Name, value: ValueOf<Name, Value>, ...args: FilterArgs<Name>): Promise<Awaited<ValueOf<Name, Value>>>;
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
export {};
}
// prettier-ignore
declare module 'sitehooks-types/browser/addons/kit/types' {
import type { VendorName } from 'sitehooks-types/shared/addons';
import type { BareHooks, Core, Hook } from 'sitehooks-types/browser/core/seam';
import type { InspectorService, LauncherService } from 'sitehooks-types/browser/addons/inspector/types';
import type { PluginsService } from 'sitehooks-types/browser/addons/plugins/types';
import type { ToolboxService } from 'sitehooks-types/browser/addons/toolbox/types';
import type { OutboxService } from 'sitehooks-types/browser/addons/vendor-kit/types';
export interface NotesService {
    /** How many calls a hook's target had had when it was added. */
    readonly missedCalls: WeakMap<Hook, number>;
    /** The hooks that took the place of one with the same id, as when a script is run again. */
    readonly replacements: WeakSet<Hook>;
    readonly lastErrors: WeakMap<Hook, unknown>;
}
/** What each add-on tells the others, by its name. They may come from separate files, so this is where they meet. */
export interface Services extends Record<VendorName, OutboxService> {
    settings: undefined;
    notes: NotesService;
    errorActions: undefined;
    toolbox: ToolboxService;
    plugins: PluginsService;
    launcher: LauncherService;
    inspector: InspectorService;
}
export interface Addon<Api, Name extends keyof Services = keyof Services> {
    readonly name: Name;
    /** Runs once on a page. `api` becomes members of `hooks`. */
    create(core: Core, hooks: BareHooks): {
        api: Api;
        service: Services[Name];
    };
}
}
// prettier-ignore
declare module 'sitehooks-types/shared/dev-protocol' {
import type { Step } from 'sitehooks-types/shared/journey';
/** Each lies beside `dev.js`, in our folder of the site. */
export const DEV_PATHS: {
    /** A stream of the site's versions. */
    readonly changes: 'changes';
    /** Answers with `KnownFunctions`. */
    readonly functions: 'functions';
    /** Takes a `SaveRequest`, and answers with `SavedFiles`. */
    readonly save: 'save';
    /** Takes a `HandlerQuestion`, and answers with a `SkippedFile` or `null` for each handler. */
    readonly handlers: 'handlers';
    /** Takes `{ file }`, and exposes that vendor's file until the server stops. */
    readonly expose: 'expose';
};
/** A request that writes must have the page's token in this header. */
export const TOKEN_HEADER = "x-sitehooks-token";
/** The server sets `sitehooksDev` to this, ahead of the text of `dev.js`. */
export interface DevSession {
    readonly version: string;
    readonly token: string;
    /** The add-ons that pages will have in production. */
    readonly addons: string[];
}
/** A name that a function gives to `args[0]` or `args[0].id`. A rest parameter also takes the members after that one. */
export type ParameterName = [name: string, path: (string | number)[], isRest: boolean];
/** It has no parameters where a minifier has named them. */
export type ExposedFunction = [name: string, place: string, isVendor: boolean, parameters?: ParameterName[]];
export interface KnownFunctions {
    readonly functions: ExposedFunction[];
    /** Sentences on what is not exposed. */
    readonly skipped: string[];
    /** Sentences on the site's own code that Find cannot see. */
    readonly unseen?: string[];
}
/** A function that the browser called for one of the visitor's actions. */
export interface Handler {
    /** The start of its source. Empty for a bound function. */
    readonly code: string;
    /** The path of the script that added it, where it has no source. */
    readonly addedBy?: string | undefined;
}
export interface HandlerQuestion {
    readonly handlers: Handler[];
    /** The paths of the page and its scripts. */
    readonly loaded: string[];
}
export interface SkippedFile {
    readonly file: string;
    /** What the owner can do, where the server cannot expose it. */
    readonly remedy?: string | undefined;
}
/** The `kind` of a hook that sends to no vendor. */
export const PLAIN_HOOK = "hook";
export const HOOK_TYPES: readonly ['init', 'pre', 'post', 'any'];
/** A key, an index, or what to `get` from a `FormData` or a `Map`. */
export type PathStep = string | number | {
    readonly get: string;
};
export type ValuePath = ['args' | 'result', ...PathStep[]];
export interface Condition {
    readonly path: ValuePath;
    readonly is: string;
}
/** One value of a call, such as `{ field: 'title', path: ['args', 0, 'title'] }`. */
export interface ValueToSend {
    readonly field: string;
    readonly path: ValuePath;
    /** The function may change it, so it is read before the call. */
    readonly isReadFirst?: boolean | undefined;
    /** One handler may serve many fields, and a password's among them. */
    readonly only?: Condition | undefined;
}
export const TIMINGS: readonly ['called', 'finished'];
export interface HookRequest {
    readonly name: string;
    /** A vendor's label, or `PLAIN_HOOK`. */
    readonly kind: string;
    readonly type: (typeof HOOK_TYPES)[number];
    readonly event: string;
    readonly values: ValueToSend[];
    /** For a function that returns a promise. */
    readonly timing?: (typeof TIMINGS)[number] | undefined;
    /** Which calls count, as those for the Enter key. */
    readonly only?: Condition | undefined;
    /** The index of an event that React, up to version 16, empties and uses again once the function returns. */
    readonly pooledEvent?: number | undefined;
}
export interface SaveRequest extends HookRequest {
    /** What the owner did to set the function off. */
    readonly steps?: Step[];
}
export interface SavedFiles {
    /** The hook file. */
    readonly file: string;
    readonly journey?: string;
    /** Why there is no journey, though the hook was saved. */
    readonly journeyFault?: string;
}
}
// prettier-ignore
declare module 'sitehooks-types/browser/core/phase-set' {
import type { HookType, Phase } from 'sitehooks-types/browser/core/types';
export type PhaseSet = number;
export const NONE = 0;
export const INIT = 1;
export const PRE = 2;
export const POST = 4;
export const ALL = 7;
export const PHASES_OF: Record<HookType, PhaseSet>;
export const union: (one: PhaseSet, other: PhaseSet) => PhaseSet;
export const without: (phases: PhaseSet, removed: PhaseSet) => PhaseSet;
export const overlap: (one: PhaseSet, other: PhaseSet) => boolean;
export const latestOf: (phases: PhaseSet) => Phase;
export const earliestOf: (phases: PhaseSet) => Phase;
}
// prettier-ignore
declare module 'sitehooks-types/browser/core/seam' {
import type { Handling } from 'sitehooks-types/shared/handling';
import type { PhaseSet } from 'sitehooks-types/browser/core/phase-set';
import type { CoreApi, Handle, HookKind, HookType } from 'sitehooks-types/browser/core/types';
import type { Callable, Dictionary } from 'sitehooks-types/browser/core/values';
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
}
// prettier-ignore
declare module 'sitehooks-types/shared/addons' {
/** One kind of request that a vendor's own script makes. */
export interface VendorRequest {
    /** Is matched against the host and the path together. */
    readonly address: RegExp;
    /** Where the address alone could be a site's own, the query must have every key of one of these. */
    readonly queries?: readonly (readonly string[])[];
}
/** An adapter has one member of `hooks` and one group of settings, both under the add-on's name. */
export interface VendorDescription {
    /** What people call it. */
    readonly label: string;
    /** What its `track` sends, as the inspector's form names it. */
    readonly tracks: string;
    /** The method that sends one message. The add-on's global is this method. */
    readonly sendMethod: string;
    /** The methods that add a hook to their first argument. `track` is always one. */
    readonly hookMethods: readonly string[];
    /** What the inspector's Copy button writes, where that is not `track`. */
    readonly copied?: {
        readonly method: string;
        readonly options: readonly string[];
    };
    readonly requests: readonly VendorRequest[];
}
export interface AddonDescription {
    /** Its code is in `src/browser/addons/<name>/`, and its file is `dist/<name>.js`. */
    readonly name: string;
    /** The members of `hooks` that it provides. */
    readonly members: readonly string[];
    /** What it puts on `window`. With `defer`, the stand-ins hold each call of these. */
    readonly globals: readonly string[];
    /** The targets whose hooks run only with it. */
    readonly targets: readonly string[];
    /** The other add-ons that must come with it. */
    readonly needs: readonly string[];
    /** Whether, with `defer`, the stand-ins lose nothing of a call of its members. If not, early code needs it inline. */
    readonly isHeldByStandIns: boolean;
    /** Those of its members whose early call is still of use when the stand-ins make it late. */
    readonly replayed: readonly string[];
    readonly vendor?: VendorDescription;
}
const DESCRIPTIONS: readonly [{
    readonly name: 'plugins';
    readonly members: readonly ["use", "plugin"];
    readonly globals: readonly [];
    readonly targets: readonly [];
    readonly needs: readonly ["toolbox"];
    readonly isHeldByStandIns: false;
    readonly replayed: readonly ["use"];
}, {
    readonly name: 'toolbox';
    readonly members: readonly ["addFilter", "addAround", "addErrorAction", "deprecate", "doAction", "doActionAsync", "applyFilters", "applyFiltersAsync", "setPriority", "pause", "resume", "list", "explain", "diagnose", "removeAction", "removeAllActions", "hasAction", "didAction", "doingAction", "currentAction", "removeFilter", "removeAllFilters", "hasFilter", "didFilter", "doingFilter", "currentFilter"];
    readonly globals: readonly [];
    readonly targets: readonly ["*", "hooks:added", "hooks:removed", "hooks:error"];
    readonly needs: readonly [];
    readonly isHeldByStandIns: false;
    readonly replayed: readonly ["addFilter", "addAround", "addErrorAction", "deprecate", "doAction", "doActionAsync"];
}, {
    readonly name: 'gtm';
    readonly members: readonly ["gtm"];
    readonly globals: readonly ["fireGTMTag"];
    readonly targets: readonly [];
    readonly needs: readonly [];
    readonly isHeldByStandIns: true;
    readonly replayed: readonly ["gtm"];
    readonly vendor: {
        readonly label: 'GTM';
        readonly tracks: 'GTM event';
        readonly sendMethod: 'fire';
        readonly hookMethods: readonly ["track"];
        readonly requests: readonly [{
            readonly address: RegExp;
        }, {
            readonly address: RegExp;
        }];
    };
}, {
    readonly name: 'newrelic';
    readonly members: readonly ["newrelic"];
    readonly globals: readonly ["nrLog"];
    readonly targets: readonly [];
    readonly needs: readonly [];
    readonly isHeldByStandIns: false;
    readonly replayed: readonly ["newrelic"];
    readonly vendor: {
        readonly label: 'New Relic';
        readonly tracks: 'New Relic action';
        readonly sendMethod: 'send';
        readonly hookMethods: readonly ["log", "track", "errors"];
        readonly copied: {
            readonly method: 'log';
            readonly options: readonly ["level: 'warn'"];
        };
        readonly requests: readonly [{
            readonly address: RegExp;
            readonly queries: readonly [readonly ["browser_monitoring_key"], readonly ["a", "v", "t"], readonly ["a", "sa"]];
        }];
    };
}];
export type AddonName = (typeof DESCRIPTIONS)[number]['name'];
export type VendorName = Extract<(typeof DESCRIPTIONS)[number], {
    vendor: object;
}>['name'];
/** In the order in which they are put on a page. */
export const ADDONS: readonly (AddonDescription & {
    readonly name: AddonName;
})[];
export const VENDORS: readonly (VendorDescription & {
    readonly name: VendorName;
})[];
/**
 * The files that make `addons.js` for a site that uses only these add-ons, by their paths in the package.
 * A part is `dist/<name>.js` without the support for 0.1.0's bootstrap, which a visitor of such a site never needs.
 */
export const filesToJoin: (used: readonly string[]) => string[];
export {};
}
// prettier-ignore
declare module 'sitehooks-types/shared/journey' {
/** Alternatives. Each is one selector, or a chain of them that leads into shadow roots. */
export type Selectors = (string | string[])[];
interface Anywhere {
    /** `main`, or the address of another tab or of a frame. */
    readonly target?: string;
    /** The way down to a frame, by each one's place among its parent's. */
    readonly frame?: number[];
    readonly timeout?: number;
    readonly assertedEvents?: {
        type: string;
    }[];
}
export interface ClickStep extends Anywhere {
    readonly type: 'click' | 'doubleClick' | 'hover';
    readonly selectors: Selectors;
    readonly offsetX?: number;
    readonly offsetY?: number;
    readonly button?: 'primary' | 'auxiliary' | 'secondary';
    readonly duration?: number;
    readonly deviceType?: string;
}
export interface ChangeStep extends Anywhere {
    readonly type: 'change';
    readonly selectors: Selectors;
    readonly value: string;
    /** The environment variable that holds the value, so that the file need not. */
    readonly valueFromEnv?: string;
}
export interface WaitForElementStep extends Anywhere {
    readonly type: 'waitForElement';
    readonly selectors: Selectors;
    readonly operator?: '>=' | '==' | '<=';
    readonly count?: number;
    /** `false` waits until the rest does not hold. */
    readonly visible?: boolean;
    readonly properties?: object;
    readonly attributes?: Record<string, string>;
}
export interface ViewportStep extends Anywhere {
    readonly type: 'setViewport';
    readonly width: number;
    readonly height: number;
    readonly deviceScaleFactor?: number;
    readonly isMobile?: boolean;
    readonly hasTouch?: boolean;
    readonly isLandscape?: boolean;
}
export type Step = ClickStep | ChangeStep | WaitForElementStep | ViewportStep | (Anywhere & ({
    readonly type: 'navigate';
    readonly url: string;
} | {
    readonly type: 'keyDown' | 'keyUp';
    readonly key: string;
} | {
    readonly type: 'scroll';
    readonly selectors?: Selectors;
    readonly x?: number;
    readonly y?: number;
} | {
    readonly type: 'waitForExpression';
    readonly expression: string;
} | {
    readonly type: 'emulateNetworkConditions';
    download: number;
    upload: number;
    latency: number;
} | {
    readonly type: 'close';
}));
export {};
}
// prettier-ignore
declare module 'sitehooks-types/shared/handling' {
/** What the build tells the run time to do about a name. */
export type Handling = 
/** Put nothing on its path. Only look there between scripts, for a function from code that the build did not read. */
'passive'
/** It is a built-in: wrap it now, before any script can take a copy. */
 | 'early'
/** Never wrap it. */
 | 'unsafe';
}
// prettier-ignore
declare module 'sitehooks-types/browser/core/values' {
export type Callable = (this: unknown, ...args: unknown[]) => unknown;
export type Dictionary = Record<PropertyKey, unknown>;
/** On a server it has no `document`. */
export const page: Window & typeof globalThis & Dictionary;
export const isFunction: (value: unknown) => value is Callable;
/** Functions count. */
export const isObject: (value: unknown) => value is Dictionary;
/** A library may replace the global `Promise`, but async functions go on making the built-in kind. */
export const BuiltInPromise: Function;
/** A promise, or one of jQuery's. Any other thenable may be a lazy query that `then` would start. */
export const isAwaitable: (value: unknown) => value is Promise<unknown>;
interface Store<Key, Value> {
    get(key: Key): Value | undefined;
    set(key: Key, value: Value): this;
}
export const remember: <Key, Value>(store: Store<Key, Value>, key: Key, make: () => Value) => Value;
export {};
}
