// | type | from                                  | until                                     |
// | init | the bootstrap                         | DOMContentLoaded                          |
// | pre  | the end of parsing                    | loaded, then the first real action or 5 s |
// | post | loaded, or the first action if sooner | the page is gone                          |
// Loaded: `load` has fired, jQuery's ready callbacks have run, and every `waitFor` has settled.
import { report } from './report.js';
import { rescan } from './rescan.js';
import { state } from './state.js';
import type { HookType, Phase } from './types.js';
import { page } from './values.js';

const INIT = 1;
const PRE = 2;
const POST = 4;
const ANY = 7;
const LATE_LOADING_MS = 5000;

export const PHASE_BITS: Record<HookType, number> = { init: INIT, pre: PRE, post: POST, any: ANY };

let opened = INIT;
let closed = 0;
/** What loading still waits for. The page itself counts as one. */
let unfinished = 1;
let closesWhenLoaded = INIT;

export const latestPhase = (): Phase => (opened & POST ? 'post' : opened & PRE ? 'pre' : 'init');

/** A phase that has closed never opens again. Without arguments, this applies changed settings. */
export const shiftPhases = (opening = 0, closing = 0): void => {
  opened |= opening;
  closed |= closing;
  state.openBits = state.settings.phases === false ? ANY : opened & ~closed;
  state.notify();
};

const finishOne = (): void => {
  if (--unfinished) return;
  shiftPhases(POST, closesWhenLoaded);
  setTimeout(() => shiftPhases(POST, PRE), LATE_LOADING_MS);
};

export const waitFor = (promise: PromiseLike<unknown>): void => {
  closesWhenLoaded = INIT | PRE;
  unfinished++;
  // Two steps, so that the site's own `then` on this promise still counts as loading.
  Promise.resolve(promise)
    .catch((error) => report('waitFor failed:', error))
    .then(finishOne);
};

/** jQuery runs ready callbacks in the order given, so ours comes after the site's. */
const finishAfterJQuery = (): void => (page.jQuery?.fn?.ready ? page.jQuery(finishOne) : finishOne());

const onParsed = (): void => {
  rescan();
  shiftPhases(PRE);
};

const onAction = (event: Event): void => {
  rescan();
  // A script's `click()` on a checkbox or a submit button causes trusted events too, but plain ones.
  const endsLoading = !unfinished && event.isTrusted && event instanceof UIEvent;
  if (event.target !== state.ownUi) shiftPhases(POST, endsLoading ? PRE : 0);
};

/** Capturing on `window` puts us ahead of the site's listeners. */
export const trackPhases = (): void => {
  addEventListener('readystatechange', onParsed, true);
  addEventListener('DOMContentLoaded', () => shiftPhases(PRE, INIT), true);
  // The timer lets the site's own `load` listeners run first.
  addEventListener('load', (event) => event.isTrusted && setTimeout(finishAfterJQuery), true);
  for (const type of ['pointerdown', 'keydown', 'input', 'click', 'submit']) addEventListener(type, onAction, true);
  shiftPhases(document.readyState !== 'loading' ? PRE : INIT);
  if (document.readyState === 'complete') finishOne();
};
