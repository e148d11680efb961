/** Gives a function from 0, 1, 2… to the shortest names that these letters make. */
export function namesFrom(letters: string): (index: number) => string {
  return function nameAt(index: number): string {
    const rest = Math.floor(index / letters.length);
    return letters[index % letters.length] + (rest ? nameAt(rest - 1) : '');
  };
}

/**
 * Members of the core's seam and internals, which the build shortens. A member's short name comes from its place
 * here. Only append: a site may run an inline bootstrap from one release with add-ons from a later one.
 */
const MEMBERS = `byId channel actions running openBits settings hooked notify callCount phaseBits serial hookKind
  prepare named doing ownUi channelOf beginCall runHook runActions settle failHook root route blocked
  calledIn detour invoke birth gone held runCount errorCount ownedBy unbound proxies
  onTop inside lastEntered undo replaced isAwaitable layers sorted missed lastError backlog isWanted isStarted halt thrown`.split(
  /\s+/,
);

// It is part of the seam, so it must not change.
const memberName = namesFrom('dosnaeljbJptwCcPmYGXIKrRvgzQNyhiFUMWfBSODZkTxHLqEAuV');

export const SHORT_NAMES: Record<string, string> = Object.fromEntries(
  MEMBERS.map((member, index) => [member, memberName(index)]),
);
