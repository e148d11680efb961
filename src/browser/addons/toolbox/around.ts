import { insist } from '../../core/report.js';
import type { Call, Core, Extension, Hook, Reach } from '../../core/seam.js';
import { BuiltInPromise } from '../../core/values.js';
import { isDue, ofKind } from '../kit/hooks.js';
import { ORDER } from '../kit/order.js';

/** In a box, since `undefined` is a value like any other. */
type Answer = { value: unknown };
type Outcome = Answer | { error: unknown };

function runAround(core: Core, hook: Hook, inner: Reach, call: Call, args: unknown[]): unknown {
  /** What the last `next` gave. */
  let outcome: Outcome | undefined;
  const cameFromTarget = (error: unknown): boolean => !!outcome && 'error' in outcome && outcome.error === error;

  function next(...given: [args?: Iterable<unknown>]): unknown {
    if (given.length) insist(given[0] !== undefined, `What next() got on "${call.channel.name}"`, 'a list', given[0]);
    // Throws here, as the hook's own fault, if it is no list.
    const passed = [...(given[0] ?? args)];
    const { isRunning } = hook;
    // A recursive target is not the hook re-entering itself.
    hook.isRunning = false;
    try {
      outcome = { value: inner(call, passed) };
      return outcome.value;
    } catch (error) {
      outcome = { error };
      throw error;
    } finally {
      hook.isRunning = isRunning;
    }
  }

  /** What the caller gets where the hook gives no answer. The target runs only if it has not yet. */
  function withoutHook(): unknown {
    if (!outcome) return next();
    if ('error' in outcome) throw outcome.error;
    return outcome.value;
  }

  function invoke(): Answer | undefined {
    try {
      return { value: hook.callback.call(call.self, next, args) };
    } catch (error) {
      // The target's own throw is no failure of the hook.
      if (!cameFromTarget(error)) throw error;
    }
  }

  const answer = core.runHook(hook, call, next, args, invoke) as Answer | undefined;
  if (!answer) return withoutHook();
  const isTargetsOwn = outcome && 'value' in outcome && outcome.value === answer.value;
  if (isTargetsOwn || !(answer.value instanceof BuiltInPromise)) return answer.value;
  return (answer.value as Promise<unknown>).catch(async (error) => {
    // If the target itself has rejected, this passes that on.
    const result = await withoutHook();
    core.failHook(hook, error);
    return result;
  });
}

export const aroundHooks = (core: Core): Extension => ({
  order: ORDER.around,
  // The lowest priority ends up outermost.
  wrapCall: (target, hooks) =>
    ofKind(hooks, 'around').reduceRight<Reach>(
      (inner, hook) => (call, args) =>
        isDue(core, hook) ? runAround(core, hook, inner, call, args) : inner(call, args),
      target,
    ),
});
