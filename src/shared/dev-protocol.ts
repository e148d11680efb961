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

export type ExposedFunction = [name: string, place: string, isVendor: boolean];

export interface KnownFunctions {
  readonly functions: ExposedFunction[];
  /** Sentences on what is not exposed. */
  readonly skipped: string[];
}

/** The `kind` of a hook that sends to no vendor. */
export const PLAIN_HOOK = 'hook';

export const HOOK_TYPES = ['init', 'pre', 'post', 'any'] as const;

/** One value of a call, such as `{ field: 'title', path: ['args', 0, 'title'] }`. */
export interface ValueToSend {
  readonly field: string;
  readonly path: ['args' | 'result', ...(string | number)[]];
}

export interface HookRequest {
  readonly name: string;
  /** A vendor's label, or `PLAIN_HOOK`. */
  readonly kind: string;
  readonly type: (typeof HOOK_TYPES)[number];
  readonly event: string;
  readonly values: ValueToSend[];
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
