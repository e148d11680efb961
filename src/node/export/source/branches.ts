// The ways that a run of the code can go. They keep what is written in an `if` apart from what is written in its `else`.

export interface Branch {
  /** The branch itself, and then each that it is part of. */
  readonly way: readonly Branch[];
  /** It is one of these. A run that comes to the fork takes exactly one. */
  readonly alternatives: readonly Branch[];
}

function branchOf(above: readonly Branch[], alternatives: Branch[]): Branch {
  const way: Branch[] = [];
  const branch = { way, alternatives };
  way.push(branch, ...above);
  return branch;
}

export const TRUNK = branchOf([], []);

export function fork({ way }: Branch, count: number): Branch[] {
  const alternatives: Branch[] = [];
  while (alternatives.length < count) alternatives.push(branchOf(way, alternatives));
  return alternatives;
}

/** For code that may not run at all. */
export const perhaps = (parent: Branch): Branch => fork(parent, 2)[0] as Branch;

/** Whether one run can take both. If they part at all, they do so where their ways first differ. */
function canMeet(one: Branch, other: Branch): boolean {
  for (let depth = 1; depth <= Math.min(one.way.length, other.way.length); depth++) {
    const [ours, theirs] = [one.way[one.way.length - depth], other.way[other.way.length - depth]];
    if (ours !== theirs) return ours?.alternatives !== theirs?.alternatives;
  }
  return true;
}

/** Gives a test of whether a run that takes all of `taken` can take another branch too. */
export const compatibleWith =
  (taken: readonly Branch[]) =>
  (other: Branch): boolean =>
    taken.every((branch) => canMeet(branch, other));
