// Keeps the calls that come before post-hooks.js has run, for the targets that the file names.
// A build says which those are. With no build step we read that from the file, if the visitor acts first.
import { ACTIONS, type Keeper, keepCalls } from '../catch-up/keeper.js';
import { warn } from '../core/report.js';
import type { BareHooks } from '../core/seam.js';
import { page } from '../core/values.js';

const NAMED_TARGET = /\b(?:addAction(?:EX)?|hooks\.\w+\.(?:track|log))\(\s*(['"`])(.+?)\1/g;
const LINE_COMMENT = /^\s*\/\/.*/gm;

const { core } = page.hooks as unknown as BareHooks;
let keeper: Keeper;

function readTargets(): void {
  const given = document.querySelector<HTMLElement>('[data-post-hooks]')?.dataset.postHooks;
  const url = given && new URL(given, document.baseURI).href;
  // The call is about to be made, so this cannot wait. We ask only once the file is in the cache.
  if (!url || !performance.getEntriesByType('resource').some(({ name }) => name.startsWith(url))) return;
  stopWaitingForVisitor();
  try {
    const request = new XMLHttpRequest();
    request.open('GET', url, false);
    request.send();
    const code = request.responseText.replace(LINE_COMMENT, '');
    keeper.awaitTargets(Array.from(code.matchAll(NAMED_TARGET), ([, , name = '']) => name));
  } catch {
    warn(`${url} could not be read, so it misses what the visitor does before it has run. Allow it in connect-src.`);
  }
}

function stopWaitingForVisitor(): void {
  for (const type of ACTIONS) removeEventListener(type, readTargets, true);
}

// The bootstrap of 0.1.0 has another seam.
if ('extend' in core && document.readyState !== 'complete') {
  keeper = keepCalls(core, stopWaitingForVisitor);
  const { targets } = (document.currentScript as HTMLScriptElement).dataset;
  if (targets) keeper.awaitTargets(JSON.parse(targets));
  else for (const type of ACTIONS) addEventListener(type, readTargets, true);
  addEventListener('load', () => {
    stopWaitingForVisitor();
    keeper.stop();
  });
}
