// A bounded history of calls. It holds copies, never the page's objects.

import { latestOf, overlap, type PhaseSet, POST, PRE } from '../../core/phase-set.js';
import type { HookType, Phase } from '../../core/types.js';
import type { Cause } from '../vendor-kit/types.js';

const MAX_CALLS = 1000;

/** `skipped` means that it was due and did not run: its `when` said no, or the call threw or is pending. */
export type Outcome = 'ran' | 'failed' | 'paused' | 'other phase' | 'skipped';

export type Fate = 'sent' | 'held' | 'dropped';

export interface CallRecord {
  readonly serial: number;
  readonly name: string;
  /** In milliseconds since the page began. */
  readonly time: number;
  readonly phase: Phase;
  /** The type for a hook that is to see calls like this one. */
  readonly type: HookType;
  readonly args: unknown;
  result?: unknown;
  error?: unknown;
  readonly hooks: { id: string; callback: string; type: HookType; outcome: Outcome }[];
  /** Set where this is no call, but a message for a vendor. */
  readonly vendor?: string;
  readonly fate?: Fate;
  /** What kept the message from the vendor, as a code and in words. */
  readonly cause?: Cause | undefined;
  readonly why?: string | undefined;
}

/** While `pre` and `post` overlap, the same call may fall on either side next time. */
export const typeFor = (phases: PhaseSet): HookType =>
  overlap(phases, PRE) && overlap(phases, POST) ? 'any' : latestOf(phases);

export class History {
  /** Calls that were not kept, or are no longer. */
  dropped = 0;
  private size = 0;
  private readonly byName = new Map<string, CallRecord[]>();

  add(call: CallRecord): void {
    const calls = this.byName.get(call.name) ?? [];
    this.byName.set(call.name, calls);
    calls.push(call);
    if (++this.size <= MAX_CALLS) return;
    // The busiest function gives way, so that it cannot push out the rest.
    const busiest = [...this.byName.values()].reduce((most, each) => (each.length > most.length ? each : most));
    const oldest = busiest.shift() as CallRecord;
    if (!busiest.length) this.byName.delete(oldest.name);
    this.size--;
    this.dropped++;
  }

  calls(): CallRecord[] {
    return [...this.byName.values()].flat().sort((a, b) => a.serial - b.serial);
  }

  clear(): void {
    this.byName.clear();
    this.size = this.dropped = 0;
  }
}
