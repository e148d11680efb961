import type { Handle, HookOptions, Target } from '../../core/types.js';
import type { Awaiting, Fields, TrackOptions } from '../vendor-kit/types.js';

export type Level = 'error' | 'warn' | 'info' | 'debug' | 'trace' | 'warning' | 'fatal' | 'log' | null;

export interface LogWording {
  level?: Level;
  /** Both default to the function's name. */
  message?: string;
  action?: string;
}

export interface LogOptions<T, Await extends boolean = true>
  extends Omit<TrackOptions<T, Await>, 'fields'>,
    LogWording {}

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
    log<const T extends Target, Await extends boolean = true>(
      target: T,
      options?: NoInfer<LogOptions<T, Await>> & Awaiting<Await>,
    ): Handle;
    /** Sends a page action. */
    track<const T extends Target, Await extends boolean = true>(
      target: T,
      action: string,
      options?: NoInfer<TrackOptions<T, Await>> & Awaiting<Await>,
    ): Handle;
    /** Reports the target's throws and rejections, once each. */
    errors<const T extends Target>(target: T, options?: HookOptions): Handle;
  };
}

export interface NewRelicSettings {
  newrelic?: { enabled?: boolean; attributes?: Fields | (() => Fields) };
}

declare global {
  var nrLog: NrLog;
}
