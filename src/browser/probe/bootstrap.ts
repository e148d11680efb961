// Meets the page's bootstrap as it starts, so that no hook comes before the probe.
import type { BareHooks, Core } from '../core/seam.js';
import { page } from '../core/values.js';

/** Calls back with the first value that is assigned and is wanted, and leaves a plain property. */
function onAssigned(owner: object, key: string, isWanted: (value: unknown) => boolean, then: () => void): void {
  let held: unknown;
  Object.defineProperty(owner, key, {
    configurable: true,
    get: () => held,
    set(value) {
      held = value;
      if (!isWanted(value)) return;
      Object.defineProperty(owner, key, { value, writable: true, enumerable: true, configurable: true });
      then();
    },
  });
}

export const hasBootstrap = (hooks: unknown = page.hooks): boolean => !!(hooks as Partial<BareHooks> | undefined)?.core;

export function onBootstrap(then: (core: Core) => void): void {
  onAssigned(window, 'hooks', hasBootstrap, () => {
    const core = (page.hooks as unknown as BareHooks).core as Partial<Core> & { adapted: Core };
    if (core.extend) then(core as Core);
    // The bootstrap of 0.1.0 gets today's seam from the first newer add-on.
    else onAssigned(core, 'adapted', Boolean, () => then(core.adapted));
  });
}
