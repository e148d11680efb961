import type { Hook } from './seam.js';
import { state } from './state.js';

export const report = (message: string, ...details: unknown[]): void => {
  console.error(`[sitehooks] ${message}`, ...details);
};

/** Reports `value` unless the expectation is met. */
export const insist = (met: unknown, expected: string, value: unknown): unknown =>
  met || report(`Expected ${expected}, got`, value);

/** Only the first failure is printed: a hook on a busy function would flood the console. */
export const failHook = (hook: Hook, error: unknown): void => {
  if (!hook.errorCount++) report(`A hook on "${hook.channel.name}" failed:`, error);
  state.notify('error', hook, error);
};
