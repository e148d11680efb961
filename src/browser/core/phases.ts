// | type | from                                  | until                                     |
// | init | the bootstrap                         | DOMContentLoaded                          |
// | pre  | the end of parsing                    | loaded, then the first real action or 5 s |
// | post | loaded, or the first action if sooner | the page is gone                          |
// `beginPage` opens all three again, until the next real action or 5 s.
// Loaded: `load` has fired, jQuery's ready callbacks have run, and every `waitFor` has settled.
import { announce, extensions } from './extensions.js';
import {
  ALL,
  INIT,
  INIT_AND_PRE,
  latestOf,
  NONE,
  overlap,
  type PhaseSet,
  POST,
  PRE,
  union,
  without,
} from './phase-set.js';
import { report } from './report.js';
import { rescan } from './rescan.js';
import { state } from './state.js';
import type { Phase } from './types.js';
import { page } from './values.js';

type JQuery = ((onReady: () => void) => void) & { fn?: { ready?: unknown } };

const LATE_LOADING_MS = 5000;

let opened: PhaseSet = INIT;
let closed: PhaseSet = NONE;
/** Runs while a page that came with no load is being drawn. */
let newPageTimer: number | undefined;
let hasLoaded = false;
/** What loading still waits for. The page itself counts as one. */
let unfinished = 1;
let closesWhenLoaded: PhaseSet = INIT;

export const latestPhase = (): Phase => latestOf(opened);

/** Without arguments, this applies changed settings. */
export const shiftPhases = (opening: PhaseSet = NONE, closing: PhaseSet = NONE): void => {
  opened = union(opened, opening);
  closed = union(closed, closing);
  state.openPhases = state.settings.phases === false || newPageTimer ? ALL : without(opened, closed);
  announce('onChange');
};

/** A prerendered page has loaded long before anybody sees it, and much of its work waits until then. */
const closePreLater = (): void => {
  if ((document as { prerendering?: boolean }).prerendering)
    document.addEventListener('prerenderingchange', closePreLater);
  else setTimeout(() => shiftPhases(POST, INIT_AND_PRE), LATE_LOADING_MS);
};

const finishOne = (): void => {
  if (--unfinished) return;
  shiftPhases(POST, closesWhenLoaded);
  closePreLater();
};

const endNewPage = (): void => {
  clearTimeout(newPageTimer);
  newPageTimer = undefined;
  shiftPhases();
};

export const beginPage = (): void => {
  endNewPage();
  newPageTimer = setTimeout(endNewPage, LATE_LOADING_MS);
  shiftPhases();
};

export const waitFor = (promise: PromiseLike<unknown>): void => {
  closesWhenLoaded = INIT_AND_PRE;
  unfinished++;
  // Two steps, so that the site's own `then` on this promise still counts as loading.
  Promise.resolve(promise)
    .catch((error) => report('hooks.waitFor failed, and the site went on. Mend it:', error))
    .then(finishOne);
};

/**
 * For a bundle that races with the page's own events. Loading lasts until the result is called.
 * Nothing tells when such a bundle's modules have all run, so `init` lasts as long as `pre`.
 */
export const holdLoading = (): (() => void) => {
  const keepInit = (): void => {
    if (!overlap(closed, PRE)) closed = without(closed, INIT);
    shiftPhases();
  };
  closesWhenLoaded = NONE;
  unfinished++;
  document.addEventListener('DOMContentLoaded', keepInit, true);
  return finishOne;
};

/** jQuery runs ready callbacks in the order given, so ours comes after the site's. */
const finishAfterJQuery = (): void => {
  const jQuery = page.jQuery as JQuery | undefined;
  if (jQuery?.fn?.ready) jQuery(finishOne);
  else finishOne();
};

const onParsed = (): void => {
  rescan();
  shiftPhases(PRE);
};

/** An optimiser that runs every script late replays this event, so it need not be trusted. */
const onLoad = (): void => {
  if (hasLoaded || document.readyState !== 'complete') return;
  hasLoaded = true;
  // The timer lets the site's own `load` listeners run first.
  setTimeout(finishAfterJQuery);
};

const onAction = (event: Event): void => {
  rescan();
  if (extensions.some(({ ownUi }) => ownUi === event.target)) return;
  // A script's `click()` on a checkbox or a submit button causes trusted events too, but plain ones.
  const isReal = event.isTrusted && event instanceof UIEvent;
  if (isReal) endNewPage();
  shiftPhases(POST, isReal && !unfinished ? INIT_AND_PRE : NONE);
};

/** Capturing on `window` puts us ahead of the site's listeners. */
export const trackPhases = (): void => {
  addEventListener('readystatechange', onParsed, true);
  addEventListener('DOMContentLoaded', () => shiftPhases(PRE, INIT), true);
  addEventListener('load', onLoad, true);
  for (const type of ['pointerdown', 'keydown', 'input', 'click', 'submit']) addEventListener(type, onAction, true);
  shiftPhases(document.readyState !== 'loading' ? PRE : INIT);
  hasLoaded = document.readyState === 'complete';
  if (hasLoaded) finishOne();
};
