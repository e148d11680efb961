// The one file that knows how a set of phases is held: as one bit for each.
import type { HookType, Phase } from './types.js';

export type PhaseSet = number;

export const NONE = 0;
export const INIT = 1;
export const PRE = 2;
export const POST = 4;
export const INIT_AND_PRE = 3;
export const ALL = 7;

export const PHASES_OF: Record<HookType, PhaseSet> = { init: INIT, pre: PRE, post: POST, any: ALL };

export const union = (one: PhaseSet, other: PhaseSet): PhaseSet => one | other;
export const without = (phases: PhaseSet, removed: PhaseSet): PhaseSet => phases & ~removed;
export const overlap = (one: PhaseSet, other: PhaseSet): boolean => !!(one & other);

export const latestOf = (phases: PhaseSet): Phase =>
  overlap(phases, POST) ? 'post' : overlap(phases, PRE) ? 'pre' : 'init';

export const earliestOf = (phases: PhaseSet): Phase =>
  overlap(phases, INIT) ? 'init' : overlap(phases, PRE) ? 'pre' : 'post';
