// Functions that stand where an add-on's will, while it is on its way or if the site has left it out.
import { PATHS_BY_ADDON, PATHS_BY_GLOBAL } from '../../../shared/addon-lists.js';
import type { BareHooks } from '../../core/seam.js';
import type { Callable, Dictionary } from '../../core/values.js';
import { noHandle, offerGlobal, valueAt } from './hooks.js';

/** A call of a function whose add-on is not on the page. */
export interface EarlyUse {
  readonly addon: string;
  /** From `hooks`, as in `gtm.track`. */
  readonly path: string;
  readonly args: unknown[];
  /** Calls the add-on's own function. Only use it once that is there. */
  callReal(...args: unknown[]): unknown;
}

/** The site may change its objects while they wait. */
export function snapshotOf<Value>(value: Value): Value {
  try {
    return structuredClone(value);
  } catch {
    return value;
  }
}

export const isSendMethod = (path: string): boolean => Object.values(PATHS_BY_GLOBAL).includes(path);

/** What lets the caller go on: its own value from a filter, a promise where it may wait, and a handle for a hook. */
export function harmlessResult({ path, args }: EarlyUse): unknown {
  const value = path.startsWith('applyFilters') ? args[1] : undefined;
  if (path.endsWith('Async') || isSendMethod(path)) return Promise.resolve(value);
  return path.startsWith('add') || path.includes('.') ? noHandle() : value;
}

/** `meanwhile` answers each call. A stand-in that the site has kept leads on to the real function, once there is one. */
export function putStandIns(hooks: BareHooks, meanwhile: (use: EarlyUse) => unknown): void {
  const { addons } = hooks.core;
  const functionAt = (path: string): Callable => valueAt(hooks, path.split('.')) as Callable;

  function put(addon: string, path: string): void {
    const callReal = (...args: unknown[]): unknown => functionAt(path)(...args);
    const standIn = (...args: unknown[]): unknown =>
      addons.has(addon) ? callReal(...args) : meanwhile({ addon, path, args, callReal });
    const [member = '', method] = path.split('.');
    const members = hooks as BareHooks & Dictionary;
    members[member] = method ? { ...(members[member] as object), [method]: standIn } : standIn;
  }

  for (const [addon, paths] of Object.entries(PATHS_BY_ADDON)) {
    if (!addons.has(addon)) for (const path of paths) put(addon, path);
  }
  for (const [name, path] of Object.entries(PATHS_BY_GLOBAL)) offerGlobal(name, functionAt(path));
}
