// Runs in pages that a dev server serves, ahead of the site's scripts. The server sets the variable ahead of this text.

import { CONSOLE_TOOLS, PATHS_BY_ADDON } from '../../shared/addon-lists.js';
import { DEV_PATHS, type DevSession, type SaveRequest, TOKEN_HEADER } from '../../shared/dev-protocol.js';
import { coreOf } from '../addons/bootstrap-0.1.0.js';
import type { DevSetup } from '../addons/inspector/types.js';
import { serviceOf } from '../addons/kit/addons.js';
import type { BareHooks } from '../core/seam.js';
import { page } from '../core/values.js';
import { recordSteps } from '../recording/index.js';
import { Trail } from '../recording/trail.js';
import { followChanges } from '../reloading/index.js';

declare const sitehooksDev: DevSession;

const MEMORY_KEY = 'sitehooks:inspector';
const TRAIL_KEY = 'sitehooks:steps';
const ownUrl = (document.currentScript as HTMLScriptElement).src;
// Kept from the start, since the site may hook or replace them.
const { fetch } = window;
const { getItem, setItem } = Storage.prototype;

const ask = (path: string, options?: RequestInit): Promise<Response> => fetch(new URL(path, ownUrl), options);

async function send<Answer>(path: string, body: object): Promise<Answer> {
  const headers = { [TOKEN_HEADER]: sitehooksDev.token };
  // Under a page's `no-referrer`, the request would name no origin.
  const answer = await ask(path, { method: 'POST', headers, body: JSON.stringify(body), referrerPolicy: 'origin' });
  if (!answer.ok) throw new Error(await answer.text());
  return answer.json();
}

function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined; // Then the panel starts afresh on each page.
  }
}

const read = (key: string): object | undefined =>
  withStorage((storage) => JSON.parse(getItem.call(storage, key) ?? '{}'));
const write = (key: string, value: object): void =>
  withStorage((storage) => setItem.call(storage, key, JSON.stringify(value)));

const trail = new Trail({ read: () => read(TRAIL_KEY), write: (value) => write(TRAIL_KEY, value) });

const setup: DevSetup = {
  recall: () => read(MEMORY_KEY),
  remember: (memory) => write(MEMORY_KEY, memory),
  functions: () =>
    // A service worker would answer from its copy, if the address were the same.
    ask(`${DEV_PATHS.functions}?${performance.timeOrigin + performance.now()}`)
      .then((answer) => answer.json())
      .catch(() => ({ functions: [], skipped: ['The dev server does not answer. Start it again.'] })),
  send,
  save: (request) => send(DEV_PATHS.save, { ...request, steps: trail.steps } satisfies SaveRequest),
};

// The inspector has brought the toolbox. Where production will have none, the site's code must not find it here either.
if (!sitehooksDev.addons.includes('toolbox'))
  for (const member of PATHS_BY_ADDON.toolbox ?? [])
    if (!CONSOLE_TOOLS.includes(member)) Reflect.deleteProperty(page.hooks as object, member);

recordSteps(trail);

// A frame reloads with the page around it, and needs no button of its own.
if (window === top) {
  const core = coreOf(page.hooks as unknown as BareHooks, 'inspector');
  if (core) serviceOf(core, 'inspector')?.startForDev(setup);
  followChanges(new URL(DEV_PATHS.changes, ownUrl), sitehooksDev.version);
}
