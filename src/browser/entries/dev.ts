// Runs in pages that `sitehooks dev` serves. The server sets the variable ahead of this text.

import { coreOf } from '../addons/bootstrap-0.1.0.js';
import type { DevSetup } from '../addons/inspector/types.js';
import { serviceOf } from '../addons/kit/addons.js';
import type { Host } from '../core/seam.js';
import { page } from '../core/values.js';

declare const sitehooksDev: { version: string };

const TAB_KEY = 'sitehooks:inspector-tab';
const changesUrl = new URL('changes', (document.currentScript as HTMLScriptElement).src);

function withStorage<Result>(use: (storage: Storage) => Result): Result | null {
  try {
    return use(sessionStorage);
  } catch {
    return null; // Then the panel just does not open again by itself.
  }
}

async function start(): Promise<void> {
  const places: DevSetup['places'] = await (await fetch(new URL('places', changesUrl))).json();
  const core = coreOf(page.hooks as unknown as Host, 'inspector');
  if (!core) return;
  serviceOf(core, 'inspector')?.startForDev({
    places,
    tab: withStorage((storage) => storage.getItem(TAB_KEY)),
    onTab: (tab) => withStorage((storage) => (tab ? storage.setItem(TAB_KEY, tab) : storage.removeItem(TAB_KEY))),
  });
}

/** A browser opens only six connections to a server, so a tab that is out of sight gives up its own. */
function followChanges(): void {
  if (document.hidden) return;
  const changes = new EventSource(changesUrl);
  changes.onmessage = ({ data }) => data !== sitehooksDev.version && location.reload();
  document.addEventListener('visibilitychange', () => changes.close(), { once: true });
}

// A frame reloads with the page around it, and needs no button of its own.
if (window === top) {
  addEventListener('DOMContentLoaded', start, { once: true });
  document.addEventListener('visibilitychange', followChanges);
  followChanges();
}
