import { bindArgsAtEnd } from './bind.js';
import type { LiveChannel } from './live-channel.js';
import { followPath } from './paths.js';
import { PHASE_BITS } from './phases.js';
import { insist } from './report.js';
import type { Hook } from './seam.js';
import { state } from './state.js';
import { channelOf } from './targets.js';
import type { AnyFunction, Handle, HookType, Untyped } from './types.js';
import { isFunction, isObject, page } from './values.js';

let registered = 0;

/** Turbo and its kind run a file again. Its hooks then get the same ids, and so replace those of the last run. */
const defaultId = (channel: LiveChannel | undefined): string => {
  const script = page.document?.currentScript;
  if (!script?.src) return `#${registered}`;
  // Counted for each target, so that a hook which only one run adds does not shift the others' ids.
  const counter = `${script.src}#${channel?.name}#`;
  script[counter] ??= 0;
  return counter + script[counter]++;
};

const announce = (event: 'added' | 'removed', hook: Hook, channel: LiveChannel): void => {
  state.hooked[channel.byId.size ? 'add' : 'delete'](channel);
  channel.actions = undefined;
  followPath(channel);
  state.notify(event, hook);
};

/** After the callback come `[extras,] priority or options, type`. */
export const addAction = (target: Untyped, callback: Untyped, ...rest: Untyped[]): Handle => {
  const extras = Array.isArray(rest[0]) && rest.shift();
  const options: Untyped = isObject(rest[0]) ? rest[0] : { priority: rest[0] };
  const channel = channelOf(target) as LiveChannel;
  const { id = defaultId(channel), args = extras, when } = options;
  const priority = +String(options.priority ?? 0);
  const type: HookType = options.type ?? rest[1] ?? 'any';
  const isValid =
    insist(channel, 'a name or a function', target) &&
    insist(isFunction(callback), 'a function', callback) &&
    insist(isFunction(when ?? callback), 'a function', when) &&
    insist(priority >= -Infinity, 'a number for priority', options.priority) &&
    insist(PHASE_BITS[type] > 0, 'init, pre, post or any', type);
  if (!isValid) return { id, fn: isFunction(target) ? target : undefined, remove() {} };

  const remove = (): void => {
    if (hook.gone) return;
    hook.gone = true;
    channel.byId.delete(id);
    announce('removed', hook, channel);
  };
  const hook: Hook = {
    id,
    hookKind: callback.hookKind,
    channel,
    invoke: args ? bindArgsAtEnd(callback, args) : callback,
    priority,
    serial: registered++,
    type,
    phaseBits: PHASE_BITS[type],
    when,
    once: options.once,
    await: options.await,
    running: false,
    birth: new Error(),
    remove,
    runCount: 0,
    errorCount: 0,
  };
  if (!channel.root && !channel.byId.size) {
    console.warn(`[sitehooks] "${channel.name}" is no global. Its calls need sitehooks build.`);
  }
  channel.byId.get(id)?.remove();
  channel.byId.set(id, hook);
  announce('added', hook, channel);
  return {
    id,
    get fn(): AnyFunction | undefined {
      return channel.fn;
    },
    remove,
  };
};
