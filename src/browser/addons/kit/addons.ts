import type { BareHooks, Core } from '../../core/seam.js';
import { checkSharedSettings } from './settings.js';
import type { Addon, Services } from './types.js';

export const NEEDS_BOOTSTRAP =
  'The add-ons need the bootstrap first. Put the include or the snippet ahead of them, and allow it in the CSP.';

/** Gives the add-on's API, or nothing if it was there already. */
export function start<Api>(addon: Addon<Api>, core: Core, hooks: BareHooks): Api | undefined {
  if (core.addons.has(addon.name)) return;
  const { api, service } = addon.create(core, hooks);
  core.addons.set(addon.name, service);
  return api;
}

/** Puts the add-on's API on `hooks`. A second copy of an add-on changes nothing. */
export function attach(addon: Addon<unknown>, core: Core, hooks: BareHooks): void {
  start(checkSharedSettings, core, hooks);
  Object.assign(hooks, start(addon, core, hooks));
}

/** Gives nothing while that add-on is not on the page. */
export const serviceOf = <Name extends keyof Services>(core: Core, name: Name): Services[Name] | undefined =>
  core.addons.get(name) as Services[Name] | undefined;
