import type { BareHooks, Core } from '../../core/seam.js';
import type { Addon, Services } from './types.js';

/** Gives the add-on's API, or nothing if it was there already. */
export function start<Api>(addon: Addon<Api>, core: Core, hooks: BareHooks): Api | undefined {
  if (core.addons.has(addon.name)) return;
  const { api, service } = addon.create(core, hooks);
  core.addons.set(addon.name, service);
  return api;
}

/** Gives nothing while that add-on is not on the page. */
export const serviceOf = <Name extends keyof Services>(core: Core, name: Name): Services[Name] | undefined =>
  core.addons.get(name) as Services[Name] | undefined;
