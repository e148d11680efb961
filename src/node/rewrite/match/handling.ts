// What the run time is told about each hooked name, so that it puts no more on the page than the source leaves it to.

import type { Handling } from '../../../shared/handling.js';
import { isWindowPath } from '../../../shared/names.js';
import { GLOBAL_OBJECTS } from '../scan/scopes.js';
import { isBrowsersName } from './built-ins.js';
import type { Catalogue } from './catalogue.js';
import type { Verdict } from './verdict.js';

const EVENT_HANDLER = /^on[a-z]+$/;

export function handlingOf(name: string, verdict: Verdict, catalogue: Catalogue): Handling | undefined {
  if (verdict.isUnsafe) return 'unsafe';
  const keys = name.split('.');
  const [root = ''] = GLOBAL_OBJECTS.includes(keys[0] ?? '') ? keys.slice(1) : keys;
  const isSitesOwn = catalogue.globals.get(root)?.some(({ isDeclared }) => isDeclared);
  if (isBrowsersName(root) && !isSitesOwn && !EVENT_HANDLER.test(keys.at(-1) ?? '') && isWindowPath(name))
    return 'early';
  const steps = keys.map((_, index) => keys.slice(0, index + 1).join('.'));
  const isTested = catalogue.scripts.some(({ scan }) => steps.some((step) => scan.testedForPresence.has(step)));
  return verdict.isAllRewritten || isTested ? 'passive' : undefined;
}
