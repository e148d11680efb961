// Runs hooks on a target's throws, and with `await` on its rejections. The toolbox and New Relic both need them.
import type { Call, Core, Hook, Reach } from '../../core/seam.js';
import { isDue, ofKind } from './hooks.js';
import { ORDER } from './order.js';
import type { Addon } from './types.js';

function withErrorActions(core: Core, inner: Reach, errorHooks: Hook[]): Reach {
  const tell = (hooks: Hook[], call: Call, error: unknown): void => {
    for (const hook of hooks) core.runHook(hook, call, error);
  };
  return (call, args) => {
    const due = errorHooks.filter((hook) => isDue(core, hook));
    const awaiting = due.filter((hook) => hook.await);
    try {
      const result = inner(call, args);
      if (!awaiting.length) return result;
      return core.settle(
        call,
        result,
        () => {},
        (error) => tell(awaiting, call, error),
      );
    } catch (error) {
      tell(due, call, error);
      throw error;
    }
  };
}

export const errorActions: Addon<undefined, 'errorActions'> = {
  name: 'errorActions',
  create(core) {
    core.extend({
      order: ORDER.error,
      wrapCall(inner, hooks) {
        const errorHooks = ofKind(hooks, 'error');
        return errorHooks.length ? withErrorActions(core, inner, errorHooks) : undefined;
      },
    });
    return { api: undefined, service: undefined };
  },
};
