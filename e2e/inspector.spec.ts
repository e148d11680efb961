import { readFileSync } from 'node:fs';
import { pressOnce } from './support/dev.js';
import { expect, pageWith, test } from './support/fixtures.js';
import { pagesFrom, tags } from './support/pages.js';

const tab = (page, name: string) => page.getByRole('tab', { name });
const card = (page, name: string) => page.locator('.card', { has: page.getByRole('heading', { name, exact: true }) });

async function inspect(page, name = 'Hooks') {
  await page.evaluate('hooks.inspect()');
  await tab(page, name).click();
}

async function exported(page) {
  const download = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Export JSON' }).click();
  return JSON.parse(readFileSync(await (await download).path(), 'utf8'));
}

test('it names the cause for a typo, a wrong phase, a const and a throwing hook', async ({ open, page }) => {
  await open(
    pageWith(`window.saveNote = () => {}; window.prepare = () => {}; window.pay = () => {}; const remove = () => {}; const noop = () => {};
      hooks.addAction('saveNot', noop); hooks.addAction('prepare', noop, 0, 'post'); hooks.addActionEX(remove, noop); hooks.addAction('pay', () => { throw new Error('card declined'); }); prepare(); pay();`),
  );
  await inspect(page);
  await expect(card(page, 'saveNot')).toContainText('Did you mean "saveNote"?');
  await expect(card(page, 'prepare')).toContainText('is for the post phase, but the call was in init');
  await expect(card(page, 'remove')).toContainText('needs the build step');
  await expect(card(page, 'pay')).toContainText('is failing: card declined');
});

test('hooks can be paused, searched and exported, and the counts keep up', async ({ open, page }) => {
  await open(
    pageWith(
      `window.cart = { add() {} }; window.other = () => {}; hooks.addAction([cart, 'add'], function track() { log('ran'); }); hooks.addAction('other', () => {});`,
    ),
  );
  await inspect(page);
  const pause = page.getByRole('switch', { name: 'Pause track on add' });
  await pressOnce(pause);
  await expect(pause).toBeChecked();
  await page.evaluate('cart.add()');
  await pause.press('Space');
  await page.evaluate('cart.add()');
  await expect(card(page, 'add')).toContainText('1 ran, 1 skipped');
  await expect(pause).toBeFocused();
  await page.getByRole('searchbox').fill('TRACK');
  expect(await exported(page)).toMatchObject([
    { target: 'add', hooks: [{ callback: 'track', runs: 1, timeSpent: expect.any(Number) }] },
  ]);
});

test('with debug, the timeline has early calls, their hooks, events and what went to vendors', async ({
  open,
  page,
}) => {
  await open(
    pageWith(`hooks.configure({ debug: true }); window.theme = (name) => name + '!'; hooks.addAction('theme', function early() {}, 0, 'init'); hooks.addAction('theme', function late() {}, 0, 'post');
      const options = { bold: true }; theme('dark', options); options.bold = false; window.pay = () => { throw new Error('declined'); }; hooks.addErrorAction('pay', () => {});`),
  );
  await inspect(page, 'Timeline');
  await page.evaluate(
    `{ const cart = { size: 1 }; hooks.addFilter('cart:total', (n) => n + 1); hooks.applyFilters('cart:total', 1, cart); cart.size = 2; fireGTMTag({ event: 'paid' }); try { pay(); } catch {} }`,
  );
  await expect(page.locator('.mark')).toHaveCount(4);
  await expect(page.locator('.band[data-tone=init] .mark')).toHaveCount(1);
  expect((await exported(page)).calls).toMatchObject([
    {
      serial: 0,
      name: 'theme',
      phase: 'init',
      args: ['dark', { bold: true }],
      result: 'dark!',
      hooks: [
        { callback: 'early', outcome: 'ran' },
        { callback: 'late', outcome: 'other phase' },
      ],
    },
    { name: 'cart:total', phase: 'post', args: [{ size: 1 }], result: 2, hooks: [{ outcome: 'ran' }] },
    { vendor: 'gtm', args: { event: 'paid' } },
    { name: 'pay', error: { message: 'declined' }, hooks: [{ outcome: 'ran' }] },
  ]);
  await page.getByRole('searchbox').fill('dark');
  await expect(page.locator('summary')).toHaveText([/theme\("dark", .*\) → "dark!".*1 of 2 ran/]);
});

test('Find groups by action, outermost first, folds busy helpers, and offers hooks that work', async ({
  open,
  page,
  context,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await open(
    pageWith(
      `const pad = hooks.expose('pad', () => {}), store = hooks.expose('store', () => 7), onKey = hooks.expose('onKey', () => {});
      const saveNote = hooks.expose("it's#saveNote", () => { for (let n = 0; n < 9; n++) pad(); return store(); }); window.newrelic = { log: say('logged') };`,
      { html: '<button id="save" onclick="saveNote()">Save</button><input type="password" oninput="onKey()">' },
    ),
  );
  await inspect(page, 'Find');
  await page.getByRole('button', { name: 'Record' }).click();
  await page.locator('[type=password]').pressSequentially('hunter2');
  await page.click('#save');
  await expect(page.getByRole('heading')).toHaveText(['Click on button#save “Save”', 'Typing in input']);
  await expect(page.locator('.call')).toHaveText(["it's#saveNote() → 7", 'store() → 7', 'onKey() ']);
  await page.getByText('1 busy helper').click();
  await expect(page.locator('details .ran')).toContainText('pad() ×9');

  for (const kind of ['GTM', 'New Relic']) {
    await page.getByRole('button', { name: `Copy ${kind} hook for it's#saveNote` }).click();
    await page.addScriptTag({ content: await page.evaluate(() => navigator.clipboard.readText()) });
  }
  await page.click('#save');
  expect(await page.evaluate('[dataLayer[1].event, out, reports]')).toEqual(['save_note', ['logged'], []]);
});

test("it works under a strict CSP with Trusted Types, shows values as text, and ignores the site's CSS", async ({
  open,
  page,
}) => {
  const files = {
    '/': `<!doctype html><link rel="stylesheet" href="/site.css">${tags('probe', 'bootstrap', 'addons', 'site')}`,
    '/site.js': `addEventListener('securitypolicyviolation', say('violation')); const evil = '<img src=x onerror=alert(1)>';
      window.run = hooks.expose(evil, () => evil); hooks.addActionEX(run, () => { throw new Error(evil); });`,
  };
  const pages = pagesFrom(files, {
    'content-security-policy': "default-src 'self'; require-trusted-types-for 'script'; trusted-types 'none'",
  });
  const css =
    'html { font-size: 40px } html * { display: none !important; color: red !important; letter-spacing: 9px !important; transform: scale(0.5) !important }';
  await open((request, response) =>
    request.url === '/site.css'
      ? response.writeHead(200, { 'content-type': 'text/css' }).end(css)
      : pages(request, response),
  );
  await inspect(page);
  await page.evaluate('run(evil)');
  for (const name of ['Hooks', 'Timeline']) {
    await tab(page, name).click();
    await expect(page.getByRole('tabpanel')).toContainText('<img src=x onerror=alert(1)>');
  }
  await expect(page.locator('img')).toHaveCount(0);
  await expect(tab(page, 'Timeline')).toHaveCSS('font-size', '13px');
  await expect(tab(page, 'Timeline')).toHaveCSS('letter-spacing', 'normal');
  expect((await page.locator('.panel').boundingBox()).width).toBe(page.viewportSize().width);
  expect(await page.evaluate('out')).toEqual([]);
});

test("it is usable by keyboard, and using it is not the visitor's first action", async ({ open, page }) => {
  await open(
    pageWith(`hooks.waitFor(new Promise(() => {})); document.addEventListener('keydown', say('site heard a key'));`),
  );
  await page.evaluate('hooks.inspect()');
  await expect(tab(page, 'Hooks')).toBeFocused();
  await page.keyboard.press('ArrowLeft');
  await expect(tab(page, 'Find')).toHaveAttribute('aria-selected', 'true');

  const panel = page.locator('.panel');
  const { height } = await panel.boundingBox();
  await page.getByRole('separator').press('ArrowUp');
  expect((await panel.boundingBox()).height).toBe(height + 32);
  await page.getByRole('separator').hover();
  await page.mouse.down();
  await page.mouse.move(300, 100);
  await page.mouse.up();
  expect((await panel.boundingBox()).y).toBe(100);
  await page.getByRole('button', { name: 'Dock to the right' }).click();
  expect(await panel.boundingBox()).toMatchObject({ y: 0, width: 480 });
  await page.getByRole('button', { name: 'light and dark' }).click();
  await expect(panel).toHaveCSS('color-scheme', 'dark');
  await page.keyboard.press('Escape');
  await expect(panel).toHaveCount(0);
  expect(await page.evaluate('[hooks.phase, out]')).toEqual(['pre', []]);
});

test('it is fetched only when opened, and keeps a bounded history that holds no object of the page', async ({
  open,
  page,
}) => {
  const fetched = [];
  page.on('request', (request) => fetched.push(request.url()));
  await open(
    pageWith(
      `window.rare = () => {}; window.busy = (value) => value; for (const name of ['rare', 'busy']) hooks.addAction(name, () => {});`,
    ),
    '/?sitehooks=inspect#inspect',
  );
  expect(fetched.join()).not.toContain('inspector.js');
  await inspect(page, 'Timeline');
  await page.evaluate(
    `{ const kept = {}; window.reference = new WeakRef(kept); rare(kept); for (let n = 0; n < 100000; n++) busy({ n }); }`,
  );
  await expect(page.locator('.more')).toContainText(/99,\d{3} more calls/);
  const { calls, notKept } = await exported(page);
  expect([calls[0].name, calls.length <= 1000, calls.length + notKept]).toEqual(['rare', true, 100_001]);
  await page.requestGC();
  expect(await page.evaluate('reference.deref()')).toBeUndefined();
});
