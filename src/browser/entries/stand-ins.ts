// Inlined where the add-ons are deferred, to serve the code that runs before they arrive.
import { reportOnce } from '../addons/kit/say-once.js';
import type { Addon } from '../addons/kit/types.js';
import { offerGlobal, tracker } from '../addons/vendor-kit/one-liners.js';
import { report } from '../core/report.js';
import type { BareHooks } from '../core/seam.js';
import { type Callable, type Dictionary, page } from '../core/values.js';

/** As in the GTM add-on: a link may be waiting for the promise. */
const TIMEOUT_MS = 1500;

/** What can still be of use late, and what cannot. */
const REPLAYED = 'addFilter addAround addErrorAction deprecate doAction doActionAsync inspect'.split(' ');
const REFUSED = [
  ...'setPriority pause resume list explain diagnose removeAllActions removeAllFilters'.split(' '),
  ...['remove', 'has', 'did', 'doing', 'current'].flatMap((verb) => [`${verb}Action`, `${verb}Filter`]),
];

const hooks = page.hooks as unknown as BareHooks & Dictionary;
const { core } = hooks;
let waiting: { addon: Addon<unknown>['name']; run(): void }[] = [];

function whenThere(addon: Addon<unknown>['name'], run: () => void): void {
  if (core.addons.has(addon)) run();
  else if (document.readyState !== 'complete') waiting.push({ addon, run });
  else reportOnce(`The ${addon} add-on did not load, so what needs it is dropped. Check its URL, and "addons".`);
}

function runWaiting(): void {
  const all = waiting;
  waiting = [];
  for (const { addon, run } of all) whenThere(addon, run);
}

/** The site may change its objects while they wait. */
function copyOf<Value>(value: Value): Value {
  try {
    return structuredClone(value);
  } catch {
    return value;
  }
}

const memberOf = (owner: unknown, key: string): Callable => (owner as Dictionary)[key] as Callable;

/** `answer` gives what the caller gets meanwhile. A stand-in that has been kept leads on to the real thing. */
function standIn(
  addon: Addon<unknown>['name'],
  path: string,
  answer: (replay: () => void, args: unknown[]) => unknown,
) {
  const [first = '', second] = path.split('.');
  return (...args: unknown[]): unknown => {
    const real = (): unknown => (second ? memberOf(hooks[first], second) : memberOf(hooks, first))(...args);
    if (core.addons.has(addon)) return real();
    report(`hooks.${path} was used before its add-on had loaded. Move it to post-hooks.js, or switch "defer" off.`);
    return answer(() => whenThere(addon, real), args);
  };
}

const replaying = (replay: () => void): void => replay();

function fire(message: unknown): Promise<unknown> {
  const copy = core.addons.has('gtm') ? message : copyOf(message);
  return new Promise((resolve) => {
    whenThere('gtm', () => resolve(memberOf(hooks.gtm, 'fire')(copy)));
    setTimeout(resolve, TIMEOUT_MS);
  });
}

function send(...args: unknown[]): void {
  const copies = core.addons.has('newrelic') ? args : args.map(copyOf);
  whenThere('newrelic', () => memberOf(hooks.newrelic, 'send')(...copies));
}

hooks.gtm ??= {
  fire,
  track: tracker(core, 'hooks.gtm.track', (event, fields) => fire({ ...(fields as object), event })),
};
hooks.newrelic ??= {
  send,
  ...Object.fromEntries(
    ['log', 'track', 'errors'].map((key) => [key, standIn('newrelic', `newrelic.${key}`, replaying)]),
  ),
};
hooks.use ??= standIn('plugins', 'use', replaying);
hooks.plugin ??= standIn('plugins', 'plugin', () => {});
hooks.applyFilters ??= standIn('toolbox', 'applyFilters', (_, [, value]) => value);
hooks.applyFiltersAsync ??= standIn('toolbox', 'applyFiltersAsync', async (_, [, value]) => value);
for (const key of REPLAYED) hooks[key] ??= standIn(key === 'inspect' ? 'launcher' : 'toolbox', key, replaying);
for (const key of REFUSED) hooks[key] ??= standIn('toolbox', key, () => {});
offerGlobal('fireGTMTag', fire);
offerGlobal('nrLog', send);

for (const type of ['load', 'readystatechange']) document.addEventListener(type, runWaiting, true);
// The build's tags leave the document once they have run. The add-ons that it inlined come just before this one.
for (const tag of document.querySelectorAll('[data-sitehooks=build]')) tag.remove();
