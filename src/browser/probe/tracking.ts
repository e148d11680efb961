// Notes the hooks that run, and their messages. It listens at the outbox, which every vendor and every mode passes.
import type { HookFacts } from '../../shared/probe.js';
import { sourceOf } from '../addons/toolbox/ledger.js';
import type { Call, Core, Hook } from '../core/seam.js';
import { isObject, remember } from '../core/values.js';
import { copyOf, textOf } from './copy.js';
import { asMessage, type DataLayers } from './data-layer.js';
import { uniqueId } from './natives.js';
import type { Notebook } from './notebook.js';

/** After the adapters, which send what was held when a setting changes. */
const ORDER_LAST = 1000;

const STATUS_OF_EVENT = new Map(['sent', 'held', 'dropped'].map((status) => [`hooks:${status}`, status]));

/** The command cannot wait for these, so what they set off may fall in any step. */
const UNTIMED_SOURCES = [WebSocket, Worker, EventSource, FileReader, HTMLMediaElement, BroadcastChannel];

const isUntimed = (): boolean => UNTIMED_SOURCES.some((Source) => window.event?.target instanceof Source);

export function watchTracking(core: Core, notebook: Notebook, layers: DataLayers): void {
  const facts = new WeakMap<Hook, HookFacts>();
  const factsOf = (hook: Hook): HookFacts =>
    remember(facts, hook, () => ({ kind: hook.kind, target: hook.channel.name, place: sourceOf(hook) }));
  /** One note counts all the runs of a busy hook. */
  const counters = new WeakMap<object, Map<Hook, { count: number }>>();
  const senders = new Map<unknown, { id: string; hook: Hook | undefined }>();
  const awaitingConsent = new Map<unknown, string>();
  const running: Hook[] = [];

  function noteRun(hook: Hook): void {
    const counted = remember(counters, notebook.batch, () => new Map());
    const counter = counted.get(hook);
    if (counter) counter.count++;
    else counted.set(hook, notebook.add({ type: 'ran', hook: factsOf(hook), count: 1, isUntimed: isUntimed() }));
  }

  function noteMessage(to: string, message: unknown, sender: Hook | undefined, status?: string): void {
    const { id, hook } = remember(senders, message, () => ({ id: `${uniqueId} ${senders.size}`, hook: sender }));
    const more = { ...(status && { status }), ...(hook && { hook: factsOf(hook) }) };
    notebook.add({ type: 'message', id, to, body: copyOf(message), isUntimed: isUntimed(), ...more });
  }

  /** What a hook pushes by itself is tracking too. An around hook has the site's function inside it. */
  function sortPushes(): void {
    const hook = running[running.length - 1];
    if (!hook || hook.kind === 'around') layers.leaveToSite();
    else for (const entry of layers.takeNew()) noteMessage('gtm', { ...asMessage(entry) }, hook);
  }

  function onEvent({ channel, args, outer }: Call): void {
    const status = STATUS_OF_EVENT.get(channel.name);
    if (!status) return;
    const [to, message, cause] = args as [string, unknown, string | undefined];
    if (status === 'sent' && to === 'gtm' && isObject(message)) layers.leaveOut(message);
    if (status === 'held' && cause === 'consent') awaitingConsent.set(message, to);
    else awaitingConsent.delete(message);
    // The vendors' scripts are blocked here, so a message that waits only for one has done all that it can.
    const hasGone = status === 'sent' || cause === 'vendor-absent';
    noteMessage(to, message, outer?.hook, hasGone ? undefined : `${status}: ${cause}`);
  }

  function onChange(): void {
    if (core.state.settings.consent !== true) return;
    for (const [message, to] of awaitingConsent) if (to !== 'gtm') noteMessage(to, message, undefined);
    awaitingConsent.clear();
  }

  core.extend({
    order: ORDER_LAST,
    onEvent,
    onChange,
    onAdded: (hook) => notebook.add({ type: 'added', hook: factsOf(hook) }),
    onError: (hook, error) => notebook.add({ type: 'threw', hook: factsOf(hook), error: textOf(error) }),
    watchHook(run, hook) {
      noteRun(hook);
      sortPushes();
      running.push(hook);
      try {
        return run();
      } finally {
        sortPushes();
        running.pop();
      }
    },
  });
}

export function muteHooks(core: Core): void {
  core.extend({
    order: ORDER_LAST,
    onAdded(hook) {
      hook.isPaused = true;
    },
  });
}
