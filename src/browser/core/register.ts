import { bindArgsAtEnd } from './bind.js';
import { announce } from './extensions.js';
import { defaultId } from './ids.js';
import { OPTION_KEYS } from './keys.js';
import { followPath } from './paths.js';
import { PHASES_OF } from './phase-set.js';
import { insist, reportUnknownKeys, warn } from './report.js';
import type { Core } from './seam.js';
import { type LiveChannel, type LiveHook, state } from './state.js';
import { channelOf } from './targets.js';
import type { Handle, HookOptions, HookType } from './types.js';
import { type Callable, isFunction, isObject } from './values.js';

let registered = 0;

const refresh = (channel: LiveChannel): void => {
  if (channel.hooks.size || channel.isKept) state.watched.add(channel);
  else state.watched.delete(channel);
  channel.pipeline = undefined;
  followPath(channel);
};

export const keep = (channel: LiveChannel): void => {
  channel.isKept = true;
  refresh(channel);
};

export const learn: Core['learn'] = (handlings) => {
  for (const [name, handling] of Object.entries(handlings)) {
    const channel = channelOf(name) as LiveChannel;
    channel.handling = handling;
    if (handling === 'passive') channel.findTop = followPath;
    if (handling === 'early') keep(channel);
  }
};

/** After the callback come `[extras,] priority or options, type`. */
export const add: Core['add'] = (kind, origin, [target, callback, ...rest]) => {
  const extras = Array.isArray(rest[0]) ? (rest.shift() as unknown[]) : undefined;
  const options = (isObject(rest[0]) ? rest[0] : { priority: rest[0] }) as HookOptions;
  const channel = channelOf(target) as LiveChannel;
  const name = channel?.name;
  const { id = defaultId(name, registered), args = extras, when } = options;
  const priority = Number(String(options.priority ?? 0));
  const type = (options.type ?? rest[1] ?? 'any') as HookType;
  const who = `A hook on "${name}"`;
  const isValid =
    insist(!!channel, 'A hook', 'a name or a function', target) &&
    insist(isFunction(callback), who, 'a function', callback) &&
    insist(isFunction(when ?? callback), who, 'a function for when', when) &&
    insist(!Number.isNaN(priority), who, 'a number for priority', options.priority) &&
    insist(PHASES_OF[type] > 0, who, 'init, pre, post or any', type);
  if (!isValid) return { id, fn: isFunction(target) ? target : undefined, remove() {} };
  reportUnknownKeys(who, options, OPTION_KEYS);
  if ('when' in options) insist(!!when, `"when" on "${name}"`, 'a function', when);

  const remove = (): void => {
    if (hook.isRemoved) return;
    hook.isRemoved = true;
    channel.isWrapperInUse ||= hook.isRunning;
    channel.hooks.delete(id);
    refresh(channel);
    announce('onRemoved', hook);
  };
  const hook: LiveHook = {
    id,
    kind,
    channel,
    callback: args ? bindArgsAtEnd(callback as Callable, args) : (callback as Callable),
    priority,
    serial: registered++,
    type,
    phases: PHASES_OF[type],
    when: when as Callable | undefined,
    once: options.once,
    await: options.await,
    reentrant: options.reentrant,
    origin,
    remove,
    isRunning: false,
    runCount: 0,
    errorCount: 0,
  };
  if (!channel.root && !channel.hooks.size) {
    warn(`"${name}" is no global, so its calls cannot be seen. Run sitehooks build, or use hooks.expose.`);
  }
  channel.hooks.get(id)?.remove();
  channel.hooks.set(id, hook);
  refresh(channel);
  announce('onAdded', hook);
  return {
    id,
    get fn(): Callable | undefined {
      return channel.fn;
    },
    remove,
  };
};

export const addAction = (...given: unknown[]): Handle => add('action', new Error(), given);
