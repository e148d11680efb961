import { symlinkSync } from 'node:fs';
import { ask, expect, test } from './support/dev.js';
import { CLI, folderWith, readFiles, sitehooks, writeFiles } from './support/scratch.js';

test("it serves the site's folder and nothing else, to loopback names only", async ({ dev }) => {
  const parent = folderWith({
    'secret.txt': 'secret',
    'site/index.html': '<!doctype html>',
    'site/.env': 'secret',
    'site/a b/index.html': '<title>sub</title>',
    'site/a b/c#d.css': 'p {}',
  });
  symlinkSync(`${parent}/secret.txt`, `${parent}/site/link.txt`);
  symlinkSync(parent, `${parent}/site/up`);
  const url = await dev(`${parent}/site`);
  for (const path of [
    '/../secret.txt',
    '/%2e%2e/secret.txt',
    '/..%2fsecret.txt',
    '/link.txt',
    '/up/secret.txt',
    '/.env',
    '/%00',
  ])
    expect((await ask(url, path)).status, path).toBe(404);
  expect((await ask(url, '/%zz')).status).toBe(400);
  for (const host of ['site.example', 'localhost.site.example', '127.0.0.1.site.example:80'])
    expect((await ask(url, '/', { host })).status, host).toBe(403);
  expect((await ask(url, '/', { host: 'localhost:1' })).body).toContain('data-sitehooks');
  expect(await ask(url, '/a%20b?q')).toMatchObject({ status: 302, location: '/a%20b/?q' });
  expect((await ask(url, '/a%20b/c%23d.css')).body).toBe('p {}');

  expect(sitehooks(['dev', `${parent}/site`, '--port', new URL(url).port])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/Port \d+ is already in use.*--port/),
  });
});

test('vendor and minified files are exposed only when asked', async ({ dev }) => {
  const code = (name: string) => `const ${name} = () => {};`;
  const files = {
    'app.js': code('a'),
    'vendor/lib.js': code('b'),
    'lib.min.js': code('c'),
    'banner.js': `/*! lib */${code('d')}`,
    'packed.js': code('e') + ';'.repeat(2000),
  };
  const site = folderWith(files);
  for (const [args, expected] of [
    [[], ['app.js']],
    [
      ['--expose', 'b'],
      ['app.js', 'vendor/lib.js'],
    ],
    [['--vendor'], Object.keys(files)],
  ]) {
    const url = await dev(site, ...args);
    const bodies = await Promise.all(Object.keys(files).map(async (path) => (await ask(url, `/${path}`)).body));
    expect(Object.keys(files).filter((_, index) => bodies[index].includes('hooks.expose'))).toEqual(expected);
  }
  expect(readFiles(site)).toEqual(files);
});

test('the page reloads when the site changes or gains hook files, and the timeline starts with the page', async ({
  dev,
  page,
}) => {
  const site = folderWith({ 'index.html': '<title>one</title><script>const boot = () => 1; boot()</script>' });
  await page.goto(await dev(site));
  writeFiles(site, { 'index.html': '<title>two</title><script>const start = () => 2; start()</script>' });
  await expect(page).toHaveTitle('two');
  writeFiles(site, { 'hooks/init-hooks.js': `hooks.addAction('start', () => { document.title = 'hooked'; });` });
  await expect(page).toHaveTitle('hooked');
  await page.getByRole('button', { name: 'inspector' }).click();
  await page.getByRole('tab', { name: 'Timeline' }).click();
  await expect(page.locator('summary')).toHaveText([/init.*start\(\) → 2/]);
});

test("it answers as a static host would, and serves no server's source", async ({ dev }) => {
  const site = folderWith({
    'index.html': '<title>home</title>',
    'about.html': '<title>about</title>',
    '404.html': '<title>lost</title>',
    'config.php': '<?php $password = "secret";',
    'Config.PHP.bak': '<?php $password = "secret";',
  });
  const [plain, spa] = [await dev(site), await dev(site, '--spa')];
  const asPage = { accept: 'text/html' };
  expect(await ask(plain, '/about/')).toMatchObject({ status: 200, body: expect.stringContaining('<title>about') });
  expect(await ask(plain, '/a/b', asPage)).toMatchObject({ status: 404, body: expect.stringContaining('<title>lost') });
  expect(await ask(spa, '/a/b', asPage)).toMatchObject({ status: 200, body: expect.stringContaining('<title>home') });
  expect((await ask(spa, '/a/b.js')).status).toBe(404);
  for (const path of ['/config.php', '/Config.PHP.bak'])
    expect(await ask(plain, path)).toMatchObject({ status: 403, body: expect.not.stringContaining('secret') });
});

test('it warns of a folder with no page', async ({ start }) => {
  const { said } = await start([CLI, 'dev', folderWith({ 'index.php': '' }), '--port', '0']);
  await expect.poll(said).toContain('has no HTML page');
});

test('a hook that has missed every call gets one warning and a badge, until it runs', async ({ dev, page }) => {
  const warnings = [];
  page.on('console', (message) => message.type() === 'warning' && warnings.push(message.text()));
  const site = folderWith({
    'index.html': `<title>a</title><button onclick="draw()">Draw</button><script>function draw() {} function boot() {} function later() {} draw(); draw(); boot();</script>`,
    'hooks/pre-hooks.js': `hooks.addAction('draw', () => {}, 0, 'post'); hooks.addAction('later', () => {}); hooks.addAction('fetch', () => console.warn('heard ours'));`,
    'hooks/post-hooks.js': `hooks.addActionEX(boot, () => {});`,
  });
  await page.goto(await dev(site));
  const opener = page.getByRole('button', { name: 'inspector' });
  await expect(opener).toHaveAccessibleName(/2 hooks have never run/);
  await page.getByRole('button', { name: 'Draw' }).click();
  await expect(opener).toHaveText('sitehooks1');
  await expect
    .poll(() => warnings)
    .toEqual([
      expect.stringMatching(/"draw" has never run.*pre-hooks.js.*for the post phase/),
      expect.stringMatching(/"boot" has never run.*added too late/),
    ]);
});

test('a link to a dotfile, or into a hidden folder, is refused like the file itself', async ({ dev }) => {
  const site = folderWith({
    'index.html': '<title>a</title>',
    '.env': 'secret',
    '.private/a.js': 'secret',
    'a.txt': 'open',
  });
  const links = { 'env.txt': '.env', 'env.html': '.env', lib: '.private', 'b.txt': 'a.txt' };
  for (const [link, target] of Object.entries(links)) symlinkSync(target, `${site}/${link}`);
  const url = await dev(site);
  const statuses = ['/env.txt', '/env', '/lib/a.js', '/b.txt'].map(async (path) => (await ask(url, path)).status);
  expect(await Promise.all(statuses)).toEqual([404, 404, 404, 200]);
});

test('a script that is too large for the heap is named, and served as it is', async ({ start }) => {
  const large = Array.from({ length: 400_000 }, (_, n) => `const f${n}=(a)=>[a,a+1,a.b];`).join('');
  const site = folderWith({ 'index.html': '<title>a</title>', 'large.js': large, 'app.js': 'const save = () => {};' });
  const { url, said } = await start(['--max-old-space-size=512', CLI, 'dev', site, '--vendor', '--port', '0']);
  expect(large.length).toBeGreaterThan(12e6);
  expect((await ask(url, '/large.js')).body === large).toBe(true);
  expect((await ask(url, '/app.js')).body).toContain('"save"');
  await expect.poll(said).toMatch(/large\.js is too large.*max-old-space-size/);
});

test('a page has only the add-ons that it will have in production, and the inspector', async ({ dev, page }) => {
  await page.goto(await dev(folderWith({ 'index.html': '<title>a</title>' }), '--addons', 'newrelic'));
  const types = await page.evaluate(() => ['gtm', 'addFilter', 'newrelic', 'explain'].map((key) => typeof hooks[key]));
  expect(types).toEqual(['undefined', 'undefined', 'object', 'function']);
  await page.getByRole('button', { name: 'inspector' }).click();
  await expect(page.getByRole('tab', { name: 'Timeline' })).toBeVisible();
});

test('any other file goes out as it is, also in part', async ({ dev }) => {
  const url = await dev(
    folderWith({ 'index.html': '<title>a</title>', 'a?b 1%.mp4': '0123456789', 'all.tar.gz': 'packed' }),
  );
  expect(await ask(url, '/a%3Fb%201%25.mp4', { range: 'bytes=2-4' })).toMatchObject({
    status: 206,
    body: '234',
    headers: { 'content-type': 'video/mp4' },
  });
  expect(await (await fetch(`${url}all.tar.gz`)).text()).toBe('packed');
});
