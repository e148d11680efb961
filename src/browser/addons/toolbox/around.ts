import { isDue } from '../kit/hooks.js';
import type { AnyFunction, Core, Layer, Untyped } from '../kit/types.js';

/** `next` comes where an action gets the result. The answer is boxed, as a filter's is. */
export const asAround = (callback: AnyFunction): AnyFunction =>
  function (this: unknown, _name, next, args, ...extras) {
    try {
      return [callback.call(this, next, args, ...extras)];
    } catch (error) {
      // The target's own throw is no failure of the hook.
      if (!next.thrown?.includes(error)) throw error;
    }
  };

export const aroundLayer =
  (core: Core): Layer =>
  (target, channel, hooks, self, firstArgs) => {
    const step = (index: number, args: unknown[]): unknown => {
      const hook = hooks[index];
      if (!hook) return target(args);
      let returned: [unknown] | undefined;

      const next: Untyped = (given = args) => {
        // Throws here, as the hook's own fault, if it is no list.
        const list = [...given];
        const { running } = hook;
        // A recursive target is not the hook re-entering itself.
        hook.running = false;
        try {
          next.thrown = undefined;
          returned = [step(index + 1, list)];
          return returned[0];
        } catch (error) {
          next.thrown = [error];
          throw error;
        } finally {
          hook.running = running;
        }
      };

      /** What the caller gets where the hook gives no answer. The target runs only if it has not yet. */
      const withoutHook = (): unknown => {
        if (next.thrown) throw next.thrown[0];
        return returned ? returned[0] : next();
      };

      const box: Untyped = isDue(core, hook) && core.runHook(hook, channel, self, next, args);
      if (!box) return withoutHook();
      if (box[0] === returned?.[0] || !(box[0] instanceof Promise)) return box[0];
      return box[0].catch(async (error: unknown) => {
        // If the target itself has rejected, this passes that on.
        const result = await withoutHook();
        core.failHook(hook, error);
        return result;
      });
    };
    return step(0, firstArgs);
  };
