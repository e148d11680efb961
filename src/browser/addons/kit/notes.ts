// What `explain` needs to know of a hook beyond the core's counts. It is apart from the toolbox, which may come late.
import type { Hook } from '../../core/seam.js';
import { ORDER } from './order.js';
import type { Addon, NotesService } from './types.js';

export const notes: Addon<undefined, 'notes'> = {
  name: 'notes',
  create(core) {
    const service: NotesService = { missedCalls: new WeakMap(), lastErrors: new WeakMap() };
    core.extend({
      order: ORDER.notes,
      onAdded(hook: Hook) {
        if (hook.channel.callCount) service.missedCalls.set(hook, hook.channel.callCount);
      },
      onError: (hook, error) => service.lastErrors.set(hook, error),
    });
    return { api: undefined, service };
  },
};
