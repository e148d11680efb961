// A page whose `hooks` came from our tags has its hook files too. One whose `hooks` came from a module may have none yet.
import { install } from '../core/install.js';
import type { BareHooks, Core } from '../core/seam.js';
import { page } from '../core/values.js';

/** The versions of the hook files that bundles have run. Gives nothing where our tags made `hooks`. */
export const bundlesRunOn = (core: Core): Set<string> | undefined => (core as { bundles?: Set<string> }).bundles;

export function installFromModule(): BareHooks {
  const present = page.hooks as unknown;
  const hooks = install();
  if (hooks !== present) Object.assign(hooks.core, { bundles: new Set() });
  return hooks;
}
