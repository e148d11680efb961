import type { Addon, AnyFunction, Untyped } from './types.js';

export const page: Untyped = globalThis;

export const isFunction = (value: unknown): value is AnyFunction => typeof value === 'function';

export const report = (message: string, ...details: unknown[]): void =>
  console.error(`[sitehooks] ${message}`, ...details);

const said = new Set<string>();

export const reportOnce = (message: string, ...details: unknown[]): unknown =>
  said.has(message) || (said.add(message) && report(message, ...details));

export const warnOnce = (message: string): unknown =>
  said.has(message) || (said.add(message) && console.warn(`[sitehooks] ${message}`));

/** Reports `value` unless the expectation is met. */
export const insist = (met: unknown, expected: string, value: unknown): unknown =>
  met || void report(`Expected ${expected}, got`, value);

export const installOnPage = (...addons: Addon[]): void => {
  if (insist(page.hooks?.core, 'the bootstrap first', page.hooks)) for (const addon of addons) addon(page.hooks);
};
