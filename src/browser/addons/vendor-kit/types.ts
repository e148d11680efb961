import type { Hook } from '../../core/seam.js';
import type { ArgsOf, HookOptions, Question, ResultOf } from '../../core/types.js';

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
export type Cause =
  'consent' | 'disabled' | 'cap' | 'feedback' | 'vendor-absent' | 'vendor-too-old' | 'no-config' | 'no-container';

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
export type Awaiting<Await> = { await?: Await };
