import { readFileSync } from 'node:fs';
import { buildDemo } from '../scripts/demo.js';
import { violations } from './support/axe.js';
import { expect, test } from './support/fixtures.js';
import { PROBE } from './support/pages.js';
import { folderWith, sitehooks } from './support/scratch.js';
import { filesIn } from './support/serve.js';

const out = folderWith();
let printed: string;
test.beforeAll(() => {
  printed = buildDemo('--out', out);
});
test.beforeEach(({ page }) =>
  page.addInitScript(
    `${PROBE}; addEventListener('securitypolicyviolation', (event) => log('violation', event.violatedDirective));`,
  ),
);
test.afterEach(async ({ page }) => expect(await page.evaluate('[out, reports]')).toEqual([[], []]));

async function add(page, label: string, text: string) {
  await page.getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press('Enter');
}

async function expectAllPhases(page) {
  await expect(page.locator('#breadcrumbs li')).toHaveText(['Fern Manual', 'Guide', /\w/]);
  await add(page, 'Note', 'mist');
  await page.getByRole('button', { name: 'Delete mist' }).click();
  await expect(page.locator('#hook-log li').filter({ hasNotText: /showToast|getBreadcrumbs/ })).toHaveText([
    'postdeleteNote removed "mist"',
    'postaddNote saved the note "mist"',
    'presetPageButtonsFunctions: second, priority 10',
    'presetPageButtonsFunctions: first, priority 1',
    'preremoveUselessElements removed 1',
    'initcustomiseTheme chose light',
  ]);
}

test('under a strict CSP with the printed hashes', async ({ open, page }) => {
  const policy = `default-src 'self'; script-src 'self' ${printed.match(/'sha256-.*?'/g).join(' ')}`;
  await open(
    (request, response) => filesIn(out)(request, response.setHeader('content-security-policy', policy)),
    '/guide/watering.html',
  );
  await expectAllPhases(page);
});

test('under a strict CSP with a nonce', async ({ open, page }) => {
  const html = readFileSync(`${out}/index.html`, 'utf8').replaceAll('<script ', '<script nonce="n0nce" ');
  const headers = {
    'content-type': 'text/html',
    'content-security-policy': `default-src 'self'; script-src 'nonce-n0nce'`,
  };
  await open((request, response) =>
    request.url === '/' ? response.writeHead(200, headers).end(html) : filesIn(out)(request, response),
  );
  await expectAllPhases(page);
});

test('its buttons work, and the page shows what each vendor would receive', async ({ open, page }) => {
  await open(filesIn(out));
  for (const [label, text] of [
    ['Note', '<b>two words</b>'],
    ['Note', ' '],
    ['Tag', 'shade'],
    ['Category', 'Indoors'],
  ])
    await add(page, label, text);
  await expect(page.locator('#gtm-log li')).toHaveText([
    /Add_Custom_Cat/,
    /Add_Custom_Tag/,
    /"size": 16,\s+"event": "Add_Custom_Note"/,
  ]);

  const download = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Export' }).click();
  const backup = await (await download).path();
  await page.getByRole('button', { name: 'Delete' }).click();
  await page
    .locator('#import-file')
    .setInputFiles({ name: 'a.json', mimeType: 'text/plain', buffer: Buffer.from('[') });
  await expect(page.locator('#toast')).toContainText('no export');
  await page.locator('#import-file').setInputFiles(backup);
  await expect(page.locator('#notes span')).toHaveText('<b>two words</b>');
  for (const action of ['show toast', 'export', 'import'])
    await expect(page.locator('#newrelic-log')).toContainText(`"action": "${action}"`);
});

test('the visitor switches the plugin off and on, and that is remembered', async ({ open, page }) => {
  await open(filesIn(out));
  const [count, toggle] = [page.locator('#word-count'), page.getByLabel('Word-count plugin')];
  await add(page, 'Note', 'two words');
  await expect(count).toHaveText('2 words');
  await toggle.uncheck();
  await page.reload();
  await expect(page.locator('#notes li')).toHaveCount(1);
  await add(page, 'Note', 'third');
  await expect(count).toBeEmpty();
  await toggle.check();
  await expect(count).toHaveText('3 words');
  expect(sitehooks(['check', 'demo-site'], '.').stdout).toMatch(/(\d+) hooks: \1 fine/);
});

for (const [colorScheme, width] of [
  ['light', 1200],
  ['dark', 1200],
  ['light', 375],
] as const) {
  test(`axe finds nothing in the demo or in any tab of the panel: ${colorScheme}, ${width} px`, async ({
    open,
    page,
  }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 900 });
    await open(filesIn(out));
    await add(page, 'Note', 'mist');
    expect(await violations(page)).toEqual([]);

    await page.getByRole('button', { name: 'Inspect' }).click();
    await page.getByRole('tab', { name: 'Find' }).click();
    await page.getByRole('button', { name: 'Record' }).click();
    await add(page, 'Tag', 'shade');
    await page.getByRole('button', { name: 'Copy hook' }).first().click();
    for (const name of ['Find', 'Hooks', 'Timeline']) {
      await page.getByRole('tab', { name }).click();
      if (name === 'Timeline') await page.locator('summary').first().click();
      expect(await violations(page), name).toEqual([]);
      expect(
        await page.locator('.content').evaluate((content) => content.scrollWidth - content.clientWidth),
        name,
      ).toBe(0);
    }
  });
}
