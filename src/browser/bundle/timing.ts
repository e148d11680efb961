// When the site's own code has started, for a bundle that may itself come at any time.
import { ACTIONS } from '../catch-up/keeper.js';

/** How long no script must arrive before we take the site's code to be all there. A long task counts as one tick. */
const QUIET_TICKS = 10;
const TICK_MS = 20;

/** A plain, deferred or module script runs ahead of DOMContentLoaded. An async one, or an `import()`, races with it. */
export function isInStepWithPage(): boolean {
  const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  if (document.readyState === 'complete' || navigation?.domContentLoadedEventStart) return false;
  const script = document.currentScript as HTMLScriptElement | null;
  return script ? !script.async : document.readyState !== 'loading';
}

/** Calls back once scripts have stopped arriving, or ahead of the visitor's first action. */
export function whenScriptsHaveCome(then: () => void): void {
  let quietTicks = 0;
  let timer = setTimeout(tick, TICK_MS);
  const observer = new PerformanceObserver((arrivals) => {
    const entries = arrivals.getEntries() as PerformanceResourceTiming[];
    if (entries.some(({ initiatorType, name }) => initiatorType === 'script' || /\.m?js(\?|$)/.test(name)))
      quietTicks = 0;
  });

  function tick(): void {
    if (++quietTicks < QUIET_TICKS) timer = setTimeout(tick, TICK_MS);
    else finish();
  }

  function finish(): void {
    clearTimeout(timer);
    observer.disconnect();
    for (const type of ACTIONS) removeEventListener(type, finish, true);
    then();
  }

  observer.observe({ type: 'resource' });
  for (const type of ACTIONS) addEventListener(type, finish, true);
}
