import { expect, test } from './support/fixtures.js';
import { buildSite, folderWith, readFiles, startDev, writeFiles } from './support/scratch.js';
import { filesIn } from './support/serve.js';
import { EXAMPLES, rebuildApp, useApp } from './support/todomvc-apps.js';

const VANILLA = `${EXAMPLES}/vanillajs`;

async function addTodo(page, text: string) {
  await page.locator('#new-todo').pressSequentially(text);
  await page.keyboard.press('Enter');
}

test('a hook on the unedited app gets the todo that is typed', async ({ open, page }) => {
  const hooks = folderWith({
    'post-hooks.js': `window.got = []; hooks.addAction('app.Controller.prototype.addItem', (name, result, args) => got.push(args), 0, 'post');`,
  });
  const { out, stderr } = buildSite(VANILLA, '--hooks', hooks);
  expect(stderr).toBe('');
  await open(filesIn(out));
  await addTodo(page, 'water the fern');
  await expect(page.locator('#todo-list label')).toHaveText('water the fern');
  expect(await page.evaluate('got')).toEqual([['water the fern']]);
});

test('record in dev, paste the offered hook, and see it fire after the reload', async ({ page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const before = readFiles(VANILLA);
  const hooks = folderWith();
  const dev = await startDev([VANILLA, '--hooks', hooks]);
  try {
    await page.goto(dev.url);
    await page.getByRole('button', { name: 'Open the sitehooks inspector' }).click();
    await page.getByRole('tab', { name: 'Find' }).click();
    await page.getByRole('button', { name: 'Record' }).click();
    await addTodo(page, 'water the fern');

    const action = page.locator('.card', { hasText: 'Enter in input#new-todo' });
    await expect(action.locator('.ran', { hasText: 'addItem' })).toContainText(
      /Controller.prototype.addItem\("water the fern"\).*js\/controller.js:\d+/,
    );
    await action.getByRole('button', { name: 'Copy hook for Controller.prototype.addItem' }).click();
    await expect(page.getByRole('status')).toHaveText('Copied. Paste it into post-hooks.js.');
    const snippet = await page.evaluate(() => navigator.clipboard.readText());

    const reloaded = page.waitForEvent('load');
    writeFiles(hooks, { 'post-hooks.js': snippet });
    await reloaded;
    await expect(page.getByRole('tab', { name: 'Find', selected: true })).toBeVisible();
    const logged = page.waitForEvent('console', (message) => message.text().includes('addItem'));
    await addTodo(page, 'repot the moss');
    expect((await logged).text()).toBe('Controller.prototype.addItem undefined [repot the moss]');
    expect(readFiles(VANILLA)).toEqual(before);
  } finally {
    dev.stop();
  }
});

// CanJS compares constructors, Dojo and Enyo read `.callee`, and Ext JS reads `.caller`. `npm run todomvc` covers the rest.
for (const app of ['backbone', 'angularjs', 'canjs', 'dojo', 'enyo_backbone', 'extjs_deftjs', 'troopjs_require']) {
  test(`${app} works the same with every function exposed @stacks`, async ({ browser }) => {
    test.slow();
    const before = await useApp(browser, `${EXAMPLES}/${app}`);
    const after = await useApp(browser, rebuildApp(app));
    expect(after).toMatchObject({ works: true, seen: before.seen, errors: before.errors });
    expect(after.hookedCalls).toBeGreaterThan(100);
  });
}
