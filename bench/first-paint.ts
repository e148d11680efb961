// What a visitor on a slow phone link waits for.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import type { Browser } from '@playwright/test';
import { buildSite, folderWith } from '../e2e/support/scratch.js';
import { serve } from '../e2e/support/serve.js';
import { atMost, inTurns, median, ratio } from './figures.js';

const LINK = { offline: false, latency: 150, downloadThroughput: 1.6e6 / 8, uploadThroughput: 750e3 / 8 };

/** It does what GTM's own snippet does, with a container on loopback. */
const GTM_SNIPPET = `window.dataLayer = [{ event: 'gtm.js' }];
  document.scripts[0].before(Object.assign(document.createElement('script'), { async: true, src: '/gtm.js' }));`;

const SITE = {
  'index.html': `<!doctype html><html lang="en"><head><meta charset="utf-8"><title>Ferns</title><script>${GTM_SNIPPET}</script></head>
    <body><h1>Ferns</h1>${'<p>Ferns like shade and damp air.</p>'.repeat(40)}<button>Save</button><script defer src="app.js"></script></body></html>`,
  'app.js': `const save = () => true; document.querySelector('button').onclick = save;`,
  'gtm.js': '',
};

export async function benchFirstPaint(browser: Browser): Promise<void> {
  const site = folderWith(SITE);
  const hooks = folderWith({ 'pre-hooks.js': `hooks.gtm.track('save', 'saved');` });

  const paintOf = (root: string) => async (): Promise<number> => {
    const server = await serve(({ url = '' }, response) => {
      const path = url.replace(/\?.*/, '').replace(/\/$/, '/index.html');
      if (path === '/favicon.ico') return void response.writeHead(404).end();
      response.writeHead(200, {
        'content-type': path.endsWith('.js') ? 'text/javascript' : 'text/html',
        'content-encoding': 'gzip',
      });
      response.end(gzipSync(readFileSync(root + path)));
    });
    // A new context has a cold cache.
    const page = await browser.newPage();
    const session = await page.context().newCDPSession(page);
    await session.send('Network.enable');
    await session.send('Network.emulateNetworkConditions', LINK);
    await page.goto(server.url);
    const painted = await page.waitForFunction(`performance.getEntriesByName('first-contentful-paint')[0]?.startTime`);
    const time = (await painted.jsonValue()) as number;
    await page.close();
    server.close();
    return time;
  };

  const { without, deferred, blocking } = await inTurns(21, 2, {
    without: paintOf(site),
    deferred: paintOf(buildSite(site, '--hooks', hooks, '--defer').out),
    blocking: paintOf(buildSite(site, '--hooks', hooks).out),
  });
  const [plainMs, deferredMs, blockingMs] = [without, deferred, blocking].map((times) => median(times).toFixed(0));
  console.log(
    `\nFirst paint: ${plainMs} ms without us, ${deferredMs} ms with --defer, and ${blockingMs} ms (${ratio(blocking, without).toFixed(2)}) with no flag`,
  );
  atMost('first paint with --defer, against without us', ratio(deferred, without), 1.15, 1.05);
}
