import { bindArgsAtEnd } from './bind.js';
import { followPath } from './paths.js';
import { state } from './state.js';
import { type Dictionary, page } from './values.js';

declare const globUtils: { bindArgsAtEnd?: unknown };

/** Finds what a script has declared: a declaration replaces our accessor without calling it. */
export const rescan = (): void => {
  for (const channel of state.watched) followPath(channel);
  (page as Dictionary).globUtils ??= {};
  // A site's own `globUtils` gains the one member. The bare name finds a `const` too.
  try {
    globUtils.bindArgsAtEnd ??= bindArgsAtEnd;
  } catch {
    // The site's is frozen. `hooks.bindArgsAtEnd` still serves.
  }
};

/** The observer and the listener both run before the next script does. */
export const rescanBetweenScripts = (): void => {
  // Whatever the parser adds next goes into an element that is still open, and those lie along the last children of
  // what it added last. Watching the whole tree would cost a record for every node of the page.
  const watchOpenElements = (top: Node | null | undefined): void => {
    for (let node = top; node; node = node.lastChild) observer.observe(node, { childList: true });
  };
  const observer = new MutationObserver((records) => {
    rescan();
    if (document.readyState !== 'loading') observer.disconnect();
    else watchOpenElements(records.pop()?.addedNodes[0]);
  });
  watchOpenElements(document);
  document.addEventListener('load', rescan, true);
  rescan();
};
