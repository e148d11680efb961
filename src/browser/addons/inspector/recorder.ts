// Watches calls and hooks through the seam, and fills the history.
import type { VendorName } from '../../../shared/addons.js';
import { latestOf, overlap, type PhaseSet } from '../../core/phase-set.js';
import type { BareHooks, Call, Core, Hook, Reach } from '../../core/seam.js';
import { isAwaitable } from '../../core/values.js';
import { serviceOf } from '../kit/addons.js';
import { allHooks, callbackName } from '../kit/hooks.js';
import { ORDER } from '../kit/order.js';
import type { Cause } from '../vendor-kit/types.js';
import type { Copier } from './copier.js';
import type { Finder, Ran } from './finder.js';
import { type CallRecord, type Fate, History, type Outcome, typeFor } from './history.js';
import type { EarlyCall } from './types.js';

/** Of each second. Past it calls are only counted, so that a busy page stays responsive. */
const COPYING_MS = 40;
/** A function's first calls are kept however busy the others are. */
const ALWAYS_KEPT = 5;
const MAX_HOOKS_PER_CALL = 50;

const FATES = new Map<string, Fate>([
  ['hooks:sent', 'sent'],
  ['hooks:held', 'held'],
  ['hooks:dropped', 'dropped'],
]);

export interface Recorder {
  readonly history: History;
  /** In milliseconds, since recording began. */
  readonly timeSpent: WeakMap<Hook, number>;
  /** For our own use of built-ins, which neither the panel nor the site's hooks should see. */
  unnoticed<Result>(work: () => Result): Result;
}

function outcomeBefore(hook: Hook, phases: PhaseSet): Outcome {
  if (hook.isPaused) return 'paused';
  return overlap(hook.phases, phases) ? 'skipped' : 'other phase';
}

export function startRecording(
  core: Core,
  bareHooks: BareHooks,
  finder: Finder,
  copier: Copier,
  onChange: () => void,
): Recorder {
  const now = performance.now.bind(performance);
  const history = new History();
  const timeSpent = new WeakMap<Hook, number>();
  /** `null` marks a call that was not kept. */
  const records = new WeakMap<Call, CallRecord | null>();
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

  function unnoticed<Result>(work: () => Result): Result {
    const active = allHooks(core).filter(({ isPaused }) => !isPaused);
    for (const hook of active) hook.isPaused = true;
    try {
      return unobserved(work);
    } finally {
      for (const hook of active) hook.isPaused = false;
    }
  }

  const copy = (value: unknown): unknown => unobserved(() => copier.copy(value));

  /** For the events that the adapters fire about each message. */
  function aboutMessage(fate: Fate, args: unknown[]): Partial<CallRecord> {
    const [vendor, message, given] = args as [VendorName, unknown, Cause?];
    const outbox = serviceOf(core, vendor);
    // The data layer takes a message whether or not a container is there to read it.
    const cause = given ?? outbox?.absence?.() ?? (outbox?.isVendorPresent?.() === false ? 'vendor-absent' : undefined);
    return { vendor, fate, args: copier.copy(message), cause, why: cause && outbox?.describe(cause) };
  }

  function record({ name, hooks, args, time, phases }: Omit<EarlyCall, 'result'>): CallRecord {
    const fate = FATES.get(name);
    const made: CallRecord = {
      serial: serial++,
      name,
      time,
      phase: core.state.settings.phases === false ? bareHooks.phase : latestOf(phases),
      type: typeFor(phases),
      args: fate ? undefined : copier.copyArguments(args, finder.parametersOf(name)),
      hooks: hooks.slice(0, MAX_HOOKS_PER_CALL).map((hook) => ({
        id: hook.id,
        callback: callbackName(core, hook),
        type: hook.type,
        outcome: outcomeBefore(hook, phases),
      })),
      ...(fate && aboutMessage(fate, args)),
    };
    history.add(made);
    return made;
  }

  /** Makes the record, the first time that it is asked for. */
  function recordOf(call: Call): CallRecord | null {
    if (isBusy || records.has(call)) return records.get(call) ?? null;
    const { channel, hooks, args } = call;
    const time = now();
    if (time > secondEnds) [secondEnds, copyingLeft] = [time + 1000, COPYING_MS];
    const isKept = copyingLeft > 0 || channel.callCount < ALWAYS_KEPT;
    const made = isKept
      ? unobserved(() => record({ name: channel.name, hooks, args, time, phases: core.state.openPhases }))
      : null;
    if (!made) history.dropped++;
    records.set(call, made);
    onChange();
    return made;
  }

  /** Gives what the caller should get, which for an async function is a promise that follows its own. */
  function follow(found: Ran, call: Call, args: unknown[], result: unknown): unknown {
    const finish = (value: unknown): void => unobserved(() => finder.finish(found, args, value));
    if (!isAwaitable(result)) {
      finish(result);
      return result;
    }
    const settled =
      (note: (value: unknown) => void) =>
      (value: unknown): void => {
        found.promise = 'settled';
        note(value);
        onChange();
      };
    found.promise = 'pending';
    // What it has changed by now counts, even if it never finishes.
    finish(undefined);
    const noteError = (error: unknown): void => {
      found.error = copy(error);
    };
    return core.settle(call, result, settled(finish), settled(noteError));
  }

  const wrapCall =
    (inner: Reach): Reach =>
    (call, args) => {
      if (isBusy) return inner(call, args);
      const kept = recordOf(call);
      const found = finder.isRecording ? unobserved(() => finder.enter(call.channel, args)) : undefined;
      // Not by `push`, which may be hooked.
      finder.running[finder.running.length] = call.channel;
      try {
        const result = inner(call, args);
        if (kept) kept.result = copy(result);
        return found ? follow(found, call, args, result) : result;
      } catch (error) {
        for (const each of [kept, found]) if (each) each.error = copy(error);
        throw error;
      } finally {
        finder.running.length--;
      }
    };

  function onEvent(call: Call, value: unknown): void {
    const kept = recordOf(call);
    if (kept) kept.result = copy(value);
  }

  function watchHook(run: () => unknown, hook: Hook, call: Call): unknown {
    const entry = recordOf(call)?.hooks[call.hooks.indexOf(hook)];
    const start = now();
    let outcome: Outcome = 'failed';
    try {
      const returned = run();
      outcome = 'ran';
      return returned;
    } finally {
      if (entry) entry.outcome = outcome;
      timeSpent.set(hook, (timeSpent.get(hook) ?? 0) + now() - start);
      onChange();
    }
  }

  for (const early of serviceOf(core, 'launcher')?.takeBacklog() ?? []) {
    const made = record(early);
    made.result = copy(early.result);
    // Nobody watched these hooks run, but their counts tell.
    for (const [index, entry] of made.hooks.entries()) {
      const { runCount, errorCount } = early.hooks[index] as Hook;
      if (entry.outcome === 'skipped' && runCount) entry.outcome = errorCount ? 'failed' : 'ran';
    }
  }

  core.extend({ order: ORDER.inspector, wrapCall, onEvent, watchHook });
  return { history, timeSpent, unnoticed };
}
