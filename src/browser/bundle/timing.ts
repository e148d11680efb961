// When the site's own code has started, for a bundle that may itself come at any time.
import { ACTIONS } from '../catch-up/keeper.js';

/** How long no script must arrive before we take the site's code to be all there. A long task counts as one tick. */
const QUIET_TICKS = 10;
const TICK_MS = 20;
/** The same for a script that is on its way. The browser may have dropped its record, or may never fetch it. */
const PATIENT_TICKS = 500;

/** A plain, deferred or module script runs ahead of DOMContentLoaded. An async one, or an `import()`, races with it. */
export function isInStepWithPage(): boolean {
  const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  if (document.readyState === 'complete' || navigation?.domContentLoadedEventStart) return false;
  const script = document.currentScript as HTMLScriptElement | null;
  return script ? !script.async : document.readyState !== 'loading';
}

/** The URLs of the site's code that the page has asked for. `load` waits for a script's tag, and not for a module's link. */
function scriptsAskedFor(origins: string[]): string[] {
  const links = Array.from(document.querySelectorAll<HTMLLinkElement>('link[rel=modulepreload][href]'));
  const tags = document.readyState === 'complete' ? [] : [...document.scripts];
  const own = tags.filter(({ src, noModule }) => !noModule && origins.some((origin) => src.startsWith(`${origin}/`)));
  return [...links.map(({ href }) => href), ...own.map(({ src }) => src)];
}

/** Calls back once no script is on its way: when they have stopped arriving, or ahead of the visitor's next action. */
export function whenScriptsHaveCome(then: () => void): void {
  const ownUrl = (document.currentScript as HTMLScriptElement | null)?.src;
  const origins = [location.origin, ...(ownUrl ? [new URL(ownUrl).origin] : [])];
  const arrived = new Set(performance.getEntriesByType('resource').map(({ name }) => name));
  let quietTicks = 0;
  let timer = setTimeout(tick, TICK_MS);
  const observer = new PerformanceObserver((arrivals) => noteArrivals(arrivals.getEntries()));

  function noteArrivals(entries: PerformanceEntryList): void {
    for (const { initiatorType, name } of entries as PerformanceResourceTiming[]) {
      arrived.add(name);
      if (initiatorType === 'script' || /\.m?js(\?|$)/.test(name)) quietTicks = 0;
    }
  }

  function hasAllCome(): boolean {
    noteArrivals(observer.takeRecords());
    return quietTicks >= PATIENT_TICKS || scriptsAskedFor(origins).every((url) => arrived.has(url));
  }

  function tick(): void {
    quietTicks++;
    if (hasAllCome() && quietTicks >= QUIET_TICKS) finish();
    else timer = setTimeout(tick, TICK_MS);
  }

  /** A page that the server has rendered can be clicked long before its code is there. */
  function onAction(): void {
    if (hasAllCome()) finish();
  }

  function finish(): void {
    clearTimeout(timer);
    observer.disconnect();
    for (const type of ACTIONS) removeEventListener(type, onAction, true);
    then();
  }

  observer.observe({ type: 'resource' });
  for (const type of ACTIONS) addEventListener(type, onAction, true);
}
