// What a dev server and its pages say to each other.
import type { Step } from './journey.js';

/** Each lies beside `dev.js`, in our folder of the site. */
export const DEV_PATHS = {
  /** A stream of the site's versions. */
  changes: 'changes',
  /** Answers with `KnownFunctions`. */
  functions: 'functions',
  /** Takes a `SaveRequest`, and answers with `SavedFiles`. */
  save: 'save',
  /** Takes a `HandlerQuestion`, and answers with a `SkippedFile` or `null` for each handler. */
  handlers: 'handlers',
  /** Takes `{ file }`, and exposes that vendor's file until the server stops. */
  expose: 'expose',
} as const;

/** A request that writes must have the page's token in this header. */
export const TOKEN_HEADER = 'x-sitehooks-token';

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
  /** The hooks that may fire here and yet not in production. */
  readonly doubts?: [target: string, sentence: string][];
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
export const PLAIN_HOOK = 'hook';

export const HOOK_TYPES = ['init', 'pre', 'post', 'any'] as const;

/** A key, an index, what to `get` from a `FormData` or a `Map`, or the value that is so `named` in a list of `{ name, value }`. */
export type PathStep = string | number | { readonly get: string } | { readonly named: string };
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

export const TIMINGS = ['called', 'finished'] as const;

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
