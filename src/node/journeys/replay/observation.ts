// What one replay saw.
import type { HookFacts, Json } from '../../../shared/probe.js';

/** One thing that was seen, or a pattern for it. */
export interface Entry {
  readonly step: number;
  /** Entries are only ever compared within a topic, such as `gtm` or `request`. */
  readonly topic: string;
  readonly value: Json;
  /** It may stand for an entry of another step. */
  readonly mayDrift?: boolean;
  /** It comes any number of times, or not at all. */
  readonly isOptional?: boolean;
  /** The target of the hook that sent it. */
  readonly from?: string | undefined;
  readonly place?: string | undefined;
}

export interface HookRuns {
  readonly step: number;
  readonly hook: HookFacts;
  readonly count: number;
  readonly isUntimed: boolean;
}

/** Something that is wrong whatever was accepted. */
export interface Fault {
  readonly kind: 'step' | 'bootstrap' | 'hook-file' | 'hook-threw';
  readonly step: number;
  readonly message: string;
  readonly place?: string;
}

export interface Observation {
  /** The visible lines after each step that was done. The first step's are at index 0. */
  readonly texts: string[][];
  /** The site's own requests, errors, storage, dialogs and data layer pushes. */
  readonly site: Entry[];
  readonly messages: Entry[];
  readonly runs: HookRuns[];
  readonly added: HookFacts[];
  readonly faults: Fault[];
  readonly warnings: Set<string>;
  readonly screenshots: Map<number, Buffer>;
}

export const isComplete = ({ faults }: Observation): boolean => !faults.some(({ kind }) => kind === 'step');
