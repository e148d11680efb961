import { isDue } from '../kit/hooks.js';
import type { AnyFunction, Channel, Core, Hook, Untyped } from '../kit/types.js';

const mustReturn = (returned: unknown, value: unknown): unknown => {
  if (returned === undefined && value !== undefined) throw new Error('A filter must return the value.');
  return returned;
};

/** The value is boxed, since the core would take a returned promise for the hook's own, and swallow its rejection. */
export const asFilter = (callback: AnyFunction): AnyFunction =>
  function (this: unknown, _name, value, args, ...extras) {
    return [mustReturn(callback.call(this, value, ...args, ...extras), value)];
  };

const filterOnce = (
  core: Core,
  hook: Hook,
  channel: Channel,
  self: unknown,
  value: unknown,
  args: unknown[],
): unknown => ((core.runHook(hook, channel, self, value, args) as [unknown] | undefined) ?? [value])[0];

/** For where the caller is waiting anyway, so that the filter may be async. */
export const filterAwaited = async (
  core: Core,
  hook: Hook,
  channel: Channel,
  self: unknown,
  value: unknown,
  args: unknown[],
): Promise<unknown> => {
  try {
    return mustReturn(await filterOnce(core, hook, channel, self, value, args), value);
  } catch (error) {
    core.failHook(hook, error);
    return value;
  }
};

export const runFilters = (
  core: Core,
  hooks: Hook[],
  channel: Channel,
  self: unknown,
  start: unknown,
  args: unknown[],
): unknown =>
  hooks.reduce((value: Untyped, hook) => {
    if (!isDue(core, hook)) return value;
    if (!hook.await || !core.isAwaitable(value)) return filterOnce(core, hook, channel, self, value, args);
    const follower = value.then((settled: unknown) => filterAwaited(core, hook, channel, self, settled, args));
    // Such as `abort`.
    for (const key in value) follower[key] ??= value[key];
    return follower;
  }, start);
