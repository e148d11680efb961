import type { Call, Core, Hook } from '../../core/seam.js';
import { ORDER } from '../kit/order.js';
import type { PluginsService } from './types.js';

export interface Ownership extends PluginsService {
  /** Hooks that `work` adds belong to the plugin, however it adds them. */
  asOwner<Result>(name: string, work: () => Result): Result;
}

export function trackOwnership(core: Core): Ownership {
  const owners = new WeakMap<Hook, string>();
  let working: { name: string; within: Call | undefined } | undefined;

  core.extend({
    order: ORDER.plugins,
    onAdded(hook) {
      // The plugin's code may set off a stranger's hook, and what that one adds is not the plugin's.
      if (working && working.within === core.state.current) owners.set(hook, working.name);
    },
  });

  return {
    ownerOf: (hook) => owners.get(hook),
    asOwner(name, work) {
      const outer = working;
      working = { name, within: core.state.current };
      try {
        return work();
      } finally {
        working = outer;
      }
    },
  };
}
