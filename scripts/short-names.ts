/**
 * Members of the core's seam and internals, which the build shortens. A member's short name comes from its place
 * here. Only append: a site may run an inline bootstrap from one release with add-ons from a later one.
 */
const MEMBERS = `byId channel actions running openBits settings hooked notify callCount phaseBits serial hookKind
  prepare named doing ownUi channelOf beginCall runHook runActions settle failHook root route blocked
  calledIn detour invoke birth gone held runCount errorCount ownedBy unbound proxies
  onTop inside lastEntered undo replaced hookCount isAwaitable layers sorted missed lastError watchCall`.split(/\s+/);

// This order gave the smallest gzipped bootstrap. It is part of the seam, so it must not change.
const LETTERS = 'eriotucndayshlbpmFKWZQCgkLXGvJPAYMEwfINSjxRVqUDHOTBz';

export function shortName(index: number): string {
  const rest = Math.floor(index / LETTERS.length);
  return LETTERS[index % LETTERS.length] + (rest ? shortName(rest - 1) : '');
}

export const SHORT_NAMES: Record<string, string> = Object.fromEntries(
  MEMBERS.map((member, index) => [member, shortName(index)]),
);
