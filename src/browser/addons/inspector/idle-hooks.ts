// Under a dev server, tells of a hook that has missed every call so far.
import { warn } from '../../core/report.js';
import type { Core } from '../../core/seam.js';
import type { ToolboxService } from '../toolbox/types.js';

/** Gives a function that warns once of each such hook, and says how many there are now. */
export function idleHookCounter(core: Core, { diagnose }: ToolboxService): () => number {
  const told = new WeakSet<object>();
  return () => {
    let count = 0;
    for (const channel of core.state.watched) {
      if (!channel.callCount || !channel.hooks.size) continue;
      for (const { id, reason, message } of diagnose(channel).hooks) {
        const hook = channel.hooks.get(id);
        if (!hook || !(reason === 'other-phase' || reason === 'too-late')) continue;
        count++;
        if (!told.has(hook)) warn(`A hook on "${channel.name}" has never run. ${message}`);
        told.add(hook);
      }
    }
    return count;
  };
}
