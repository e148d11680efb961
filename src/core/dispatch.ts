import { isAwaitable, settle } from './promises.js';
import { failHook } from './report.js';
import type { Channel, Hook } from './seam.js';
import { state } from './state.js';

const NONE: Hook[] = [];

/** Sorting waits for a call, so that registering takes constant time. */
export const beginCall = (channel: Channel): Hook[] => {
  if (!channel.actions) {
    // Set first, in case the target is one of the built-ins that sorting uses.
    channel.actions = NONE;
    state.prepare(channel, [...channel.byId.values()]);
  }
  channel.callCount++;
  channel.calledIn = state.openBits;
  return channel.actions;
};

export const runHook = (hook: Hook, name: string, self: unknown, result: unknown, args: unknown[]): unknown => {
  if (hook.gone || hook.held) return;
  hook.running = true;
  try {
    if (hook.when && !hook.when(result, args)) return;
    if (hook.once) hook.remove();
    hook.runCount++;
    const returned = hook.invoke.call(self, name, result, args);
    return returned && catchRejection(hook, returned);
  } catch (error) {
    failHook(hook, error);
  } finally {
    hook.running = false;
  }
};

// Closures stay out of `runHook` and `runActions`: each would cost an allocation in every call.
const catchRejection = (hook: Hook, returned: Promise<unknown>): unknown =>
  isAwaitable(returned) ? returned.then(undefined, (error) => failHook(hook, error)) : returned;

const runWhenSettled = (channel: Channel, hooks: Hook[], self: unknown, result: unknown, args: unknown[]): unknown =>
  settle(result, (value) => runActions(channel, hooks, self, value, args, true));

/** `settled` marks the second round, for hooks that were due at the call and have waited for its promise. */
export const runActions = (
  channel: Channel,
  actions: Hook[],
  self: unknown,
  result: unknown,
  args: unknown[],
  settled?: boolean,
): unknown => {
  const outer = state.doing;
  let awaiting = NONE;
  state.doing = channel;
  for (const hook of actions) {
    if (!settled && (hook.running || !(hook.phaseBits & state.openBits))) continue;
    if (!settled && hook.await && isAwaitable(result)) awaiting = [...awaiting, hook];
    else runHook(hook, channel.name, self, result, args);
  }
  state.doing = outer;
  return awaiting === NONE ? result : runWhenSettled(channel, awaiting, self, result, args);
};
