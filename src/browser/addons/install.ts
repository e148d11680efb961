// Puts add-ons on the page's `hooks`, whichever release its bootstrap is of.
import { report } from '../core/report.js';
import type { BareHooks } from '../core/seam.js';
import { page } from '../core/values.js';
import { coreOf } from './bootstrap-0.1.0.js';
import { attach, NEEDS_BOOTSTRAP } from './kit/addons.js';
import type { Addon } from './kit/types.js';

export function installOn(hooks: BareHooks, addons: Addon<unknown>[]): void {
  for (const addon of addons) {
    const core = coreOf(hooks, addon.name);
    if (core) attach(addon, core, hooks);
  }
}

export function installOnPage(...addons: Addon<unknown>[]): void {
  const hooks = page.hooks as unknown as BareHooks | undefined;
  if (hooks?.core) installOn(hooks, addons);
  else report(NEEDS_BOOTSTRAP);
}
