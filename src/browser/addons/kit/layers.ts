import type { Detour } from '../../core/seam.js';
import { isDue, replanAll, standingFor } from './hooks.js';
import { isFunction } from './page.js';
import type { AnyFunction, Channel, Core, Hook, Host, Layer, Untyped } from './types.js';

/** Each layer's place, innermost first. Fixed places make the order the same whichever add-on loads first. */
export const AROUND = 0;
export const FILTER = 1;
const ERROR = 2;
export const WATCH = 3;

/** A layer with a kind stands in the calls that have hooks of that kind. One without stands in every call. */
export const addLayer = (core: Core, place: number, hookKind: string | undefined, layer: Layer): void => {
  if (!core.layers) {
    const { prepare } = core;
    core.layers = [];
    core.prepare = (channel: Channel, hooks) => {
      prepare(channel, hooks);
      channel.sorted = hooks;
      channel.detour = core.layers?.reduce<Detour | undefined>((inner, [kind, outer]) => {
        const own = hooks.filter((hook) => hook.hookKind === kind);
        if (kind && !own.length) return inner;
        return (fn, self, args) =>
          outer((given) => (inner ?? Reflect.apply)(fn, self, given), channel, own, self, args);
      }, undefined);
    };
  }
  core.layers[place] = [hookKind, layer];
  replanAll(core);
};

/** Like `addAction`, for a kind that a layer runs. `adapt` makes the callback callable as an action is. */
export const addOfKind =
  (hooks: Host, hookKind: string, adapt: (callback: AnyFunction) => AnyFunction) =>
  (target: unknown, callback: unknown, ...rest: unknown[]): Untyped =>
    hooks.addAction(
      target,
      isFunction(callback) ? standingFor(callback, adapt(callback), hookKind) : callback,
      ...rest,
    );

/** Gives the function that adds a hook on a target's throws, and with `await` on its rejections. */
export const errorActions = (hooks: Host): AnyFunction => {
  const { core } = hooks;
  addLayer(core, ERROR, 'error', (next, channel, all, self, args) => {
    const due = all.filter((hook) => isDue(core, hook));
    const awaiting = due.filter((hook) => hook.await);
    const tell = (told: Hook[], error: unknown): void => {
      for (const hook of told) core.runHook(hook, channel, self, error, args);
    };
    try {
      const result = next(args);
      return awaiting[0]
        ? core.settle(
            result,
            (value) => value,
            (error) => tell(awaiting, error),
          )
        : result;
    } catch (error) {
      tell(due, error);
      throw error;
    }
  });
  return addOfKind(hooks, 'error', hooks.bindArgsAtEnd);
};
