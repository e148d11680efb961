// Chooses selectors that should still find an element in production, and after the next release.
import { attr, className, finder } from '@medv/finder';
import type { Selectors } from '../../shared/journey.js';

/** These come and go as the visitor acts. */
const STATE = /hover|focus|active|selected|checked|open|dirty|touched|pristine|valid|loading/i;
/** A generated id has digits or signs. */
const WRITTEN_ID = /^[a-z][a-z_-]*$/i;
const MAX_NAME_LENGTH = 50;

/** One selector for each shadow root on the way down. */
function chainTo(element: Element): string[] {
  const root = element.getRootNode();
  const own = finder(element, {
    root: (root instanceof ShadowRoot ? root : document.body) as Element,
    idName: (id) => WRITTEN_ID.test(id),
    className: (name) => className(name) && !STATE.test(name),
    attr: (name, value) => attr(name, value) && !STATE.test(name) && name !== 'data-state',
  });
  return root instanceof ShadowRoot ? [...chainTo(root.host), own] : [own];
}

export function selectorsOf(element: Element): Selectors {
  const text = element.matches('a, button, summary') ? element.textContent : '';
  const name = (element.getAttribute('aria-label') ?? text ?? '').replace(/\s+/g, ' ').trim();
  const chain = chainTo(element);
  if (!name || name.length > MAX_NAME_LENGTH) return [chain];
  // A place among siblings is the first thing that a new release changes.
  return chain.join().includes(':nth-') ? [[`aria/${name}`], chain] : [chain, [`aria/${name}`]];
}
