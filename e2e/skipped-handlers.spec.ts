// Find, where the handler that ran is in a file that is not exposed.
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import webpack from 'webpack';
import { violations } from './support/axe.js';
import { expect, expose, panelOf, record, rowsOf, saveHook, test } from './support/dev.js';
import { freePort } from './support/ports.js';
import { CLI, folderWith, sitehooks } from './support/scratch.js';
import { filesIn, serve } from './support/serve.js';
import { VITE, VITE_APPS, viteProject } from './support/stacks.js';

const JQUERY = readFileSync('node_modules/jquery/dist/jquery.min.js');
const pageWith = (body: string, ...scripts: string[]) =>
  `<!doctype html><html lang="en"><meta charset="utf-8"><title>Shop</title><main><h1>Shop</h1>${body}</main>
  ${scripts.map((src) => `<script src="${src}"></script>`).join('')}`;
const noticesOf = (page) => panelOf(page).locator('.card').first().locator('.notice code');

for (const host of ['a folder', 'the proxy'])
  test(`under ${host}, the file is exposed at a press, and its hook works in production`, async ({
    page,
    start,
    open,
  }) => {
    const project = folderWith({
      'site/index.html': pageWith('<button id="buy">Buy</button>', 'app.js', 'vendor/cart.js?ver=1', 'vendor/other.js'),
      'site/app.js': `function noteActivity() {} addEventListener('click', noteActivity);`,
      'site/vendor/other.js': `addEventListener('keydown', () => console.log('a key'));`,
      'site/vendor/cart.js': `(() => { const addToCart = (sku) => {}; buy.addEventListener('click', () => addToCart('fern')); })();`,
    });
    const running = await serve(filesIn(`${project}/site`));
    const { url } = await start([CLI, 'dev', host === 'a folder' ? 'site' : running.url, '--port', '0'], {
      cwd: project,
    });
    await page.goto(url);
    await record(page);
    await page.click('#buy');
    await expect(rowsOf(page)).toContainText(['noteActivity']);
    await expect(noticesOf(page)).toHaveText(['vendor/cart.js']);
    expect(await violations(page)).toEqual([]);
    await expose(page, 'vendor/cart.js');
    await expect(panelOf(page)).toContainText('vendor/cart.js is exposed');
    await page.click('#buy');
    await saveHook(page, 'addToCart("fern")', { ticks: ['fern'] });
    running.close();

    expect(sitehooks(['build', 'site', '--out', 'built', '--strict'], project)).toMatchObject({ status: 0 });
    await open(filesIn(`${project}/built`));
    await page.click('#buy');
    expect(await page.evaluate(`dataLayer.filter(({ event }) => event === 'it_happened')`)).toMatchObject([
      { sku: 'fern' },
    ]);
  });

test("under Vite, a vendor's module is exposed at a press, and a public script has its own remedy", {
  tag: '@stacks',
}, async ({ page, start }) => {
  test.slow();
  const project = viteProject(VITE_APPS.React, 'sitehooks({ inject: true })', {
    'index.html': `${pageWith('<button id="buy">Buy</button>', '/old.js')}<script type="module" src="/src/vendor/cart.js"></script>`,
    'public/old.js': `buy.addEventListener('click', () => console.log('old'));`,
    'src/vendor/cart.js': `const addToCart = (sku) => {}; buy.addEventListener('click', () => addToCart('fern')); export {};`,
  });
  const { url } = await start([VITE, '--host', '127.0.0.1', '--port', await freePort()], { cwd: project });
  await page.goto(url);
  await record(page);
  await page.click('#buy');
  await expect(panelOf(page).locator('.notice').first()).toContainText(/old\.js.*public folder/);
  await expose(page, 'src/vendor/cart.js');
  await expect(panelOf(page)).toContainText('src/vendor/cart.js is exposed');
  await page.click('#buy');
  await expect(panelOf(page)).toContainText('addToCart("fern")');
});

test('under the proxy, a script that comes during the recording has its places and parameters', async ({
  dev,
  page,
}) => {
  const site = folderWith({
    'index.html': pageWith('<button id="go">Go</button>', 'app.js'),
    'app.js': `go.onclick = () => document.head.append(Object.assign(document.createElement('script'), { src: 'late.js' }));`,
    'late.js': `(() => { function show(title) {} show('fern'); })();`,
  });
  const running = await serve(filesIn(site));
  await page.goto(await dev(running.url, '--hooks', folderWith({ 'post-hooks.js': '' })));
  await Promise.all([page.waitForResponse(/sitehooks\/functions/), record(page)]);
  await page.click('#go');
  await expect(rowsOf(page).filter({ hasText: 'show("fern")' })).toContainText('late.js:1');
  running.close();
});

test('it names the file that has the handler, however that was added, and no library that passes events on', async ({
  dev,
  page,
}) => {
  const handlers = {
    delegated: `$(document).on('click', '#delegated', function () { document.title = 'a'; });`,
    bound: `bound.addEventListener('click', function () { document.title = 'b'; }.bind(null));`,
    property: `property.onclick = function () { document.title = 'c'; };`,
    attribute: `var widget = { open: function () { document.title = 'd'; } };`,
    object: `object.addEventListener('click', { handleEvent() { document.title = 'e'; } });`,
  };
  const silent = `const gone = () => { document.title = 'f'; }; own.addEventListener('click', gone); own.removeEventListener('click', gone);
    document.querySelector('main').addEventListener('click', (event) => event.target === own && event.preventDefault(), { signal: AbortSignal.abort() });`;
  const names = Object.keys(handlers);
  const buttons = [...names, 'own'].map(
    (id) => `<button id="${id}"${id === 'attribute' ? ' onclick="widget.open()"' : ''}>${id}</button>`,
  );
  const files = Object.fromEntries(names.map((name) => [`vendor/${name}.js`, handlers[name]]));
  const site = folderWith({
    'index.html': pageWith(buttons.join(''), 'jquery.min.js', ...Object.keys(files), 'vendor/silent.js', 'app.js'),
    'jquery.min.js': JQUERY,
    'vendor/silent.js': silent,
    'app.js': `function onOwn() {} $('#own').on('click', $.proxy(onOwn, null));`,
    ...files,
  });
  await page.goto(await dev(site));
  await record(page);
  await page.click('#own');
  for (const name of names) {
    await page.click(`#${name}`);
    await expect(noticesOf(page)).toHaveText([`vendor/${name}.js`]);
  }
  // By now the server has answered for the first click too.
  const ofOwn = panelOf(page).locator('.card', { hasText: 'button#own' });
  await expect(ofOwn).toContainText('onOwn');
  await expect(ofOwn.locator('.notice')).toHaveCount(0);
});

test("watching for handlers changes nothing for the page's listeners and hooks", async ({ dev, page }) => {
  const site = folderWith({
    'index.html': pageWith('<button id="go">Go</button>', 'app.js'),
    'hooks/pre-hooks.js': `window.out = []; hooks.addAction('EventTarget.prototype.addEventListener', function () { if (this.id === 'go') out.push('added'); });`,
    'app.js': `const twice = () => out.push('twice');
      go.addEventListener('click', twice); go.addEventListener('click', twice);
      go.addEventListener('click', () => out.push('once'), { once: true });
      go.addEventListener('click', null);`,
  });
  await page.goto(await dev(site));
  await page.dblclick('#go');
  expect(await page.evaluate('out.join(" ")')).toBe('added added added added twice once twice');
});

test("it says why it sees nothing of a bundle with webpack's eval devtool", async ({ dev, page }) => {
  const project = folderWith({
    'main.js': `function buy() {} go.onclick = () => buy(); export {};`,
    'site/index.html': pageWith('<button id="go">Go</button>', 'main.js'),
  });
  const options = {
    mode: 'development',
    context: project,
    entry: './main.js',
    output: { path: `${project}/site` },
  } as const;
  await promisify(webpack)(options);
  await page.goto(await dev(`${project}/site`));
  await record(page);
  await expect(panelOf(page)).toContainText(/main\.js: webpack's "eval" devtool.*sitehooks\/webpack.*source-map/);
});
