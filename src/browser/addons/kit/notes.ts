// What `explain` needs to know of a hook beyond the core's counts. It is apart from the toolbox, which may come late.
import type { Hook } from '../../core/seam.js';
import { ORDER } from './order.js';
import type { Addon, NotesService } from './types.js';

export const notes: Addon<undefined, 'notes'> = {
  name: 'notes',
  create(core) {
    const service: NotesService = {
      missedCalls: new WeakMap(),
      replacements: new WeakSet(),
      lastErrors: new WeakMap(),
    };
    let lastRemovedId: string | undefined;
    core.extend({
      order: ORDER.notes,
      onAdded(hook: Hook) {
        if (hook.channel.callCount) service.missedCalls.set(hook, hook.channel.callCount);
        if (hook.id === lastRemovedId) service.replacements.add(hook);
      },
      onRemoved({ id }: Hook) {
        lastRemovedId = id;
      },
      onError: (hook, error) => service.lastErrors.set(hook, error),
    });
    return { api: undefined, service };
  },
};
