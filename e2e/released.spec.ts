// Upgrades copies of the sites that each release made, as their owners would, and uses them.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { PROGRAMS } from '../scripts/programs.js';
import { expect, test } from './support/fixtures.js';
import { PROBE } from './support/pages.js';
import { folderWith, readFiles, sitehooks, startDev, writeFiles } from './support/scratch.js';
import { filesIn } from './support/serve.js';
import { test as testWordPress } from './support/wordpress.js';

const STORED = { 'sitehooks:plugin:reading-list': '{"format":1,"version":2,"options":{"limit":7}}' };

function upgraded(fixture: string, command: string, ...flags: string[]) {
  const site = folderWith();
  cpSync(`e2e/released/${fixture}`, site, { recursive: true });
  expect(sitehooks([command, site, ...flags])).toMatchObject({ status: 0, stderr: '' });
  return site;
}

async function expectItWorks(site: string, { open, page }) {
  await page.addInitScript(`${PROBE}; Object.assign(localStorage, ${JSON.stringify(STORED)});`);
  await open(filesIn(site));
  await page.waitForFunction('window.seen?.length');
  await page.click('button');
  expect(await page.evaluate('seen')).toEqual(['limit 7', 'addNote 4  tea  extra']);
  expect(await page.evaluate('dataLayer.find(({ event }) => event).size')).toBe(4);
  await page.evaluate('hooks.inspect()');
  await expect(page.locator('.hook .name')).toHaveText([/around/, /filter/, /anonymous/, /anonymous/]);
  await page.getByRole('tab', { name: 'Timeline' }).click();
  await page.evaluate(`addNote('fern')`);
  await expect(page.locator('summary').last()).toContainText('4 of 4 ran');
  expect(await page.evaluate('[out, reports]')).toEqual([[], []]);
}

const releasesWith = (site: string) =>
  readdirSync('e2e/released').filter((release) => existsSync(`e2e/released/${release}/${site}`));

for (const release of readdirSync('e2e/released')) {
  test(`${release}: the pasted snippet stays as it was, and meets the new add-ons`, async ({ open, page }) => {
    const site = upgraded(`${release}/snippet`, 'init');
    expect(readFiles(site)['index.html']).toBe(readFiles(`e2e/released/${release}/snippet`)['index.html']);
    expect(readFiles(site)['hooks/sitehooks/addons.js']).toBe(readFiles('dist')['addons.js']);
    await expectItWorks(site, { open, page });
  });

  test(`${release}: dev serves a site that has not been upgraded, with the inspector`, async ({ page }) => {
    const dev = await startDev([resolve(`e2e/released/${release}/snippet`)]);
    try {
      await page.goto(dev.url);
      await page.getByRole('button', { name: 'Open the sitehooks inspector' }).click();
      await expect(page.getByRole('heading')).toHaveText('addNote');
    } finally {
      dev.stop();
    }
  });

  test(`${release}: a Jekyll site is upgraded by init`, { tag: '@stacks' }, async ({ open, page }) => {
    test.skip(!PROGRAMS.Jekyll.find(), 'Jekyll is not installed');
    const source = upgraded(`${release}/jekyll`, 'init');
    execFileSync('jekyll', ['build', '--safe', '--quiet'], { cwd: source, stdio: 'pipe' });
    await expectItWorks(`${source}/_site`, { open, page });
  });

  test(`${release}: a site built in place is built again, and its markers come out`, async ({ open, page }) => {
    const site = upgraded(`${release}/built`, 'build', '--in-place');
    await expectItWorks(site, { open, page });
    sitehooks(['build', writeFiles(site, { 'hooks/post-hooks.js': '' }), '--in-place']);
    expect(readFiles(site)['app.js']).toBe('const addNote = (text) => text.length;\n');
  });
}

for (const release of releasesWith('journeys'))
  test(`${release}: its config file opens, and its accepted results still guard the hooks`, () => {
    const project = upgraded(`${release}/journeys`, 'init');
    expect(sitehooks(['test'], project)).toMatchObject({ status: 0, stdout: expect.stringContaining('✓ Add a note') });
    const hooks = readFiles(project)['hooks/post-hooks.js'].replace('({ size })', '({})');
    expect(sitehooks(['test'], writeFiles(project, { 'hooks/post-hooks.js': hooks }))).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('the field "size" is gone'),
    });
  });

for (const release of releasesWith('wordpress'))
  testWordPress(
    `${release}: WordPress serves its build after init has upgraded the plugin`,
    { tag: '@stacks' },
    async ({ page, wordpress }) => {
      const files = readFiles(upgraded(`${release}/wordpress`, 'init'));
      await page.goto((await wordpress({ theme: 'notes', files })).url);
      await page.click('button');
      expect(await page.evaluate('seen')).toEqual(['limit 20', 'addNote 4  tea  extra']);
    },
  );
