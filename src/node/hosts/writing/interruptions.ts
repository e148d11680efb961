// Lets long work hear Ctrl+C, and tidy up before the process ends.
import { setImmediate } from 'node:timers/promises';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const LISTENS_EVERY_MS = 25;

/** Throws once a signal has come. It listens only now and then, unless it is told to `always`. */
type Pause = (always?: boolean) => Promise<void>;

/** When `work` has ended, the signal has the effect that it would have had at once. */
export async function unlessInterrupted(work: (pause: Pause) => Promise<void>): Promise<void> {
  let received: NodeJS.Signals | undefined;
  let listenedAt = performance.now();
  const note = (signal: NodeJS.Signals): void => {
    received = signal;
  };
  async function pause(always = false): Promise<void> {
    if (!always && performance.now() - listenedAt < LISTENS_EVERY_MS) return;
    await setImmediate();
    listenedAt = performance.now();
    if (received) throw new Error(`Stopped by ${received}. Nothing was written.`);
  }

  for (const signal of SIGNALS) process.on(signal, note);
  try {
    await work(pause);
  } finally {
    for (const signal of SIGNALS) process.off(signal, note);
    // Any other listener has heard it already.
    if (received && !process.listenerCount(received)) process.kill(process.pid, received);
  }
}
