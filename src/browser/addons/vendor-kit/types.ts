import type { ArgsOf, Handle, HookOptions, ResultOf, Target } from '../../core/types.js';

export type Fields = Record<string, unknown>;
export type Level = 'error' | 'warn' | 'info' | 'debug' | 'trace' | 'warning' | 'fatal' | 'log' | null;

/** These hooks await by default. */
export interface TrackOptions<T> extends Omit<HookOptions<T, true>, 'await'> {
  await?: boolean;
  /** All that is sent about the call. */
  fields?: Fields | ((result: ResultOf<T, true>, args: ArgsOf<T>) => Fields);
}

export interface LogOptions<T> extends Omit<TrackOptions<T>, 'fields'> {
  level?: Level;
  /** Both default to the function's name. */
  message?: string;
  action?: string;
}

export interface CallDetails {
  functionName?: string;
  result?: unknown;
  args?: unknown;
  argsExtra?: unknown;
}

/**
 * Pushes a copy to the data layer. Resolves when GTM is done, and within 2 s in any case.
 * @example await fireGTMTag({ event: 'Add_Custom_Note', size: 12 });
 */
export type FireGTMTag = (message: Fields) => Promise<void>;

/**
 * Sends a log to New Relic, now or when its agent arrives.
 * @example nrLog('toast was shown', 'show toast', 'warn', { functionName, result, args });
 */
export type NrLog = (message: unknown, action?: string, level?: Level, details?: CallDetails) => void;

export interface AdaptersApi {
  gtm: {
    /** `fireGTMTag`, for a site that has its own function of that name. */
    fire: FireGTMTag;
    /** @example hooks.gtm.track('addNote', 'Add_Custom_Note', { when: (saved) => saved }); */
    track<const T extends Target>(target: T, event: string, options?: TrackOptions<T>): Handle;
  };
  newrelic: {
    /** `nrLog`, for a site that has its own function of that name. */
    send: NrLog;
    /** @example hooks.newrelic.log('showToast', { level: 'warn' }); */
    log<const T extends Target>(target: T, options?: LogOptions<T>): Handle;
    /** Sends a page action. */
    track<const T extends Target>(target: T, action: string, options?: TrackOptions<T>): Handle;
    /** Reports the target's throws and rejections, once each. */
    errors<const T extends Target>(target: T, options?: Omit<HookOptions, 'await'> & { await?: boolean }): Handle;
  };
}

export interface AdapterSettings {
  /** `true` (the default) sends, `'pending'` holds, `false` drops. */
  consent?: boolean | 'pending';
  /** A key that contains one of these has its value hidden. */
  redact?: string[];
  gtm?: { enabled?: boolean; layer?: string; mode?: 'gtm' | 'gtag'; keep?: string[] };
  newrelic?: { enabled?: boolean; attributes?: Fields | (() => Fields) };
}
