// New Relic's agent reports uncaught errors by itself, so one that we notice too would count twice.
import { page } from '../kit/page.js';
import type { Untyped } from '../kit/types.js';

/** Long enough for the browser to announce an unhandled rejection. */
const GRACE_MS = 50;

/** Gives a function that calls `send` once for an error, unless the agent has seen it by then. */
export const unlessUncaught = (isAgentPresent: () => unknown): ((error: Untyped, send: () => void) => void) => {
  const pending = new Set<unknown>();
  const onUncaught = (event: Untyped): unknown => isAgentPresent() && pending.delete(event.error ?? event.reason);

  return (error, send) => {
    for (const type of ['error', 'unhandledrejection']) page.addEventListener?.(type, onUncaught);
    // One throw can pass through several hooked functions. Only the first timer finds it here.
    pending.add(error);
    setTimeout(() => pending.delete(error) && send(), GRACE_MS);
  };
};
