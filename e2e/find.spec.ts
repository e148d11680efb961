// Find under `dev`: what it lists first, and how the panel gets on with the page.
import { expect, panelOf, pressOnce, record, rowsOf, test } from './support/dev.js';
import { bundled } from './support/pages.js';
import { folderWith } from './support/scratch.js';

const siteWith = (body: string, files = {}) =>
  folderWith({ 'index.html': `<!doctype html><html lang="en"><title>Site</title>${body}`, ...files });
const names = (page) => rowsOf(page).locator('.call strong');

test('it ranks and marks calls, puts built-ins under their callers, and searches', async ({ dev, page }) => {
  const site = siteWith(
    '<input aria-label="Query"><button id="go">Go</button><script src="vendor/lib.js"></script><script src="app.js"></script>',
    {
      'vendor/lib.js': 'function delegate(fn) { fn(); }',
      'app.js': `function noteActivity() {} function closeMenus() {}
      function search(query) { fetch('/?q=' + encodeURIComponent(query)); history.pushState(null, '', '#found'); }
      function onGo() { closeMenus(); search(document.querySelector('input').value); }
      addEventListener('pointerdown', noteActivity); addEventListener('keydown', noteActivity);
      go.onclick = () => delegate(onGo);`,
      'hooks/pre-hooks.js': `window.heard = []; hooks.addAction('*', (name) => heard.push(name));`,
    },
  );
  await page.goto(await dev(site, '--vendor'));
  await page.getByRole('button', { name: 'inspector' }).click();
  await page.getByRole('tab', { name: 'Find' }).click();
  await page.getByRole('button', { name: 'Record' }).click();
  await page.getByLabel('Query').pressSequentially('tree fern');
  await page.click('#go');
  await expect(names(page)).toHaveText([
    'search',
    'fetch',
    'history.pushState',
    'go.onclick',
    'onGo',
    'closeMenus',
    'noteActivity',
  ]);
  await expect(rowsOf(page).locator('.indented')).toContainText([
    /what you typedonly here$/,
    /what you typedonly here$/,
    /\) only here$/,
  ]);
  await expect(rowsOf(page).last()).not.toContainText('only here');
  await expect(panelOf(page).locator('summary')).toHaveText(['1 vendor function']);
  expect(await page.evaluate('heard')).not.toContain('fetch');
  await page.getByRole('searchbox').fill('LIB.js');
  await expect(names(page)).toHaveText(['delegate']);
});

test('it keeps recording across a page load, and leaves focus to the new page', async ({ dev, page }) => {
  const site = siteWith(
    '<form action="results.html" onsubmit="check()"><input name="q" aria-label="Query"></form><script>function check() {}</script>',
    {
      'results.html': `<title>Results</title><input autofocus><script>function theme() {} const search = (query) => 3; theme(); search(new URLSearchParams(location.search).get('q'));</script>`,
    },
  );
  await page.goto(await dev(site));
  await record(page);
  await page.getByLabel('Query').fill('fern');
  await page.keyboard.press('Enter');
  await expect(panelOf(page).getByRole('heading')).toHaveText(['Loading /results.html', 'Enter in input']);
  await expect(rowsOf(page).first()).toContainText(/search\("fern"\) → 3what you typed.*results.html:1/);
  await expect(page.locator('[autofocus]')).toBeFocused();
});

test('when nothing ran, it names the files that were skipped, and the flag', async ({ dev, page }) => {
  const files = { 'app.min.js': 'function n(){}go.onclick=n' };
  await page.goto(await dev(siteWith('<button id="go">Go</button><script src="app.min.js"></script>', files)));
  await record(page);
  await page.click('#go');
  await expect(panelOf(page)).toContainText(/Nothing ran for: Click on button#go.*app\.min\.js.*--vendor/);
});

test('of a function that several scripts have, it shows the copy that the page has loaded', async ({ dev, page }) => {
  const copies = Object.fromEntries(['a', 'b', 'c'].map((name) => [`${name}.js`, `function show() {} // ${name}`]));
  await page.goto(await dev(siteWith('<button onclick="show()">Show</button><script src="b.js"></script>', copies)));
  await record(page);
  await page.getByRole('button', { name: 'Show' }).click();
  await expect(rowsOf(page).locator('.source')).toHaveText(['b.js:1']);
});

test('after Record, keys go to the page', async ({ dev, page }) => {
  await page.goto(
    await dev(siteWith(`<script>function play() {} addEventListener('keydown', () => play());</script>`)),
  );
  await record(page);
  await page.keyboard.press('Space');
  await expect(names(page)).toContainText(['play']);
  await expect(page.getByRole('button', { name: 'Stop' })).toBeVisible();
});

const MODALS = {
  'a modal dialog': `<dialog style="translate: 0 -200px; overflow: hidden"><button>Inside</button></dialog><script>function show() { document.querySelector('dialog').showModal(); }</script>`,
  'focus-trap': `<div id="modal"><button>Inside</button></div><script src="trap.min.js"></script><script>function show() { createFocusTrap('#modal').activate(); }</script>`,
};

for (const [modal, html] of Object.entries(MODALS))
  test(`the panel keeps focus against ${modal}`, async ({ dev, page }) => {
    const trap = bundled(`import { createFocusTrap } from 'focus-trap'; window.createFocusTrap = createFocusTrap;`);
    await page.goto(await dev(siteWith(`<button onclick="show()">Show</button>${html}`, { 'trap.min.js': trap })));
    await record(page);
    await page.getByRole('button', { name: 'Show' }).click();
    await expect(page.getByRole('button', { name: 'Inside' })).toBeFocused();
    await pressOnce(page.getByRole('button', { name: 'Save hook' }).first());
    await page.getByLabel('Event name').click();
    await page.keyboard.type('_modal');
    await expect(page.getByLabel('Event name')).toHaveValue('show_modal');
    await page.getByRole('radio', { name: 'Plain hook' }).check();
    expect((await panelOf(page).boundingBox()).width).toBe(page.viewportSize().width);
  });

test('docking makes room for the page, and closing gives it back', async ({ dev, page }) => {
  await page.goto(await dev(siteWith('<body style="margin: 0"><p style="height: 2000px"></p><footer>End</footer>')));
  await page.getByRole('button', { name: 'inspector' }).click();
  const [footer, panel] = [page.locator('footer'), panelOf(page)];
  await page.evaluate('scrollTo(0, 9999)');
  const { y, height, width } = await footer.boundingBox();
  expect(y + height).toBeLessThanOrEqual((await panel.boundingBox()).y);
  await page.getByRole('button', { name: 'Dock to the right' }).click();
  expect((await footer.boundingBox()).width).toBe((await panel.boundingBox()).x);
  await page.getByRole('button', { name: 'Close the inspector' }).click();
  expect((await footer.boundingBox()).width).toBe(width);
});
