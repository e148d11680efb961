import { makesFreshPromises } from '../../core/built-ins.js';
import type { Call, Core, Extension, Hook, Invoke } from '../../core/seam.js';
import { type Dictionary, isAwaitable } from '../../core/values.js';
import { isDue, ofKind } from '../kit/hooks.js';
import { ORDER } from '../kit/order.js';
import type { Ledger } from './ledger.js';

function mustReturn(returned: unknown, value: unknown): unknown {
  if (returned === undefined && value !== undefined) throw new Error('A filter must return the value.');
  return returned;
}

/** The value is boxed, to tell `undefined` from a filter that did not run. */
const invokeFilter: Invoke = (hook, call, value, args) => ({
  value: mustReturn(hook.callback.call(call.self, value, ...args), value),
});

function filterOnce(core: Core, hook: Hook, call: Call, value: unknown): unknown {
  const answer = core.runHook(hook, call, value, call.args, invokeFilter) as { value: unknown } | undefined;
  return answer ? answer.value : value;
}

/** For where the caller is waiting anyway, so that the filter may be async. */
export async function filterAwaited(core: Core, hook: Hook, call: Call, value: unknown): Promise<unknown> {
  try {
    return mustReturn(await filterOnce(core, hook, call, value), value);
  } catch (error) {
    core.failHook(hook, error);
    return value;
  }
}

function filterWhenSettled(core: Core, hook: Hook, call: Call, promise: Promise<unknown>): unknown {
  const follower = promise.then((value) => filterAwaited(core, hook, call, value));
  const [from, to] = [promise, follower] as unknown as [Dictionary, Dictionary];
  // The promise's maker may have caught its rejection, and the follower must not bring that up again.
  if (call.fn && !makesFreshPromises(call.fn)) follower.then(undefined, () => {});
  // Such as `abort`.
  for (const key in from) to[key] ??= from[key];
  return follower;
}

export function runFilters(core: Core, call: Call, start: unknown): unknown {
  let value = start;
  for (const hook of call.hooks) {
    if (hook.kind !== 'filter' || !isDue(core, hook)) continue;
    value =
      hook.await && isAwaitable(value)
        ? filterWhenSettled(core, hook, call, value)
        : filterOnce(core, hook, call, value);
  }
  return value;
}

export const filters = (core: Core, { noteOwnCall }: Ledger): Extension => ({
  order: ORDER.filter,
  wrapCall(inner, hooks) {
    if (!ofKind(hooks, 'filter').length) return;
    return (call, args) => {
      noteOwnCall(call);
      return runFilters(core, call, inner(call, args));
    };
  },
});
