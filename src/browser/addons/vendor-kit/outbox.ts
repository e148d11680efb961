// What every message passes on its way to a vendor: consent, the cap on rate, and the wait for the vendor.
import { fireNamed, listen } from '../kit/hooks.js';
import { page, report, warnOnce } from '../kit/page.js';
import type { Host } from '../kit/types.js';
import { guardAgainstFeedback } from './feedback.js';

const MAX_WAITING = 100;
const MAX_PER_WINDOW = 200;
const RATE_WINDOW_MS = 10_000;
const RETRY_MS = 250;

/** Takes a serialised message and the function that hands it to the vendor. Says whether it will go. */
export type Post = (message: unknown, deliver: () => void) => unknown;

/** `waitingElsewhere` counts messages that were handed over and are not yet read. */
export const createOutbox = (
  hooks: Host,
  vendor: 'gtm' | 'newrelic',
  isReady: () => unknown,
  waitingElsewhere?: unknown[],
): Post => {
  const { core } = hooks;
  const isFeedback = guardAgainstFeedback(hooks);
  const waiting: (() => void)[] = [];
  let isDelivering: boolean;
  let timer: ReturnType<typeof setTimeout>;
  let windowEnd = 0;
  let inWindow = 0;

  const isRefused = (): boolean =>
    !page.document || core.settings.consent === false || core.settings[vendor]?.enabled === false;

  const flush = (): void => {
    if (isRefused()) waiting.length = 0;
    // Anything but a plain yes holds, so that a slip such as 'denied' sends nothing.
    while ((core.settings.consent ?? true) === true && !isDelivering && isReady() && waiting[0]) {
      isDelivering = true;
      try {
        waiting.shift()?.();
      } catch (error) {
        report(`${vendor} failed:`, error);
      }
      isDelivering = false;
    }
    clearTimeout(timer);
    // After 10 to 20 s, only a new message, a loaded script or the visitor's action looks for the vendor.
    if (waiting[0] && performance.now() < windowEnd + RATE_WINDOW_MS) timer = setTimeout(flush, RETRY_MS);
  };

  listen(core, flush);
  page.document?.addEventListener('load', flush, true);

  return (message, deliver) => {
    if (isRefused() || isFeedback(message, isDelivering)) return;
    if (performance.now() > windowEnd) inWindow = 0;
    if (!inWindow++) windowEnd = performance.now() + RATE_WINDOW_MS;
    flush();
    if (inWindow > MAX_PER_WINDOW || waiting.length + (waitingElsewhere?.length ?? 0) >= MAX_WAITING) {
      return void warnOnce(
        `${vendor} messages dropped: the limit is ${MAX_WAITING} waiting, ${MAX_PER_WINDOW} in 10 s.`,
      );
    }
    waiting.push(() => {
      deliver();
      fireNamed(core, 'hooks:sent', vendor, message);
    });
    flush();
    return true;
  };
};
