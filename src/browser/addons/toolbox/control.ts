// Finding anyone's hooks, and changing them.
import { callbackName, callbacksOf, hooksOn, replanAll } from '../kit/hooks.js';
import { insist } from '../kit/page.js';
import type { Channel, Core, Hook, Untyped } from '../kit/types.js';
import { PLACEHOLDER } from './borrowed.js';
import { asyncRuns } from './events.js';

export const isListed = (hook: Hook): boolean => hook.hookKind !== PLACEHOLDER;

export const controlApi = (core: Core): object => {
  /** An id wins over a function's name, so that a match by id never takes another hook with it. */
  const select = (target: unknown, which: Untyped, isOfKind = (_hook: Hook): boolean => true): Hook[] => {
    const hooks = hooksOn(core.channelOf(target)).filter((hook) => isListed(hook) && isOfKind(hook));
    if (which === undefined) return hooks;
    const byId = hooks.filter((hook) => hook.id === which);
    return byId[0]
      ? byId
      : hooks.filter((hook) => which && (callbacksOf(hook).includes(which) || callbackName(hook) === which));
  };

  const change = (hooks: Hook[], changes: Partial<Hook>): number => {
    replanAll(core);
    return hooks.map((hook) => Object.assign(hook, changes)).length;
  };

  const isDoing = (channel: Channel | undefined): boolean =>
    [core.doing, ...asyncRuns].includes(channel) || hooksOn(channel).some((hook) => hook.running);

  const api: Untyped = {
    setPriority(target: unknown, which: unknown, given: Untyped): number {
      const priority = +String(given);
      const isValid = insist(priority >= -Infinity, 'a number', given);
      return change(isValid ? select(target, which ?? '') : [], { priority });
    },
    pause: (target: unknown, which: unknown) => change(select(target, which), { held: true }),
    resume: (target: unknown, which: unknown) => change(select(target, which), { held: false }),
  };

  for (const noun of ['Action', 'Filter']) {
    const isOfKind = (hook: Hook): boolean => (hook.hookKind === 'filter') === (noun === 'Filter');
    const removeAll = (target: unknown, which?: unknown): number =>
      select(target, which, isOfKind).map((hook) => hook.remove()).length;
    // A misspelt callback is `undefined`, which must not mean "all".
    api[`remove${noun}`] = (target: unknown, which: unknown) => removeAll(target, which ?? '');
    api[`removeAll${noun}s`] = (target: unknown) => removeAll(target);
    api[`has${noun}`] = (target: unknown, which: unknown) => !!select(target, which, isOfKind)[0];
    api[`did${noun}`] = (target: unknown) => core.channelOf(target)?.callCount ?? 0;
    api[`doing${noun}`] = (target: unknown) =>
      target ? isDoing(core.channelOf(target)) : !!(core.doing ?? asyncRuns[0]);
    api[`current${noun}`] = () => (core.doing ?? asyncRuns[0])?.name ?? null;
  }
  return api;
};
