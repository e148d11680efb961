// The cost of a hooked call, beside the peers.
import { readFileSync } from 'node:fs';
import type { Browser } from '@playwright/test';
import { buildSync } from 'esbuild';
import { buildSite, folderWith, readFiles } from '../e2e/support/scratch.js';
import { atMost, inTurns, median, ratio } from './figures.js';

const TARGETS = [...Array(20).keys()];
const OUR_NAMES = ['sitehooks', 'with add-ons'];
const LOOPS = 5000;

const dist = (name: string): string => readFileSync(`dist/${name}.js`, 'utf8');
const bundled = (contents: string): string =>
  buildSync({ stdin: { contents, resolveDir: 'e2e' }, bundle: true, write: false, minify: true }).outputFiles[0]
    ?.text ?? '';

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
  const define = (n: number): string =>
    `${owner}.f${n} = (a, b) => a + b + ${n}; hookUp(${owner}, 'f${n}', '${prefix}f${n}', [${callbacks}]);`;
  return timed(TARGETS.map(define).join('\n'), hookCount, prefix);
}

function timed(definitions: string, hookCount: number, prefix: string): string {
  return `{ let ran = 0; window.app = {};
    ${definitions}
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

/** The same calls, to functions that no global holds. Each peer's wrapper is put around the `const` by hand. */
function builtWorkload(isOurs: boolean): string {
  const define = (n: number): string =>
    isOurs
      ? `const f${n} = (a, b) => a + b + ${n}; hooks.addAction('f${n}', () => { ran++; });`
      : `app.f${n} = (a, b) => a + b + ${n}; hookUp(app, 'f${n}', 'f${n}', [() => { ran++; }]); const f${n} = app.f${n};`;
  const code = timed(TARGETS.map(define).join('\n'), 1, '');
  return isOurs ? (readFiles(buildSite(folderWith({ 'app.js': code })).out)['app.js'] as string) : code;
}

async function measure(
  browser: Browser,
  label: string,
  workloadFor: (isOurs: boolean) => string,
  limit?: { against: string; ratio: number; goal: number },
): Promise<void> {
  const context = await browser.newContext();
  const measures: Record<string, () => Promise<number>> = {};
  // A page each, so that none runs in code that the engine has tuned for another.
  for (const [name, setUp] of Object.entries(contestants())) {
    const page = await context.newPage();
    await page.addScriptTag({ content: setUp });
    await page.addScriptTag({ content: workloadFor(OUR_NAMES.includes(name)) });
    measures[name] = () => page.evaluate('nanosecondsPerCall()');
  }
  const samples = await inTurns(41, 10, measures);
  await context.close();

  const against = (name: string, peer: string): number => ratio(samples[name] ?? [], samples[peer] ?? []);
  console.log(`\n${label}, in ns a call (and against wordpress)`);
  for (const [name, times] of Object.entries(samples))
    console.log(
      `  ${name.padEnd(14)}${median(times).toFixed(0).padStart(5)}  (${against(name, 'wordpress').toFixed(2)})`,
    );
  if (limit)
    for (const name of OUR_NAMES)
      atMost(`${name} against ${limit.against}`, against(name, limit.against), limit.ratio, limit.goal);
}

export async function benchCalls(browser: Browser): Promise<void> {
  await measure(browser, 'A built function with 1 hook', builtWorkload, { against: 'tapable', ratio: 2, goal: 1.65 });
  await measure(browser, 'A global with 1 hook', () => workload(1, ''), {
    against: 'wordpress',
    ratio: 0.5,
    goal: 0.4,
  });
  await measure(browser, 'A global with 10 hooks', () => workload(10, ''), {
    against: 'wordpress',
    ratio: 0.65,
    goal: 0.5,
  });
  await measure(browser, 'A dotted path with 1 hook', () => workload(1, 'app.'));
  await measure(browser, 'An exposed function with no hook', () => workload(0, ''));
}
