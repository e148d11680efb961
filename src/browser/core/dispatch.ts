import { isAwaitable, settle } from './promises.js';
import { failHook } from './report.js';
import type { Channel, Hook } from './seam.js';
import { state } from './state.js';

/** Sorting waits for a call, so that registering takes constant time. */
export const beginCall = (channel: Channel): Hook[] => {
  if (!channel.actions) {
    // Set first, in case the target is one of the built-ins that sorting uses.
    channel.actions = [];
    state.prepare(channel, [...channel.byId.values()]);
  }
  channel.callCount++;
  channel.calledIn = state.openBits;
  return channel.actions;
};

/** Gives what the hook returned. */
export const runHook = (hook: Hook, channel: Channel, self: unknown, result: unknown, args: unknown[]): unknown => {
  if (hook.gone || hook.held) return;
  const outer = state.doing;
  state.doing = channel;
  hook.running = true;
  try {
    if (hook.when && !hook.when(result, args)) return;
    if (hook.once) hook.remove();
    hook.runCount++;
    const returned = hook.invoke.call(self, channel.name, result, args);
    return returned && catchRejection(hook, returned);
  } catch (error) {
    failHook(hook, error);
  } finally {
    state.doing = outer;
    hook.running = false;
  }
};

// Closures stay out of `runHook` and `runActions`: each would cost an allocation in every call.
const catchRejection = (hook: Hook, returned: Promise<unknown>): unknown =>
  isAwaitable(returned) ? returned.then(undefined, (error) => failHook(hook, error)) : returned;

const runWhenSettled: typeof runHook = (hook, channel, self, result, args) =>
  settle(result, (value) => {
    runHook(hook, channel, self, value, args);
    return value;
  });

/** Gives what the caller should get: with an awaiting hook, that may be a promise which follows the target's. */
export const runActions = (
  channel: Channel,
  actions: Hook[],
  self: unknown,
  result: unknown,
  args: unknown[],
): unknown => {
  let forCaller = result;
  for (const hook of actions) {
    if (hook.running || !(hook.phaseBits & state.openBits)) continue;
    if (hook.await) forCaller = runWhenSettled(hook, channel, self, forCaller, args);
    else runHook(hook, channel, self, result, args);
  }
  return forCaller;
};
