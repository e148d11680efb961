// Small steps that every add-on takes through the seam.
import type { Callback } from '../../core/seam.js';
import type { Handle } from '../../core/types.js';
import type { AnyFunction, Channel, Core, Hook, Untyped } from './types.js';

export const hooksOn = (channel: Channel | undefined): Hook[] => [...(channel?.byId.values() ?? [])];

export const allHooks = (core: Core): Hook[] => [...core.hooked].flatMap(hooksOn);

export const isDue = (core: Core, hook: Hook): unknown => !hook.running && hook.phaseBits & core.openBits;

export const listen = (core: Core, listener: (event?: Untyped, hook?: Untyped, error?: unknown) => void): void => {
  const earlier = core.notify;
  core.notify = (...news) => {
    earlier(...news);
    listener(...(news as []));
  };
};

/** Those that are there now, and each later one as it is added. */
export const forEveryHook = (core: Core, visit: (hook: Hook) => void): void => {
  listen(core, (event, hook) => event === 'added' && visit(hook));
  allHooks(core).forEach(visit);
};

export const replanAll = (core: Core): void => {
  for (const channel of [...core.hooked, ...core.named.values()]) channel.actions = undefined;
};

/** Marks `standIn` as called in place of `callback`, so that the hook can still be found by the latter. */
export const standingFor = (callback: Callback, standIn: Callback, hookKind?: string): Callback =>
  Object.assign(standIn, { unbound: callback, hookKind });

/** The hook's callback and all that stand in for it, outermost first. */
export const callbacksOf = ({ invoke }: Hook): Callback[] => {
  const chain = [];
  for (let each: Callback | undefined = invoke; each; each = each.unbound) chain.push(each);
  return chain;
};

export const callbackName = (hook: Hook): string => `${callbacksOf(hook).pop()?.name}`.replace(/^(bound )+/, '');

/** A public way to add a hook. The hook's source is then the line that called this, not a line of ours. */
export const adder =
  (core: Core, add: AnyFunction) =>
  (target: unknown, ...rest: unknown[]): Handle => {
    const handle = add(target, ...rest);
    const hook = core.channelOf(target)?.byId.get(handle.id);
    if (hook) hook.birth = new Error();
    return handle;
  };

/** Fires an event. `produce` gives its value, once the call has been counted and its hooks sorted. */
export const fire = (core: Core, channel: Channel, args: unknown[], produce?: () => unknown): unknown =>
  core.runActions(channel, core.beginCall(channel), undefined, produce?.(), args);

export const fireNamed = (core: Core, name: string, ...args: unknown[]): unknown =>
  fire(core, core.channelOf(name) as Channel, args);
