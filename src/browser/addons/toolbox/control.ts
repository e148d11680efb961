// Finding anyone's hooks, and changing them.
import { insist } from '../../core/report.js';
import type { Channel, Core, Hook } from '../../core/seam.js';
import { isFunction } from '../../core/values.js';
import { callbackName, callbacksOf, hooksOn } from '../kit/hooks.js';
import { requireChannel } from './targets.js';
import type { ControlApi } from './types.js';

/** As a list, since a misspelt callback is `undefined`, which must not mean "all". */
type Selection = [target: unknown, which?: unknown];
type IsOfKind = (hook: Hook) => boolean;

const isAny: IsOfKind = () => true;
const isFilter: IsOfKind = (hook) => hook.kind === 'filter';
const isAction: IsOfKind = (hook) => !isFilter(hook);

export function controlApi(core: Core, asyncRuns: readonly Channel[]): ControlApi {
  /** An id wins over a function's name, so that a match by id never takes another hook with it. */
  function select(method: string, isOfKind: IsOfKind, selection: Selection): Hook[] {
    const [target, which] = selection;
    const hooks = hooksOn(requireChannel(core, method, target)).filter(isOfKind);
    if (selection.length < 2) return hooks;
    const byId = hooks.filter((hook) => hook.id === which);
    if (byId.length) return byId;
    if (isFunction(which)) return hooks.filter((hook) => callbacksOf(core, hook).includes(which));
    if (!insist(which != null, `hooks.${method}`, "a callback, an id or a function's name", which)) return [];
    return which ? hooks.filter((hook) => callbackName(core, hook) === which) : [];
  }

  function change(hooks: Hook[], apply: (hook: Hook) => void): number {
    hooks.forEach(apply);
    return hooks.length;
  }

  const remove = (method: string, isOfKind: IsOfKind, selection: Selection): number =>
    change(select(method, isOfKind, selection), (hook) => hook.remove());

  const setPaused = (method: string, selection: Selection, isPaused: boolean): number =>
    change(select(method, isAny, selection), (hook) => {
      hook.isPaused = isPaused;
    });

  const innermost = (): Channel | undefined => core.state.current?.channel ?? asyncRuns[0];
  const current = (): string | null => innermost()?.name ?? null;
  const did = (method: string, target: unknown): number => requireChannel(core, method, target)?.callCount ?? 0;

  function doing(method: string, given: [target?: unknown]): boolean {
    if (!given.length) return !!innermost();
    const channel = requireChannel(core, method, given[0]);
    if (!channel) return false;
    return channel === innermost() || asyncRuns.includes(channel) || hooksOn(channel).some((hook) => hook.isRunning);
  }

  return {
    setPriority(target, which, given) {
      const priority = Number(String(given));
      if (!insist(!Number.isNaN(priority), 'hooks.setPriority', 'a number', given)) return 0;
      core.replan();
      return change(select('setPriority', isAny, [target, which]), (hook) => {
        hook.priority = priority;
      });
    },
    pause: (...selection) => setPaused('pause', selection, true),
    resume: (...selection) => setPaused('resume', selection, false),
    removeAction: (target, which) => remove('removeAction', isAction, [target, which]),
    removeFilter: (target, which) => remove('removeFilter', isFilter, [target, which]),
    removeAllActions: (target) => remove('removeAllActions', isAction, [target]),
    removeAllFilters: (target) => remove('removeAllFilters', isFilter, [target]),
    hasAction: (...selection) => select('hasAction', isAction, selection).length > 0,
    hasFilter: (...selection) => select('hasFilter', isFilter, selection).length > 0,
    didAction: (target) => did('didAction', target),
    didFilter: (target) => did('didFilter', target),
    doingAction: (...given) => doing('doingAction', given),
    doingFilter: (...given) => doing('doingFilter', given),
    currentAction: current,
    currentFilter: current,
  };
}
