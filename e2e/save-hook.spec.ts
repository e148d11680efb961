// From a site that nobody knows to a saved, firing hook, with no file edited by hand.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { parse as parseRecording } from '@puppeteer/replay';
import { PROGRAMS } from '../scripts/programs.js';
import { violations } from './support/axe.js';
import { ask, expect, panelOf, pressOnce, record, rowsOf, saveHook, test } from './support/dev.js';
import { sitehooksTest } from './support/journeys.js';
import { freePort } from './support/ports.js';
import { CLI, folderWith, readFiles, sitehooks, writeFiles } from './support/scratch.js';
import { filesIn } from './support/serve.js';
import { ASTRO, addFern, astroProject, PLAIN_FORM, VITE, VITE_APPS, viteProject } from './support/stacks.js';

const TODOS = `const addTodo = (todo) => localStorage.setItem('todo', todo.title);
  document.querySelector('main button').addEventListener('click', () => addTodo({ title: document.querySelector('main input').value }));`;
const PAGE = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Todos</title><main><h1>Todos</h1>${PLAIN_FORM}</main>`;

async function expectItToFire(page, fields: object) {
  await addFern(page);
  await expect(panelOf(page).locator('.saved')).toContainText(/fired once.*Sent to GTM:.*it_happened/);
  expect(await page.evaluate(`dataLayer.filter(({ event }) => event === 'it_happened')`)).toMatchObject([fields]);
}

async function expectJourneyToFire(project: string, url: string) {
  test.slow();
  const { stdout } = await sitehooksTest(project, [url]);
  expect(stdout).toContain('(journeys/it-happened.json): 1 hook run, 1 message');
}

async function journey(page, url: string, name: string, fields: object) {
  await page.goto(url);
  await record(page);
  await addFern(page);
  await saveHook(page, name, { ticks: Object.values(fields) });
  await expectItToFire(page, fields);
}

test('a PHP site, through the proxy', { tag: '@stacks' }, async ({ page, start }) => {
  test.skip(!PROGRAMS.PHP.find(), 'PHP is not installed');
  const site = folderWith({
    'index.php': `<?php ob_start('ob_gzhandler'); session_start(); header("Content-Security-Policy: default-src 'self'"); ?>
      ${PAGE}<script src="http://<?= $_SERVER['HTTP_HOST'] ?>/app.js?ver=1"></script>`,
    'app.js': TODOS,
  });
  const php = await start(['-d', `session.save_path=${folderWith()}`, '-S', `127.0.0.1:${await freePort()}`], {
    program: 'php',
    cwd: site,
  });
  const { url } = await start([CLI, 'dev', php.url, '--port', '0'], { cwd: site });
  await journey(page, url, 'addTodo', { title: 'fern' });
  expect(readFileSync(`${site}/hooks/post-hooks.js`, 'utf8')).toContain(`hooks.gtm.track('addTodo', 'it_happened'`);
  await expectJourneyToFire(site, url);
});

test('jekyll serve with minima, and its live reload', { tag: '@stacks' }, async ({ page, start }) => {
  test.skip(!PROGRAMS.Jekyll.find(), 'Jekyll is not installed');
  const index = `---\nlayout: page\ntitle: Todos\n---\n<div>${PLAIN_FORM}</div><script src="{{ '/assets/app.js' | absolute_url }}"></script>`;
  const site = folderWith({ '_config.yml': 'theme: minima', 'index.html': index, 'assets/app.js': TODOS });
  const ports = ['--port', await freePort(), '--livereload', '--livereload-port', await freePort()];
  const jekyll = await start(['serve', '--host', '127.0.0.1', ...ports], { program: 'jekyll', cwd: site });
  await expect.poll(jekyll.said).toContain('Server running');
  const { url } = await start([CLI, 'dev', `http://127.0.0.1:${ports[1]}`, '--port', '0'], { cwd: site });
  await page.goto(url);
  await record(page);
  await addFern(page);
  await saveHook(page, 'addTodo', { ticks: ['fern'] });
  writeFiles(site, { 'index.html': index.replace('Todos', 'Chores') });
  await expect(page).toHaveTitle(/Chores/, { timeout: 20_000 });
  await page.waitForLoadState();
  await expectItToFire(page, { title: 'fern' });
});

test('an anonymous jQuery listener, on to production', async ({ page, start, open }) => {
  const project = folderWith({
    'site/index.html': `${PAGE}<script src="jquery.js"></script><script src="app.js"></script>`,
    'site/jquery.js': readFileSync('node_modules/jquery/dist/jquery.min.js'),
    'site/app.js': `$(function () { $('main button').click(function () { $('ul').append($('<li>').text($('input').val())); }); });`,
  });
  const { url } = await start([CLI, 'dev', 'site', '--port', '0'], { cwd: project });
  await journey(page, url, 'click@main button', {});

  expect(sitehooks(['build', 'site', '--out', 'built', '--strict'], project).status).toBe(0);
  await open(filesIn(`${project}/built`));
  await addFern(page);
  await expect.poll(() => page.evaluate('dataLayer.at(-1).event')).toBe('it_happened');
});

for (const [framework, app] of Object.entries(VITE_APPS))
  test(`Vite's dev server, with ${framework}`, { tag: '@stacks' }, async ({ page, start }) => {
    const project = viteProject(app, 'sitehooks({ inject: true })');
    const { url } = await start([VITE, '--host', '127.0.0.1', '--port', await freePort()], { cwd: project });
    await page.goto(url);
    await page.getByLabel('Title').waitFor();
    await record(page);
    await addFern(page);
    await expect(rowsOf(page).first()).toContainText(/addTodo\("fern"\).*src\/App\.\w+:\d/);
    await saveHook(page, 'addTodo', { ticks: ['fern'] });
    await expectItToFire(page, { title: 'fern' });
    await expect(page.locator('#app li')).toHaveText(['fern']);
    await expectJourneyToFire(project, url);
  });

test("Astro's dev server", { tag: '@stacks' }, async ({ page, start }) => {
  const project = astroProject();
  const { url } = await start([ASTRO, 'dev', '--host', '127.0.0.1', '--port', await freePort()], { cwd: project });
  await page.goto(url);
  await page.locator('astro-island:not([ssr])').waitFor({ state: 'attached' });
  await record(page);
  await page.getByRole('button', { name: 'Like' }).click();
  await expect(rowsOf(page).filter({ hasText: 'like("fern")' })).toContainText('Like.astro:6');
  await saveHook(page, 'like("fern")');
  await expectJourneyToFire(project, url);
});

for (const framework of ['React', 'Vue'])
  test(`in a minified ${framework} build, Find puts the function that adds an item first`, { tag: '@stacks' }, async ({
    dev,
    page,
  }) => {
    const project = viteProject(VITE_APPS[framework]);
    execFileSync(process.execPath, [VITE, 'build'], { cwd: project });
    await page.goto(await dev(`${project}/dist`, '--vendor'));
    await record(page);
    await addFern(page);
    await expect(rowsOf(page).first()).toContainText(/addTodo\("fern"\).*what you typed.*src\/App\./);
    await expect(panelOf(page).locator('summary').first()).toHaveText(/\d+ vendor functions/);
  });

test('the form and the saved hook pass axe, and each kind is appended to what the file holds', async ({
  dev,
  page,
}) => {
  const held = Buffer.from(
    '\ufeff// Caf\u00e9\r\nwindow.newrelic = { addPageAction: (...sent) => { window.sent = sent; } } // no line end',
  );
  const site = folderWith({ 'index.html': `${PAGE}<script>${TODOS}</script>`, 'hooks/post-hooks.js': held });
  const event = `it's "</script>\\ \u2028\${alert(1)}`;
  await page.goto(await dev(site));
  await record(page);
  await addFern(page);
  await pressOnce(page.getByRole('button', { name: 'Save hook' }).first());
  expect(await violations(page)).toEqual([]);
  await page.getByRole('button', { name: 'Cancel' }).click();
  await saveHook(page, 'addTodo', { kind: 'New Relic', event, ticks: ['fern'] });
  await page.getByRole('button', { name: 'Record' }).click();
  await addFern(page);
  expect(await page.evaluate('sent')).toMatchObject([event, { title: 'fern' }]);
  await saveHook(page, 'addTodo', { kind: 'Plain hook' });
  await addFern(page);
  await expect(panelOf(page).locator('.saved')).toContainText('fired once');
  expect(await violations(page)).toEqual([]);
  const saved = readFileSync(`${site}/hooks/post-hooks.js`);
  expect(saved.subarray(0, held.length)).toEqual(held);
  expect(String(saved)).not.toMatch(/[^\r]\n/);
});

test("a hook is saved only from the server's own page, and only to a hook file", async ({ dev }) => {
  const files = { 'index.html': PAGE, 'hooks/post-hooks.js': '', 'hooks/pre-hooks.js': 'broken(' };
  const site = folderWith(files);
  const url = await dev(site);
  const [, token] = /"token":"(.*?)"/.exec((await ask(url, '/sitehooks/dev.js')).body);
  const own = { origin: new URL(url).origin, 'x-sitehooks-token': token };
  const hook = { name: 'add', kind: 'GTM', type: 'post', event: 'added', values: [] };
  const save = (headers: object, changes = {}) =>
    ask(url, '/sitehooks/save', headers, JSON.stringify({ ...hook, ...changes }));

  for (const headers of [
    { origin: own.origin },
    { 'x-sitehooks-token': token },
    { ...own, origin: 'http://127.0.0.1:1' },
  ])
    expect((await save(headers)).status).toBe(403);
  for (const changes of [{ type: '../index' }, { name: 1 }, { values: [{ field: 'a', path: ['alert(1)'] }] }])
    expect((await save(own, changes)).status).toBe(400);
  expect((await save(own, { name: 'a'.repeat(70_000) })).status).toBe(413);
  expect(await save(own, { type: 'pre' })).toMatchObject({ status: 400, body: expect.stringContaining('Mend it') });
  expect(readFiles(site)).toEqual(files);
  expect((await save(own)).status).toBe(200);
  expect(await save(own)).toMatchObject({ status: 400, body: expect.stringContaining('twice') });
});

test('a hook that 0.2.0 saved is not saved again', async ({ dev }) => {
  const saved = `hooks.gtm.track('add', 'added', {\n  type: 'post',\n  fields: (result, args) => ({ 'n': args[0]?.['n'] }),\n});\n`;
  const url = await dev(folderWith({ 'index.html': PAGE, 'hooks/post-hooks.js': saved }));
  const [, token] = /"token":"(.*?)"/.exec((await ask(url, '/sitehooks/dev.js')).body);
  const hook = {
    name: 'add',
    kind: 'GTM',
    type: 'post',
    event: 'added',
    values: [{ field: 'n', path: ['args', 0, 'n'] }],
  };
  const headers = { origin: new URL(url).origin, 'x-sitehooks-token': token };
  expect((await ask(url, '/sitehooks/save', headers, JSON.stringify(hook))).body).toContain('twice');
});

test('Save hook writes the journey that led to the hook, with no password in it', async ({ page, start }) => {
  test.slow();
  const project = folderWith({
    'site/index.html': `<!doctype html><title>Log in</title><form action="todos.html"><input type="password" id="word">
      <button type="button" onclick="word.type = 'text'">Show</button><button>Log in</button></form>
      <script>onsubmit = () => { sessionStorage.size = word.value.length }</script>`,
    'site/todos.html': `${PAGE}<script>if (sessionStorage.size === '7') { ${TODOS} }</script>`,
  });
  const { url } = await start([CLI, 'dev', 'site', '--port', '0'], { cwd: project });
  await page.goto(url);
  await page.getByText('Show').click();
  await page.locator('#word').pressSequentially('s3cr3t!');
  await page.keyboard.press('Enter');
  await page.waitForURL(/todos/);
  await record(page);
  await addFern(page);
  await saveHook(page, 'addTodo', { ticks: ['fern'] });
  await expect(panelOf(page).locator('.saved')).toContainText('Your steps are in journeys/it-happened.json');

  const text = readFileSync(`${project}/journeys/it-happened.json`, 'utf8');
  expect(parseRecording(JSON.parse(text)).steps.map(({ type }) => type)).toEqual(
    'setViewport navigate click change keyDown keyUp change click'.split(' '),
  );
  expect(text + (await page.evaluate('JSON.stringify(sessionStorage)'))).not.toContain('s3c');
  const ran = await sitehooksTest(project, ['site', '--update'], { SITEHOOKS_PASSWORD: 's3cr3t!' });
  expect(ran).toMatchObject({ status: 0, stdout: expect.stringContaining('1 hook run, 1 message, now accepted') });
});
