// Reloads a page under a dev server once that has another version of the site, whatever a service worker has kept.

/** The version that the worker's copies are of. */
const KEPT_KEY = 'sitehooks:kept-version';
const RELOAD_KEY = 'sitehooks:reload';
const PAGE_OR_SCRIPT = /html|javascript|ecmascript/i;

// Kept from the start, since the site may hook or replace them.
const { getItem, setItem } = Storage.prototype;

/** Stores the value, and gives the one that was there. */
function exchange(storage: 'localStorage' | 'sessionStorage', key: string, value: string): string | null {
  try {
    const before = getItem.call(window[storage], key);
    setItem.call(window[storage], key, value);
    return before;
  } catch {
    return null;
  }
}

/** A worker that ignores queries would answer with an old version from `ownFolder`, too. */
async function dropOutdated(cache: Cache, ownFolder: string): Promise<void> {
  for (const request of await cache.keys()) {
    const type = (await cache.match(request))?.headers.get('content-type') ?? '';
    if (PAGE_OR_SCRIPT.test(type) || request.url.startsWith(ownFolder)) await cache.delete(request);
  }
}

/** The page will register its worker again, which then makes new copies. All else that it has stored stays. */
async function dropKeptCopies(ownFolder: string): Promise<void> {
  const workers = await navigator.serviceWorker.getRegistrations();
  await Promise.all(workers.map((worker) => worker.unregister()));
  for (const name of await caches.keys()) await dropOutdated(await caches.open(name), ownFolder);
}

async function reload(from: string, to: string, ownFolder: string): Promise<void> {
  // A page that is not on HTTPS or this machine has no workers.
  await dropKeptCopies(ownFolder).catch(() => {});
  // A page that has come back as it was would do so for ever.
  if (exchange('sessionStorage', RELOAD_KEY, `${from} ${to}`) !== `${from} ${to}`) location.reload();
  else
    console.warn(
      "[sitehooks] This page is an old copy, so it lacks your latest hooks. Clear the site's data in the browser, and reload it.",
    );
}

/** `changesUrl` is the server's stream of versions. */
export function followChanges(changesUrl: URL, version: string): void {
  let isReloading = false;
  function onVersion(from: string, to: string): void {
    if (from === to || isReloading) return;
    isReloading = true;
    reload(from, to, new URL('.', changesUrl).href);
  }

  /** A browser opens only six connections to a server, so a tab that is out of sight gives up its own. */
  function listen(): void {
    if (document.hidden) return;
    const changes = new EventSource(`${changesUrl}?version=${version}`);
    changes.onmessage = ({ data }) => onVersion(version, data);
    document.addEventListener('visibilitychange', () => changes.close(), { once: true });
  }
  document.addEventListener('visibilitychange', listen);
  listen();

  // A worker may fetch each page afresh, and yet answer for its scripts from before the change.
  const isFromWorker = !!navigator.serviceWorker?.controller;
  navigator.serviceWorker?.ready.then(() => {
    const kept = exchange('localStorage', KEPT_KEY, version);
    if (isFromWorker && kept) onVersion(kept, version);
  });
}
