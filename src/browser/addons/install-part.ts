// For the files that a build joins. They meet only a bootstrap with today's seam, so they carry nothing for 0.1.0's.
import { report } from '../core/report.js';
import type { BareHooks } from '../core/seam.js';
import { page } from '../core/values.js';
import { attach, NEEDS_BOOTSTRAP } from './kit/addons.js';
import type { Addon } from './kit/types.js';

export function currentHooks(): BareHooks | undefined {
  const hooks = page.hooks as unknown as BareHooks | undefined;
  if (hooks?.core?.state) return hooks;
  report(NEEDS_BOOTSTRAP);
}

export function installOnPage(addon: Addon<unknown>): void {
  const hooks = currentHooks();
  if (hooks) attach(addon, hooks.core, hooks);
}
