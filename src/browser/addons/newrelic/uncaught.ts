// New Relic's agent reports uncaught errors by itself, so ours wait until it is clear that they were caught.
import type { Call, Core } from '../../core/seam.js';
import { page } from '../../core/values.js';
import { ofKind } from '../kit/hooks.js';
import { ORDER } from '../kit/order.js';

/** Long enough for the browser to announce an unhandled rejection. */
const GRACE_MS = 50;
/** After one of these a timer may never fire. */
const LEAVING_EVENTS = ['beforeunload', 'pagehide', 'visibilitychange', 'unload'];

interface Throw {
  readonly error: unknown;
  /** Which call threw it, counted in the order in which they began. */
  readonly call: number;
  /** Gone once it has been sent, or left to the agent. */
  send?: (() => void) | undefined;
}

function settle(thrown: Throw): void {
  const { send } = thrown;
  thrown.send = undefined;
  send?.();
}

/** Gives a function for an error hook, which calls `send` once for each throw, unless the agent has seen it by then. */
export function unlessUncaught(
  core: Core,
  findAgent: () => object | undefined,
): (error: unknown, send: () => void) => void {
  /** The latest first. */
  const recent: Throw[] = [];
  const numbers = new WeakMap<Call, number>();
  let begun = 0;
  let isListening = false;

  const sendAll = (): void => [...recent].reverse().forEach(settle);

  function leaveToAgent(error: unknown): void {
    const thrown = findAgent() && recent.find((each) => each.send && each.error === error);
    if (thrown) thrown.send = undefined;
  }

  function listen(): void {
    isListening = true;
    addEventListener('error', ({ error }) => leaveToAgent(error));
    addEventListener('unhandledrejection', ({ reason }) => leaveToAgent(reason));
    // Capturing puts us ahead of the agent's last harvest.
    for (const type of ['pagehide', 'visibilitychange']) addEventListener(type, sendAll, true);
    // The agent files an error under the route of the moment, so the wait ends ahead of a change.
    (page.navigation as EventTarget | undefined)?.addEventListener?.('navigate', sendAll);
  }

  core.extend({
    order: ORDER.vendors,
    wrapCall(inner, hooks) {
      if (!ofKind(hooks, 'error').length) return;
      return (call, args) => {
        numbers.set(call, ++begun);
        return inner(call, args);
      };
    },
  });

  return (error, send) => {
    const call = numbers.get(core.state.current as Call) as number;
    // One throw can pass through several hooked calls, each begun before the last. The innermost gives it its name.
    if (!page.document || recent.some((each) => each.error === error && each.call >= call)) return;
    if (!isListening) listen();
    const thrown = { error, call, send };
    recent.unshift(thrown);
    // By the end of the listener that threw, the browser has announced a throw that nothing caught.
    if (LEAVING_EVENTS.includes(page.event?.type ?? '')) queueMicrotask(sendAll);
    setTimeout(() => settle(recent.pop() as Throw), GRACE_MS);
  };
}
