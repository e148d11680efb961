import { listen } from '../kit/hooks.js';
import type { Channel, Core } from '../kit/types.js';

/** Hooks that `work` adds belong to the plugin, however it adds them. */
export type AsOwner = <Result>(name: string, work: () => Result) => Result;

export const trackOwnership = (core: Core): AsOwner => {
  let current: [name?: string, doing?: Channel] = [];

  listen(core, (event, hook) => {
    // The plugin's code may set off a stranger's hook, and what that one adds is not the plugin's.
    if (event === 'added' && current[1] === core.doing) hook.ownedBy = current[0];
  });

  return (name, work) => {
    const outer = current;
    current = [name, core.doing];
    try {
      return work();
    } finally {
      current = outer;
    }
  };
};
