// The ways that a run of the code can go. They keep what is written in an `if` apart from what is written in its `else`.

export interface Branch {
  readonly parent?: Branch;
  /** It is one of these. A run that comes to the fork takes exactly one. */
  readonly alternatives: readonly Branch[];
}

export const TRUNK: Branch = { alternatives: [] };

export function fork(parent: Branch, count: number): Branch[] {
  const alternatives: Branch[] = [];
  while (alternatives.length < count) alternatives.push({ parent, alternatives });
  return alternatives;
}

/** For code that may not run at all. */
export const perhaps = (parent: Branch): Branch => fork(parent, 2)[0] as Branch;

/** The branch, and each that it is part of. */
export function wayTo(branch: Branch): Branch[] {
  const way: Branch[] = [];
  for (let step: Branch | undefined = branch; step; step = step.parent) way.push(step);
  return way;
}

/** Gives a test of whether a run that takes all of `taken` can take another branch too. */
export function compatibleWith(taken: readonly Branch[]): (other: Branch) => boolean {
  const choices = new Map(taken.flatMap(wayTo).map((step) => [step.alternatives, step]));
  return (other) => wayTo(other).every((step) => (choices.get(step.alternatives) ?? step) === step);
}
