// A bounded history of calls. It holds copies, never the page's objects.

import type { HookType, Phase } from '../../core/types.js';
import { serialise } from '../kit/serialise.js';
import type { Core } from '../kit/types.js';

const MAX_CALLS = 1000;
const COPY_SIZE = 1500;

/** `skipped` means that it was due and did not run: its `when` said no, or the call threw or is pending. */
export type Outcome = 'ran' | 'failed' | 'paused' | 'other phase' | 'skipped';

export interface Call {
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
  /** Set where this is no call, but a message that went to a vendor. */
  readonly vendor?: string;
}

export const copyForHistory = (core: Core, value: unknown): unknown =>
  serialise(value, core.settings.redact, undefined, COPY_SIZE);

export const phaseOf = (openBits: number): Phase => (openBits & 4 ? 'post' : openBits & 2 ? 'pre' : 'init');

/** While `pre` and `post` overlap, the same call may fall on either side next time. */
export const typeFor = (openBits: number): HookType => (openBits >= 6 ? 'any' : phaseOf(openBits));

export class History {
  /** Calls that were not kept, or are no longer. */
  dropped = 0;
  private size = 0;
  private readonly byName = new Map<string, Call[]>();

  add(call: Call): void {
    const calls = this.byName.get(call.name) ?? [];
    this.byName.set(call.name, calls);
    calls.push(call);
    if (++this.size <= MAX_CALLS) return;
    // The busiest function gives way, so that it cannot push out the rest.
    const busiest = [...this.byName.values()].reduce((most, each) => (each.length > most.length ? each : most));
    const oldest = busiest.shift() as Call;
    if (!busiest.length) this.byName.delete(oldest.name);
    this.size--;
    this.dropped++;
  }

  calls(): Call[] {
    return [...this.byName.values()].flat().sort((a, b) => a.serial - b.serial);
  }

  clear(): void {
    this.byName.clear();
    this.size = this.dropped = 0;
  }
}
