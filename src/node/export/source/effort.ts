// Bounds the work, by counting and not by a clock, so that every machine gives the same result.

/** `steps` are the calls and turns of loops in one job. `jobs` are those for one function, in one round. */
export const FULL_EFFORT = { steps: 20_000, jobs: 1000 };
/** A function that names no sender is followed only for what it assigns. */
export const SMALL_EFFORT = { steps: 20, jobs: 2 };

/** Past this many in one round, only hooks and the files' top levels get the full effort. */
export const MAX_STEPS_IN_ALL = 20_000;

/** One step may be a long function with many values, so each thing that an expression may be is counted too. */
export const MAX_THINGS_IN_ALL = 1_000_000;
const MAX_THINGS_IN_JOB = { usual: 250_000, pastAll: 2000 };

/** Gives the most things that the next job may come to. */
export const maxThingsAfter = (thingsInAll: number, isHook: boolean): number =>
  isHook || thingsInAll < MAX_THINGS_IN_ALL ? MAX_THINGS_IN_JOB.usual : MAX_THINGS_IN_JOB.pastAll;
