// What the toolbox knows of each hook beyond the core's counts, and the rows that `list` makes of it.
import type { Call, Channel, Core, Hook } from '../../core/seam.js';
import type { HookKind } from '../../core/types.js';
import { serviceOf } from '../kit/addons.js';
import { callbackName, fire, hooksOn, ofKind } from '../kit/hooks.js';
import { ORDER } from '../kit/order.js';
import type { NotesService } from '../kit/types.js';
import { isEvent } from './targets.js';
import type { HookRow } from './types.js';

export interface Ledger {
  /** How many calls its target had had when it was added. */
  missedBy(hook: Hook): number;
  readonly replacements: NotesService['replacements'];
  /** The hooks that were skipped for a call that they made themselves. */
  readonly selfCalling: WeakSet<Hook>;
  noteOwnCall(call: Call): void;
  lastErrorOf(hook: Hook): unknown;
  rowOf(hook: Hook): HookRow;
}

const KINDS_IN_RUN_ORDER: HookKind[] = ['around', 'error', 'filter', 'action'];

/** The file and line at the end of a stack's frame, before the column. */
const PLACE_OF_FRAME = /[^\s(@]+:\d+(?=:\d+\)?$)/gm;

export function inRunOrder(channel: Channel | undefined): Hook[] {
  const sorted = hooksOn(channel).sort((a, b) => a.priority - b.priority || a.serial - b.serial);
  return KINDS_IN_RUN_ORDER.flatMap((kind) => ofKind(sorted, kind));
}

/** The first frame is the function that added the hook, and the second is its caller. */
export const sourceOf = ({ origin }: Hook): string => origin.stack?.match(PLACE_OF_FRAME)?.[1] ?? '';

function statusOf({ isPaused, channel }: Hook): HookRow['status'] {
  if (isPaused) return 'paused';
  if (channel.obstacle === 'read-only' || channel.obstacle === 'unsafe' || !channel.root) return 'unreachable';
  return channel.fn || channel.callCount || isEvent(channel) ? 'attached' : 'waiting';
}

export function keepLedger(core: Core): Ledger {
  const { missedCalls, replacements, lastErrors } = serviceOf(core, 'notes') as NotesService;
  const missedBy = (hook: Hook): number => missedCalls.get(hook) ?? 0;
  const selfCalling = new WeakSet<Hook>();

  function noteOwnCall({ hooks }: Call): void {
    for (const hook of hooks) if (hook.isRunning) selfCalling.add(hook);
  }

  const rowOf = (hook: Hook): HookRow => ({
    target: hook.channel.name,
    kind: hook.kind,
    id: hook.id,
    callback: callbackName(core, hook),
    priority: hook.priority,
    type: hook.type,
    plugin: serviceOf(core, 'plugins')?.ownerOf(hook) ?? null,
    source: sourceOf(hook),
    status: statusOf(hook),
    runs: hook.runCount,
    skipped: hook.kind === 'error' ? 0 : Math.max(0, hook.channel.callCount - missedBy(hook) - hook.runCount),
    errors: hook.errorCount,
  });

  function tell(event: string, hook: Hook, error?: unknown): void {
    // A row reads a stack, which is slow. A listener does not hear of itself, or its failing would never end.
    if (core.channelOf(event)?.hooks.size && hook.channel.name !== event) fire(core, event, { ...rowOf(hook), error });
  }

  core.extend({
    order: ORDER.toolbox,
    onAdded: (hook) => tell('hooks:added', hook),
    onRemoved: (hook) => tell('hooks:removed', hook),
    onError: (hook, error) => tell('hooks:error', hook, error),
    onEvent: noteOwnCall,
  });
  return { missedBy, replacements, selfCalling, noteOwnCall, lastErrorOf: (hook) => lastErrors.get(hook), rowOf };
}
