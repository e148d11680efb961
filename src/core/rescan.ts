import { bindArgsAtEnd } from './bind.js';
import type { LiveChannel } from './live-channel.js';
import { followPath } from './paths.js';
import { state } from './state.js';
import type { Untyped } from './types.js';
import { page } from './values.js';

declare const globUtils: Untyped;

/** Finds what a script has declared: a declaration replaces our accessor without calling it. */
export const rescan = (): void => {
  for (const channel of state.hooked) followPath(channel as LiveChannel);
  page.globUtils ??= {};
  // A site's own `globUtils` gains the one member. The bare name finds a `const` too.
  try {
    globUtils.bindArgsAtEnd ??= bindArgsAtEnd;
  } catch {
    // The site's is frozen. `hooks.bindArgsAtEnd` still serves.
  }
};

/** Both of these come before the next script runs. */
export const rescanBetweenScripts = (): void => {
  const observer = new MutationObserver(() => {
    rescan();
    if (document.readyState !== 'loading') observer.disconnect();
  });
  observer.observe(document, { childList: true, subtree: true });
  document.addEventListener('load', rescan, true);
  rescan();
};
