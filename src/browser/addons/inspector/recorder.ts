// Watches calls and hooks through the seam, and fills the history.
import { callbackName, forEveryHook, hooksOn, standingFor } from '../kit/hooks.js';
import { addLayer, WATCH } from '../kit/layers.js';
import type { Channel, Hook, Host } from '../kit/types.js';
import type { Finder } from './finder.js';
import { type Call, copyForHistory, History, type Outcome, phaseOf, typeFor } from './history.js';
import { BACKLOG_HOOK, type CoreWithBacklog } from './launcher.js';

/** Of each second. Past it calls are only counted, so that a busy page stays responsive. */
const COPYING_MS = 40;
const MAX_HOOKS_PER_CALL = 50;

export interface Recorder {
  readonly history: History;
  /** In milliseconds, since recording began. */
  readonly timeSpent: WeakMap<Hook, number>;
}

export function startRecording(hooks: Host, finder: Finder, onChange: () => void): Recorder {
  const core: CoreWithBacklog = hooks.core;
  const now = performance.now.bind(performance);
  const history = new History();
  const timeSpent = new WeakMap<Hook, number>();
  /** A call's hooks all get the same `args`, which ties them to its record. `null` marks a call that was not kept. */
  const callOfArgs = new WeakMap<unknown[], Call | null>();
  let serial = 0;
  let secondEnds = 0;
  let copyingLeft = 0;
  let isBusy = false;

  /** Our own work may call hooked functions, which must not be recorded in turn. */
  function unobserved<Result>(work: () => Result): Result {
    const start = now();
    isBusy = true;
    try {
      return work();
    } finally {
      isBusy = false;
      copyingLeft -= now() - start;
    }
  }

  const copy = (value: unknown): unknown => unobserved(() => copyForHistory(core, value));

  function outcomeBefore(hook: Hook, openBits: number): Outcome {
    if (hook.held) return 'paused';
    return hook.phaseBits & openBits ? 'skipped' : 'other phase';
  }

  function record(name: string, onIt: Hook[], args: unknown[], time: number, openBits: number): Call {
    return unobserved((): Call => {
      const isSent = name === 'hooks:sent';
      const listed = onIt.filter((hook) => hook.hookKind !== 'placeholder').slice(0, MAX_HOOKS_PER_CALL);
      const made: Call = {
        serial: serial++,
        name,
        time,
        phase: core.settings.phases === false ? hooks.phase : phaseOf(openBits),
        type: typeFor(openBits),
        args: copyForHistory(core, isSent ? args[1] : args),
        hooks: listed.map((hook) => ({
          id: hook.id,
          callback: callbackName(hook),
          type: hook.type,
          outcome: outcomeBefore(hook, openBits),
        })),
        ...(isSent && { vendor: String(args[0]) }),
      };
      history.add(made);
      return made;
    });
  }

  function begin(channel: Channel, args: unknown[]): Call | null {
    const time = now();
    if (time > secondEnds) [secondEnds, copyingLeft] = [time + 1000, COPYING_MS];
    // A function's first calls are kept however busy the others are.
    const isKept = copyingLeft > 0 || channel.callCount < 5;
    const call = isKept ? record(channel.name, channel.sorted ?? [], args, time, core.openBits) : null;
    if (!call) history.dropped++;
    callOfArgs.set(args, call);
    onChange();
    return call;
  }

  const callFor = (channel: Channel, args: unknown[]): Call | null =>
    callOfArgs.has(args) ? (callOfArgs.get(args) as Call | null) : begin(channel, args);

  addLayer(core, WATCH, undefined, (next, channel, _hooks, _self, args) => {
    if (isBusy) return next(args);
    const call = begin(channel, args);
    const found = finder.isRecording ? unobserved(() => finder.enter(channel.name, args)) : undefined;
    const note = (key: 'result' | 'error', value: unknown): void => {
      const copied = call || found ? copy(value) : undefined;
      for (const each of [call, found]) if (each) each[key] = copied;
    };
    finder.depth++;
    try {
      const result = next(args);
      note('result', result);
      return result;
    } catch (error) {
      note('error', error);
      throw error;
    } finally {
      finder.depth--;
    }
  });

  // Events pass no layer, but add-ons fire them through this.
  const { runActions } = core;
  core.runActions = (channel, actions, self, result, args) => {
    const call = !isBusy && callFor(channel, args);
    if (call) call.result = copy(result);
    return runActions(channel, actions, self, result, args);
  };

  const star = core.channelOf('*');
  star?.byId.get(BACKLOG_HOOK)?.remove();
  for (const [time, openBits, name, result, args] of core.backlog?.splice(0) ?? []) {
    const onIt = hooksOn(core.named.get(name));
    const call = record(name, onIt, args, time, openBits);
    call.result = copy(result);
    // Nobody watched these hooks run, but their counts tell.
    for (const each of call.hooks) {
      const hook = onIt.find(({ id }) => id === each.id);
      if (each.outcome === 'skipped' && hook?.runCount) each.outcome = hook.errorCount ? 'failed' : 'ran';
    }
  }
  // With a backlog in place, `debug` has nothing more to start.
  core.backlog ??= [];

  forEveryHook(core, (hook) => {
    const { invoke } = hook;
    hook.invoke = standingFor(invoke, function (this: unknown, ...given) {
      const call = !isBusy && core.doing && callFor(core.doing, given[2]);
      const entry = (call || undefined)?.hooks.find(({ id }) => id === hook.id) ?? { outcome: '' };
      const start = now();
      entry.outcome = 'failed';
      try {
        const returned = invoke.apply(this, given);
        entry.outcome = 'ran';
        return returned;
      } finally {
        timeSpent.set(hook, (timeSpent.get(hook) ?? 0) + now() - start);
        onChange();
      }
    });
  });
  return { history, timeSpent };
}
