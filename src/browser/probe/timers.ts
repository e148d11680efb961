// Holds the page's timers, and runs them when the command lets time pass.
// So a toast or a debounce falls in the same step on a busy machine as on a fast one, and nobody waits for it.
import { type Callable, isFunction } from '../core/values.js';
import type { Clock } from './clock.js';
import { intercept, realTimeout } from './natives.js';

/** A timer this short only means "after this task", and runs by itself. */
const SOON_MS = 10;
/** More of those in one step are a loop, and are held like the rest. */
const MAX_SOON = 200;
/** As in a browser. */
const SHORTEST_MS = 4;

interface Timer {
  due: number;
  readonly interval: number | undefined;
  run(): void;
}

export interface Timers {
  pass(ms: number): Promise<boolean>;
  /** Gives `null` if none is set. */
  untilNext(): number | null;
  hasWorkSoon(): boolean;
  beginStep(): void;
}

/** Promises that a timer has resolved go on before the next timer runs. */
function nextTask(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(0);
  return new Promise((resolve) => {
    port1.onmessage = resolve;
  });
}

export function holdTimers(clock: Clock): Timers {
  const held = new Map<unknown, Timer>();
  const soon = new Set<unknown>();
  let soonCount = 0;
  let now = 0;

  function set([handler, given, ...args]: unknown[], isRepeated: boolean): number {
    const delay = Number(given) | 0;
    const run = (): unknown => (isFunction(handler) ? handler.apply(window, args) : realTimeout(handler as string));
    const id = realTimeout(() => soon.delete(id) && run(), Math.min(delay, SOON_MS));
    const wait = Math.max(delay, SHORTEST_MS);
    if (!isRepeated && delay <= SOON_MS && soonCount++ < MAX_SOON) soon.add(id);
    else held.set(id, { due: now + wait, interval: isRepeated ? wait : undefined, run });
    return id;
  }

  function clear([id]: unknown[], real: Callable): void {
    held.delete(Number(id));
    soon.delete(Number(id));
    real(id);
  }

  function earliest(): [unknown, Timer] | undefined {
    let found: [unknown, Timer] | undefined;
    for (const entry of held) if (!found || entry[1].due < found[1].due) found = entry;
    return found;
  }

  function moveTo(time: number): void {
    clock.skip(time - now);
    now = time;
  }

  /** Says whether any timer ran. */
  async function pass(ms: number): Promise<boolean> {
    const end = now + ms;
    let hasRun = false;
    for (let next = earliest(); next && next[1].due <= end; next = earliest()) {
      const [id, timer] = next;
      moveTo(timer.due);
      if (timer.interval) timer.due += timer.interval;
      else held.delete(id);
      hasRun = true;
      try {
        timer.run();
      } catch (error) {
        reportError(error);
      }
      await nextTask();
    }
    moveTo(end);
    return hasRun;
  }

  intercept(window, 'setTimeout', (args) => set(args, false));
  intercept(window, 'setInterval', (args) => set(args, true));
  intercept(window, 'clearTimeout', clear);
  intercept(window, 'clearInterval', clear);

  return {
    pass,
    untilNext: () => (held.size ? (earliest() as [unknown, Timer])[1].due - now : null),
    hasWorkSoon: () => soon.size > 0,
    beginStep() {
      soonCount = 0;
    },
  };
}
