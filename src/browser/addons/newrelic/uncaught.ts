// New Relic's agent reports uncaught errors by itself, so one that we notice too would count twice.
import { page } from '../../core/values.js';

/** Long enough for the browser to announce an unhandled rejection. */
const GRACE_MS = 50;
/** After one of these a timer may never fire. */
const LEAVING_EVENTS = ['beforeunload', 'pagehide', 'visibilitychange', 'unload'];

/** Gives a function that calls `send` once for an error, unless the agent has seen it by then. */
export function unlessUncaught(isAgentPresent: () => boolean): (error: unknown, send: () => void) => void {
  const pending = new Map<unknown, () => void>();
  let isListening = false;

  function sendNow(error: unknown): void {
    const send = pending.get(error);
    pending.delete(error);
    send?.();
  }

  function forget(error: unknown): void {
    if (isAgentPresent()) pending.delete(error);
  }

  function listen(): void {
    isListening = true;
    addEventListener('error', ({ error }) => forget(error));
    addEventListener('unhandledrejection', ({ reason }) => forget(reason));
    // Capturing puts us ahead of the agent's last harvest.
    for (const type of ['pagehide', 'visibilitychange'])
      addEventListener(type, () => [...pending.keys()].forEach(sendNow), true);
  }

  return (error, send) => {
    // One throw can pass through several hooked functions. The innermost gives it its name.
    if (!page.document || pending.has(error)) return;
    if (!isListening) listen();
    pending.set(error, send);
    // By the end of the listener that threw, the browser has announced a throw that nothing caught.
    if (LEAVING_EVENTS.includes(page.event?.type ?? '')) queueMicrotask(() => sendNow(error));
    else setTimeout(sendNow, GRACE_MS, error);
  };
}
