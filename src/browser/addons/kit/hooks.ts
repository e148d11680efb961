// Small steps that every add-on takes through the seam.
import { overlap } from '../../core/phase-set.js';
import type { Call, Channel, Core, Hook } from '../../core/seam.js';
import type { Handle, HookKind } from '../../core/types.js';
import { type Callable, isObject, page } from '../../core/values.js';

export const hooksOn = (channel: Channel | undefined): Hook[] => [...(channel?.hooks.values() ?? [])];

export const allHooks = (core: Core): Hook[] => [...core.state.watched].flatMap(hooksOn);

export const ofKind = (hooks: readonly Hook[], kind: HookKind): Hook[] => hooks.filter((hook) => hook.kind === kind);

export const isDue = (core: Core, hook: Hook): boolean =>
  !hook.isRunning && overlap(hook.phases, core.state.openPhases);

/** The hook's callback, then each function that `bindArgsAtEnd` has hidden behind it. */
export function callbacksOf(core: Core, hook: Hook): Callable[] {
  const chain = [];
  for (let each: Callable | undefined = hook.callback; each; each = core.unbound.get(each)) chain.push(each);
  return chain;
}

export const callbackName = (core: Core, hook: Hook): string =>
  String(callbacksOf(core, hook).pop()?.name).replace(/^(bound )+/, '');

/** Makes a public function like `addAction`, for hooks of this kind. */
export const adderOf =
  (core: Core, kind: HookKind) =>
  (...given: unknown[]): Handle =>
    core.add(kind, new Error(), given);

/** What lies at the end of these keys. Gives nothing where a step is missing, or its getter throws. */
export function valueAt(root: unknown, route: readonly PropertyKey[]): unknown {
  try {
    return route.reduce((object, key) => (isObject(object) ? object[key] : undefined), root);
  } catch {
    return undefined;
  }
}

/** Runs the actions of an event that has begun, and gives its value. */
export function finishEvent(core: Core, call: Call, value?: unknown): unknown {
  core.announce('onEvent', call, value);
  return core.runActions(call, value);
}

export function fire(core: Core, name: string, ...args: unknown[]): void {
  finishEvent(core, core.beginCall(core.channelOf(name) as Channel, args));
}

/** What a caller gets for a hook that was not added. */
export const noHandle = (): Handle => ({ id: '', fn: undefined, remove() {} });

/** A site's own function of that name stays. An element with that id is no such thing. */
export function offerGlobal(name: string, fn: unknown): void {
  if (page.document && (!page[name] || page[name] instanceof Element)) page[name] = fn;
}
