// A service worker that keeps pages and scripts must not keep a saved hook from them.
import { expect, record, saveHook } from './support/dev.js';
import { projectWith } from './support/installed.js';
import { freePort } from './support/ports.js';
import { test } from './support/proxy.js';
import { CLI, folderWith, writeFiles } from './support/scratch.js';
import { filesIn } from './support/serve.js';
import { VITE } from './support/stacks.js';

const TAKE_OVER = `addEventListener('activate', (event) => event.waitUntil(clients.claim()));`;
const answering = (
  code,
) => `${TAKE_OVER} addEventListener('fetch', (event) => event.request.method === 'GET' && event.respondWith((async ({ request }) => {
  const cache = await caches.open('site');
  ${code}
})(event)));`;
const KEEP = 'const answer = await fetch(request); await cache.put(request, answer.clone()); return answer;';

const WORKERS = {
  'keeps all that passes': answering(`const kept = await cache.match(request); if (kept) return kept; ${KEEP}`),
  'keeps all but pages': answering(
    `const kept = request.mode !== 'navigate' && await cache.match(request); if (kept) return kept; ${KEEP}`,
  ),
  'fetches its files ahead': `addEventListener('install', (event) => event.waitUntil(caches.open('site').then((cache) => cache.addAll(['/', '/app.js']))));
    ${answering('return (await cache.match(request)) ?? fetch(request);')}`,
};

const siteWith = (worker) => ({
  'index.html': `<!doctype html><title>Notes</title><button>Add</button><script type="module" src="/app.js"></script>
    <script>window.dataLayer = []; navigator.serviceWorker.register('/worker.js');</script>`,
  'app.js': `const addNote = () => {}; document.querySelector('button').onclick = () => addNote();`,
  'worker.js': worker,
});

async function openUnderWorker(page, url) {
  await page.goto(url);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await page.reload();
}

async function expectSavedHookToFire(page, url) {
  const add = () => page.getByRole('button', { name: 'Add', exact: true }).click();
  const fired = async () => {
    await add();
    await page.waitForFunction(() => window.dataLayer.some(({ event }) => event === 'it_happened'), null, {
      timeout: 2000,
    });
  };
  await openUnderWorker(page, url);
  await page.evaluate(async () => (await caches.open('notes')).put('/notes', Response.json(['kept'])));
  await record(page);
  await add();
  let loads = 0;
  page.on('load', () => loads++);
  await saveHook(page, 'addNote');
  await expect(fired).toPass({ timeout: 20_000 });
  // It holds when the worker is back, too.
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await page.reload();
  await fired();
  expect(loads).toBeLessThanOrEqual(4);
  expect(await page.evaluate(async () => (await caches.match('/notes')).json())).toEqual(['kept']);
}

for (const [name, worker] of Object.entries(WORKERS)) {
  test(`through the proxy, with a worker that ${name}`, async ({ page, proxied }) => {
    await expectSavedHookToFire(page, (await proxied(filesIn(folderWith(siteWith(worker))))).url);
  });
}

test('in a folder', async ({ page, start }) => {
  const cwd = folderWith(siteWith(WORKERS['keeps all that passes']));
  await expectSavedHookToFire(page, (await start([CLI, 'dev', '.', '--port', '0'], { cwd })).url);
});

test('under Vite', { tag: '@stacks' }, async ({ page, start }) => {
  const { 'worker.js': worker, ...files } = siteWith(WORKERS['keeps all that passes']);
  const config = `import sitehooks from 'sitehooks/vite'; export default { plugins: [sitehooks({ inject: true })] };`;
  const cwd = projectWith({ ...files, 'public/worker.js': worker, 'vite.config.js': config }, 'vite');
  await expectSavedHookToFire(
    page,
    (await start([VITE, '--host', '127.0.0.1', '--port', await freePort()], { cwd })).url,
  );
});

test('each change arrives under a worker that ignores queries', async ({ page, proxied }) => {
  const worker = answering(
    `const kept = await cache.match(request, { ignoreSearch: true }); if (kept) return kept; ${KEEP}`,
  );
  const { url, hooks } = await proxied(filesIn(folderWith(siteWith(worker))));
  await openUnderWorker(page, url);
  for (const change of [1, 2, 3]) {
    writeFiles(hooks, { 'pre-hooks.js': `window.change = ${change};` });
    await page.waitForFunction((change) => window.change === change && navigator.serviceWorker.controller, change);
  }
});

test('a page that stays old is reloaded once, and then says so', async ({ page, proxied }) => {
  const files = siteWith(WORKERS['keeps all that passes']);
  // As if its copies were in a place that we do not know.
  files['index.html'] = files['index.html'].replace(
    '<script>',
    '<script>Cache.prototype.delete = ServiceWorkerRegistration.prototype.unregister = async () => false;',
  );
  const { url, hooks } = await proxied(filesIn(folderWith(files)));
  await openUnderWorker(page, url);
  let loads = 0;
  page.on('framenavigated', () => loads++);
  const warned = page.waitForEvent('console', (message) => message.text().includes('This page is an old copy'));
  writeFiles(hooks, { 'pre-hooks.js': '// changed' });
  await warned;
  expect(loads).toBe(1);
});
