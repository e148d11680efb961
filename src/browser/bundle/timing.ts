// When the site's own code has started, for a bundle that may itself come at any time.
import { ACTIONS } from '../catch-up/keeper.js';

/** How long no script must arrive before we take the site's code to be all there. */
const QUIET_MS = 200;

/** A plain, deferred or module script runs ahead of DOMContentLoaded. An async one, or an `import()`, races with it. */
export function isInStepWithPage(): boolean {
  const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  if (document.readyState === 'complete' || navigation?.domContentLoadedEventStart) return false;
  const script = document.currentScript as HTMLScriptElement | null;
  return script ? !script.async : document.readyState !== 'loading';
}

/** Calls back once scripts have stopped arriving, or ahead of the visitor's first action. */
export function whenScriptsHaveCome(then: () => void): void {
  let timer = setTimeout(finish, QUIET_MS);
  const observer = new PerformanceObserver((arrivals) => {
    const entries = arrivals.getEntries() as PerformanceResourceTiming[];
    if (!entries.some(({ initiatorType, name }) => initiatorType === 'script' || /\.m?js(\?|$)/.test(name))) return;
    clearTimeout(timer);
    timer = setTimeout(finish, QUIET_MS);
  });

  function finish(): void {
    clearTimeout(timer);
    observer.disconnect();
    for (const type of ACTIONS) removeEventListener(type, finish, true);
    then();
  }

  observer.observe({ type: 'resource' });
  for (const type of ACTIONS) addEventListener(type, finish, true);
}
