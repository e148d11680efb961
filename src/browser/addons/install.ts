// Puts add-ons on the page's `hooks`.
import { report } from '../core/report.js';
import type { BareHooks } from '../core/seam.js';
import { page } from '../core/values.js';
import { coreOf } from './bootstrap-0.1.0.js';
import { start } from './kit/addons.js';
import { checkSharedSettings } from './kit/settings.js';
import type { Addon } from './kit/types.js';

/** Gives `hooks`, with the add-on's API. A second copy of an add-on changes nothing. */
export function withAddon<Hooks extends BareHooks, Api>(hooks: Hooks, addon: Addon<Api>): Hooks & Api {
  const core = coreOf(hooks, addon.name);
  if (core && !core.addons.has(addon.name)) {
    start(checkSharedSettings, core, hooks);
    Object.assign(hooks, start(addon, core, hooks));
  }
  return hooks as Hooks & Api;
}

export function installOnPage(...addons: Addon<unknown>[]): void {
  const hooks = page.hooks as unknown as BareHooks | undefined;
  if (hooks?.core) for (const addon of addons) withAddon(hooks, addon);
  else
    report(
      'The add-ons need the bootstrap first. Put the include or the snippet ahead of them, and allow it in the CSP.',
    );
}
