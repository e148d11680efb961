// The cost of a hooked call, beside the peers.
import { readFileSync } from 'node:fs';
import type { Browser } from '@playwright/test';
import { buildSync } from 'esbuild';
import { atMost, inTurns, median, ratio } from './figures.js';

const TARGETS = [...Array(20).keys()];
const LOOPS = 5000;

const dist = (name: string): string => readFileSync(`dist/${name}.js`, 'utf8');
const bundled = (contents: string): string =>
  buildSync({ stdin: { contents, resolveDir: '.' }, bundle: true, write: false, minify: true }).outputFiles[0]?.text ??
  '';

/** The wrapper that one would write by hand, dispatching by `fire`. */
const wrapper = (setUp: string, fire: string): string => `window.hookUp = (owner, key, name, callbacks) => {
  ${setUp};
  const original = owner[key];
  owner[key] = function (...args) { const result = original.apply(this, args); ${fire}; return result; };
};`;

const OURS = `window.hookUp = (owner, key, name, callbacks) => {
  if (!callbacks.length) owner[key] = hooks.expose(name, owner[key]);
  for (const callback of callbacks) hooks.addAction(name, callback);
};`;

const contestants = (): Record<string, string> => ({
  'hand-written': wrapper('', 'for (const callback of callbacks) callback(name, result, args)'),
  tapable: bundled(`import SyncHook from 'tapable/lib/SyncHook';
    ${wrapper(`const hook = new SyncHook(['name', 'result', 'args']); callbacks.forEach((each, n) => hook.tap('n' + n, each))`, 'hook.call(name, result, args)')}`),
  sitehooks: dist('bootstrap') + OURS,
  'with add-ons': dist('bootstrap') + dist('addons') + OURS,
  wordpress: bundled(`import { addAction, doAction } from '@wordpress/hooks';
    ${wrapper(`callbacks.forEach((each, n) => addAction(name, 'n' + n, each))`, 'doAction(name, name, result, args)')}`),
  hookable: bundled(`import { createHooks } from 'hookable'; const all = createHooks();
    ${wrapper('for (const each of callbacks) all.hook(name, each)', 'all.callHook(name, name, result, args)')}`),
});

/** Written out, so that every target and every hook is a function of its own, as on a real site. */
function workload(hookCount: number, prefix: string): string {
  const owner = prefix ? 'app' : 'window';
  const callbacks = Array(hookCount).fill('() => { ran++; }').join(', ');
  return `{ let ran = 0; window.app = {};
    ${TARGETS.map((n) => `${owner}.f${n} = (a, b) => a + b + ${n}; hookUp(${owner}, 'f${n}', '${prefix}f${n}', [${callbacks}]);`).join('\n')}
    const callAll = (n) => ${TARGETS.map((n) => `${prefix}f${n}(n, 1)`).join(' + ')};
    window.nanosecondsPerCall = () => {
      ran = 0;
      const start = performance.now();
      for (let n = 0; n < ${LOOPS}; n++) window.sink = callAll(n);
      const elapsed = performance.now() - start;
      if (ran !== ${LOOPS * TARGETS.length * hookCount}) throw new Error('Not every hook ran');
      return elapsed * 1e6 / ${LOOPS * TARGETS.length};
    }; }`;
}

async function measure(
  browser: Browser,
  label: string,
  hookCount: number,
  prefix: string,
  limit?: number,
): Promise<void> {
  const context = await browser.newContext();
  const measures: Record<string, () => Promise<number>> = {};
  // A page each, so that none runs in code that the engine has tuned for another.
  for (const [name, setUp] of Object.entries(contestants())) {
    const page = await context.newPage();
    await page.addScriptTag({ content: setUp });
    await page.addScriptTag({ content: workload(hookCount, prefix) });
    measures[name] = () => page.evaluate('nanosecondsPerCall()');
  }
  const samples = await inTurns(41, 10, measures);
  await context.close();

  const toWordpress = (name: string): number => ratio(samples[name] ?? [], samples.wordpress ?? []);
  console.log(`\n${label}, in ns a call (and against wordpress)`);
  for (const [name, times] of Object.entries(samples))
    console.log(`  ${name.padEnd(14)}${median(times).toFixed(0).padStart(5)}  (${toWordpress(name).toFixed(2)})`);
  for (const name of limit ? ['sitehooks', 'with add-ons'] : [])
    atMost(`${name} against wordpress`, toWordpress(name), limit as number);
}

export async function benchCalls(browser: Browser): Promise<void> {
  await measure(browser, 'A global with 1 hook', 1, '', 0.5);
  await measure(browser, 'A global with 10 hooks', 10, '', 0.75);
  await measure(browser, 'A dotted path with 1 hook', 1, 'app.');
  await measure(browser, 'An exposed function with no hook', 0, '');
}
