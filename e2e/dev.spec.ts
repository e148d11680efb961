import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { get } from 'node:http';
import { text } from 'node:stream/consumers';
import { test as base, expect } from './support/fixtures.js';
import { folderWith, readFiles, sitehooks, startDev, writeFiles } from './support/scratch.js';

const test = base.extend({
  dev: async ({ context: _ }, use) => {
    const servers = [];
    await use(async (...args) => servers[servers.push(await startDev(args)) - 1].url);
    for (const server of servers) server.stop();
  },
});

/** Sends the path as it is, which `fetch` would tidy. */
async function ask(url: string, path: string, headers = {}) {
  const [response] = await once(get(url, { path, headers }), 'response');
  return { status: response.statusCode, body: await text(response), location: response.headers.location };
}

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
