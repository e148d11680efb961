// Runs a call and its actions. Closures stay out of `runWithin` and `runActions`: each would cost an allocation a call.
import { announce, hookWatchers, pipelineOf } from './extensions.js';
import { overlap } from './phase-set.js';
import { settle } from './promises.js';
import { apply } from './reflect.js';
import { report } from './report.js';
import type { Call, Core, Hook, Invoke } from './seam.js';
import { type LiveCall, type LiveChannel, type LiveHook, state } from './state.js';
import { isAwaitable } from './values.js';

/** For an event, the call is complete. For a function, the trap fills in the rest. */
export const beginCall = (channel: LiveChannel, args: unknown[]): LiveCall => {
  channel.callCount++;
  channel.calledIn = state.openPhases;
  const { hooks } = pipelineOf(channel);
  return {
    channel,
    hooks,
    args,
    outer: state.current,
    hook: undefined,
    fn: undefined,
    self: undefined,
    perform: apply,
  };
};

/** Only the first failure is printed: a hook on a busy function would flood the console. */
export const failHook = (hook: LiveHook, error: unknown): void => {
  if (!hook.errorCount++) report(`A hook on "${hook.channel.name}" failed, and the site went on. Mend it:`, error);
  announce('onError', hook, error);
};

const catchRejection = (hook: Hook, returned: unknown): unknown =>
  isAwaitable(returned) ? returned.then(undefined, (error) => failHook(hook, error)) : returned;

const invokeAction: Invoke = (hook, call, value, args) => {
  const returned = hook.callback.call(call.self, call.channel.name, value, args);
  return returned && catchRejection(hook, returned);
};

const invokeWatched = (hook: Hook, call: Call, value: unknown, args: unknown[], invoke: Invoke): unknown =>
  hookWatchers.reduce(
    (run, { watchHook }) =>
      () =>
        watchHook?.(run, hook, call),
    () => invoke(hook, call, value, args),
  )();

/** The caller has made `call` the current one. */
const runWithin = (hook: LiveHook, call: LiveCall, value: unknown, args: unknown[], invoke?: Invoke): unknown => {
  if (hook.isRemoved || hook.isPaused) return;
  call.hook = hook;
  hook.isRunning = !hook.reentrant;
  try {
    if (hook.when && !hook.when.call(call.self, value, args)) return;
    if (hook.once) hook.remove();
    hook.runCount++;
    if (hookWatchers.length) return invokeWatched(hook, call, value, args, invoke ?? invokeAction);
    return invoke ? invoke(hook, call, value, args) : invokeAction(hook, call, value, args);
  } catch (error) {
    failHook(hook, error);
  } finally {
    hook.isRunning = false;
  }
};

export const runHook: Core['runHook'] = (hook, call, value, args = call.args, invoke) => {
  const outerCall = state.current;
  const outerHook = call.hook;
  state.current = call;
  try {
    return runWithin(hook, call as LiveCall, value, args, invoke);
  } finally {
    state.current = outerCall;
    (call as LiveCall).hook = outerHook;
  }
};

const runWhenSettled = (hook: Hook, call: Call, result: unknown): unknown =>
  settle(call, result, (value) => runHook(hook, call, value));

/** Gives what the caller should get: with an awaiting hook, that may be a promise which follows the target's. */
export const runActions = (call: Call, result: unknown): unknown => {
  const { hooks, args } = call;
  const outer = state.current;
  let forCaller = result;
  if (!hooks.length) return result;
  // Once for all of them: storing a new object in an old one is the dearest step of a call.
  state.current = call;
  try {
    for (let index = 0; index < hooks.length; index++) {
      const hook = hooks[index] as Hook;
      if (hook.kind !== 'action' || hook.isRunning || !overlap(hook.phases, state.openPhases)) continue;
      if (hook.await) forCaller = runWhenSettled(hook, call, forCaller);
      else runWithin(hook, call as LiveCall, result, args);
    }
  } finally {
    state.current = outer;
  }
  return forCaller;
};
