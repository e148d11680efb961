// What a page pays apart from calls: registering, loading, idling and memory.
import { readFileSync } from 'node:fs';
import type { Browser, CDPSession, Page } from '@playwright/test';
import { serve } from '../e2e/support/serve.js';
import { atMost, inTurns, median, ratio } from './figures.js';

const dist = (name: string): string => readFileSync(`dist/${name}.js`, 'utf8');
const WAITING = `for (let n = 0; n < 100; n++) hooks.addAction('absent' + n, () => {});`;

async function pageWithHooks(browser: Browser): Promise<Page> {
  const page = await browser.newPage();
  await page.addScriptTag({ content: dist('bootstrap') + dist('addons') });
  return page;
}

async function metric(session: CDPSession, name: string): Promise<number> {
  await session.send('Performance.enable');
  return (await session.send('Performance.getMetrics')).metrics.find((each) => each.name === name)?.value ?? Number.NaN;
}

export async function benchRegistering(browser: Browser): Promise<void> {
  const page = await pageWithHooks(browser);
  // With the first call, since that is where they are sorted. The smaller is repeated, to be long enough to time.
  const register = (count: number, repeats: number) => async (): Promise<number> => {
    await page.requestGC();
    return page.evaluate(`{ let elapsed = 0;
      for (let repeat = 0; repeat < ${repeats}; repeat++) {
        const target = { run() {} }; let ran = 0; const start = performance.now();
        for (let n = 0; n < ${count}; n++) hooks.addAction([target, 'run'], () => { ran++; }, (n * 7919) % 100);
        target.run(); elapsed += performance.now() - start;
        if (ran !== ${count} || hooks.removeAllActions([target, 'run']) !== ran) throw new Error('Not every hook ran');
      } elapsed / ${repeats} }`);
  };
  const { small, large } = await inTurns(21, 3, { small: register(1000, 10), large: register(10_000, 1) });
  console.log(
    `\nRegistering 1,000 hooks takes ${median(small).toFixed(1)} ms, and 10,000 take ${median(large).toFixed(1)} ms`,
  );
  atMost('growth', ratio(large, small), 12);
  await page.close();
}

/** 10,000 elements in ten sections. The first few sections end in a script, after which the targets are looked for. */
function pageOf(scripts: number, head: string, isHidden: boolean): string {
  const row = '<li><a href="#">Ferns like shade</a> and <em>damp</em> air, <span>all year</span>.</li>';
  const sections = Array.from(
    { length: 10 },
    (_, n) =>
      `<section><ul>${row.repeat(249)}</ul><h2>Part</h2>${n < scripts ? '<script>window.part = 1</script>' : ''}</section>`,
  );
  return `<!doctype html><meta charset="utf-8"><link rel="expect" href="#end" blocking="render"><script>${head}</script><body${isHidden ? ' hidden' : ''}>${sections.join('')}<p id="end">`;
}

export async function benchLoading(browser: Browser): Promise<void> {
  const server = await serve(({ url = '' }, response) => {
    const [, scripts, side] = url.split('/');
    response.writeHead(200, { 'content-type': 'text/html', 'cache-control': 'no-store' });
    response.end(pageOf(Number(scripts), side === 'with' ? dist('bootstrap') + WAITING : '', side !== 'shown'));
  });
  const page = await browser.newPage();
  // From the first byte to `load`, with layout done.
  await page.addInitScript(`window.drawn = new Promise((done) => addEventListener('load', () => {
    document.body.offsetHeight; done(performance.now() - performance.getEntriesByType('navigation')[0].responseStart); }))`);
  const load = (path: string) => async (): Promise<number> => {
    await page.goto('about:blank');
    await page.requestGC();
    await page.goto(server.url + path);
    return page.evaluate('drawn');
  };
  for (const scripts of [1, 10]) {
    // Layout is most of the time, is the same on both sides, and varies by more than we add. So what we add is
    // measured on a hidden page, and set against a shown one from the same rounds.
    const [without, withHooks, whole] = ['without', 'with', 'shown'].map((side) => load(`/${scripts}/${side}`));
    const samples = await inTurns(101, 5, { without, withHooks, whole } as Record<
      'without' | 'withHooks' | 'whole',
      () => Promise<number>
    >);
    const added = samples.withHooks.map((time, round) => time - (samples.without[round] as number));
    console.log(
      `\nA 10,000-element page with ${scripts} script(s) loads in ${median(samples.whole).toFixed(0)} ms. 100 waiting targets add ${median(added).toFixed(1)} ms`,
    );
    atMost('growth in %', ratio(added, samples.whole) * 100, 2);
  }

  await page.goto(`${server.url}/10/with`);
  // The one timer, which ends `pre`, has fired by then.
  await page.waitForTimeout(5500);
  const session = await page.context().newCDPSession(page);
  const before = await metric(session, 'ScriptDuration');
  await page.waitForTimeout(3000);
  atMost('ms of script in 3 idle seconds', ((await metric(session, 'ScriptDuration')) - before) * 1000, 0);
  await page.close();
  server.close();
}

export async function benchMemory(browser: Browser): Promise<void> {
  const page = await pageWithHooks(browser);
  const session = await page.context().newCDPSession(page);
  const heapAfter = async (code: string): Promise<number> => {
    await page.evaluate(`{ ${code} }`);
    await page.requestGC();
    return metric(session, 'JSHeapUsedSize');
  };
  const workloads = {
    'a million calls': `window.f ??= () => {}; hooks.addAction('f', () => {}, { id: 'a' }); for (let n = 0; n < 1e6; n++) f({ n });`,
    '100,000 add-and-remove cycles': `for (let n = 0; n < 1e5; n++) { const fresh = { run() {} }; const hook = hooks.addAction([fresh, 'run'], () => {}); fresh.run(); hook.remove(); }`,
  };
  console.log();
  for (const [label, code] of Object.entries(workloads)) {
    // The first round grows the engine's own tables and code.
    const before = await heapAfter(code);
    atMost(`heap growth in KB after ${label}`, ((await heapAfter(code)) - before) / 1024, 100);
  }
  await page.close();
}
