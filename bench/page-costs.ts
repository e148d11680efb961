// What a page pays apart from calls: registering, idling and memory.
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

export async function benchIdle(browser: Browser): Promise<void> {
  const server = await serve((_request, response) => {
    response.writeHead(200, { 'content-type': 'text/html' }).end(`<script>${dist('bootstrap')}${WAITING}</script>`);
  });
  const page = await browser.newPage();
  await page.goto(server.url);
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
