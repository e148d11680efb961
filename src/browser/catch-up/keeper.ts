// Notes the calls that come before post-hooks.js has run, and gives them to that file's actions once it has.
import { ORDER } from '../addons/kit/order.js';
import { ALL, overlap, type PhaseSet } from '../core/phase-set.js';
import { warn } from '../core/report.js';
import type { Call, Channel, Core, Hook } from '../core/seam.js';

interface EarlyCall {
  readonly call: Call;
  readonly result: unknown;
  readonly phases: PhaseSet;
}

export interface Keeper {
  awaitTargets(names: string[]): void;
  stop(): void;
}

/** The events with which a visitor begins to act. */
export const ACTIONS = ['pointerdown', 'keydown', 'input', 'click', 'submit'];

const MAX_CALLS = 1000;
const HOOK_FILE = /\/(post|early|late)-hooks\.js/i;

/** `onHookFile` is told when the file adds a hook. */
export function keepCalls(core: Core, onHookFile?: () => void): Keeper {
  const awaited = new Set<Channel>();
  const calls: EarlyCall[] = [];
  /** The file's actions, each with how many calls had been noted when it was added. */
  const newcomers = new Map<Hook, number>();
  let hasDropped = false;

  function keepForPostHooks(_name: unknown, result: unknown): void {
    if (calls.length < MAX_CALLS)
      calls.push({ call: core.state.current as Call, result, phases: core.state.openPhases });
    else hasDropped = true;
  }

  /** As an action it puts no frame below the site's function. It is only lent, so that it is in no list of the site's hooks. */
  const keeperFor = (channel: Channel): Hook => ({
    id: 'sitehooks:catch-up',
    kind: 'action',
    channel,
    callback: keepForPostHooks,
    priority: Infinity,
    serial: 0,
    type: 'any',
    phases: ALL,
    origin: new Error(),
    runCount: 0,
    errorCount: 0,
    isRunning: false,
    remove() {},
  });

  function catchUp(): void {
    const inOrder = [...newcomers].sort(([a], [b]) => a.priority - b.priority);
    newcomers.clear();
    if (hasDropped)
      warn(`post-hooks.js was given only the first ${MAX_CALLS} calls that came before it. Use pre-hooks.js.`);
    for (const [index, { call, result, phases }] of [...calls].entries()) {
      for (const [hook, missed] of inOrder) {
        if (index >= missed || hook.channel !== call.channel || !overlap(hook.phases, phases)) continue;
        const run = (value: unknown): unknown => core.runHook(hook, call, value);
        // The caller has its promise already, so no follower is wanted.
        if (hook.await) core.settle({ ...call, fn: undefined }, result, run);
        else run(result);
      }
    }
  }

  function onAdded(hook: Hook): void {
    if (!HOOK_FILE.test((document.currentScript as HTMLScriptElement | null)?.src ?? '')) return;
    onHookFile?.();
    if (hook.kind !== 'action' || !calls.length) return;
    // By then the whole file has run, so its variables are there.
    if (!newcomers.size) queueMicrotask(catchUp);
    newcomers.set(hook, calls.length);
  }

  function awaitTargets(names: string[]): void {
    for (const channel of names.flatMap((name) => core.channelOf(name) ?? [])) {
      awaited.add(channel);
      core.keep(channel);
    }
  }

  function stop(): void {
    awaited.clear();
    calls.length = 0;
    core.replan();
  }

  core.extend({ order: ORDER.catchUp, onAdded, lend: (channel) => (awaited.has(channel) ? [keeperFor(channel)] : []) });
  return { awaitTargets, stop };
}
