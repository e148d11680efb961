// Keeps count of the messages that did not reach a vendor, for `explain`, and puts the causes into words.
import type { Hook } from '../../core/seam.js';
import { remember } from '../../core/values.js';
import type { Cause, Setback } from './types.js';

export const MAX_WAITING = 100;
export const MAX_PER_WINDOW = 200;
export const RATE_WINDOW_MS = 10_000;

const WORDS: Record<Cause, (vendor: string) => string> = {
  consent: () => 'consent was not given. Call hooks.configure({ consent: true }) when it is.',
  disabled: (vendor) => `${vendor} is switched off in the settings. Set enabled to true.`,
  cap: () => `the cap is ${MAX_PER_WINDOW} in ${RATE_WINDOW_MS / 1000} s. Send fewer, with when.`,
  feedback: () => "that would be feedback: a vendor's own traffic set the hook off. Nothing needs mending.",
  'vendor-absent': (vendor) => `${vendor} was not found. Check that its script is in the page, and is not blocked.`,
  'vendor-too-old': (vendor) => `this agent of ${vendor} cannot take logs. They need a newer one.`,
  'no-config': () => `the site has not called gtag('config'). Check its Google tag.`,
  'no-container': () => `the page has only gtag.js, and no container. Set gtm: { mode: 'gtag' }.`,
};

export interface Setbacks {
  describe(cause: Cause): string;
  countDrop(hook: Hook, cause: Cause): void;
  /** `waiting` has a cause for each of the hook's messages that is still held up. */
  of(hook: Hook, waiting: Cause[]): Setback[];
}

export function countSetbacks(vendor: string): Setbacks {
  const dropped = new WeakMap<Hook, Map<Cause, number>>();
  const describe = (cause: Cause): string => WORDS[cause](vendor);
  const setback = (cause: Cause, count: number, fate: string): Setback => ({
    cause,
    message: `${count} ${count === 1 ? 'message' : 'messages'} for ${vendor} ${fate}, since ${describe(cause)}`,
  });

  return {
    describe,
    countDrop(hook, cause) {
      const counts = remember(dropped, hook, () => new Map());
      counts.set(cause, (counts.get(cause) ?? 0) + 1);
    },
    of: (hook, waiting) => [
      ...Array.from(dropped.get(hook) ?? [], ([cause, count]) => setback(cause, count, 'got dropped')),
      ...Array.from(new Set(waiting), (cause) =>
        setback(cause, waiting.filter((each) => each === cause).length, 'must wait'),
      ),
    ],
  };
}
