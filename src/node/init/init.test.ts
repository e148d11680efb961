import { createHash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { folderWith, readFiles, removeScratch, sitehooks, writeFiles } from '../../../e2e/support/scratch.js';

afterAll(removeScratch);

test.each([
  [{}, 'hooks/post-hooks.js', 'hooks/sitehooks/addons.js'],
  [{ '_config.yml': '' }, '_includes/init-hooks.html', 'assets/js/sitehooks/addons.js'],
  [
    { '_config.yml': '\ufeffsource: src\r\nincludes_dir: parts\r\n' },
    'src/parts/init-hooks.html',
    'src/assets/js/sitehooks/addons.js',
  ],
])("run again on %j, it upgrades our files and keeps the owner's", (files, owners, ours) => {
  const site = folderWith(files);
  sitehooks(['init'], site);
  const fresh = readFiles(site);
  expect(Object.keys(fresh)).toEqual(expect.arrayContaining([owners, ours]));
  writeFiles(site, { [owners]: 'mine', [ours]: 'old' });
  expect(sitehooks(['init', site]).stdout).toContain(`upgraded ${ours}`);
  expect(readFiles(site)).toEqual({ ...fresh, [owners]: 'mine' });
});

test('an include in format 1 is upgraded', () => {
  const site = folderWith({
    '_config.yml': '',
    '_includes/sitehooks.html': '{%- comment -%}\nWritten by `sitehooks init` (format 1)',
  });
  expect(sitehooks(['init', site]).stdout).toContain('upgraded _includes/sitehooks.html');
});

test.each([
  [{ '_config.yml': '', '_includes/sitehooks.html': 'mine' }, /was not written by this command/],
  [{ '_config.yml': 'source: ../elsewhere' }, /outside/],
  [{ hooks: 'a file' }, /Cannot write/],
])('it refuses %j, and writes nothing', (files, message) => {
  const site = folderWith(files);
  expect(sitehooks(['init', site])).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  expect(readFiles(site)).toEqual(files);
});

test.each(['init', 'build', 'check', 'list', 'dev'])('%s has help, and refuses a missing folder', (command) => {
  expect(sitehooks([command, '--help'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`Usage: sitehooks ${command}`),
  });
  expect(sitehooks([command, 'missing'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('missing does not exist'),
  });
});

test('where a config cannot be read, it goes on with the rest, and says so', () => {
  const site = folderWith({ '_config.yml': 'title: [a\nincludes_dir: parts\n' });
  expect(sitehooks(['init'], site)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('parts/sitehooks.html'),
    stderr: expect.stringMatching(/could not be read at "title: \[a".*defaults/),
  });
});

test.each([
  ['vite.config.ts', "sitehooks/vite';\n  plugins: [sitehooks({ inject: true })]"],
  ['astro.config.mjs', "sitehooks/astro';\n  integrations: [sitehooks()]"],
  ['webpack.config.js', "sitehooks/webpack';\n  plugins: [sitehooks({ inject: true })]"],
])('beside %s it prints the lines for that file, and the snippet only when asked', (file, lines) => {
  const project = folderWith({ [file]: '' });
  const { stdout } = sitehooks(['init'], project);
  expect(stdout).toContain(lines);
  expect(stdout).not.toMatch(/<script|sha256/);
  expect(sitehooks(['init', '--snippet'], project).stdout).toContain('<script');
});

test('it prints a hash only for a site that has a policy, or when asked', () => {
  const printsHash = (files, ...flags) => sitehooks(['init', ...flags], folderWith(files)).stdout.includes("'sha256-");
  expect([printsHash({}), printsHash({}, '--csp'), printsHash({ _headers: 'Content-Security-Policy: a' })]).toEqual([
    false,
    true,
    true,
  ]);
});

test("on a plain site it names a global hooks and old tags, but not the snippet's", () => {
  const page = '<!doctype html>\n<script>\nvar hooks = {};</script>\n<SCRIPT SRC="js/post-hooks.js"></SCRIPT>';
  const site = folderWith({ 'a.html': page, 'js/post-hooks.js': '', 'gulpfile.js': 'const hooks = require("x");' });
  const { stdout } = sitehooks(['init'], site);
  const places = ['a.html:3', 'a.html:4', 'js/post-hooks.js:1'];
  expect(stdout.match(/(?<=^ {2})\S+:\d+/gm)).toEqual(places);
  writeFiles(site, { 'b.html': stdout.match(/^<script.*/gm).join('\n') });
  expect(sitehooks(['init'], site).stdout.match(/(?<=^ {2})\S+:\d+/gm)).toEqual(places);
});

test("a webpack config in CommonJS gets a require, and a manual in docs/ does not make the project Jekyll's", () => {
  const project = folderWith({ 'webpack.config.js': 'module.exports = {};', 'docs/_config.yml': '' });
  expect(sitehooks(['init'], project).stdout).toContain("const { sitehooks } = require('sitehooks/webpack');");
});

test.each([
  [{ 'index.html': '' }, 'hooks/init-hooks.js'],
  [{ 'vite.config.js': '' }, 'hooks/init-hooks.js'],
  [{ '_config.yml': '' }, '_includes/init-hooks.html'],
  [{ '_config.yml': '' }, 'assets/js/pre-hooks.js'],
])('a new site with %j gets plain pushes, and one that has run init before does not', (files, initHooks) => {
  const site = folderWith(files);
  const afterInit = () => sitehooks(['init'], site) && readFiles(site)[initHooks];
  expect(afterInit()).toContain('hooks.configure({ gtm: { cleanup: false } });');
  rmSync(`${site}/${initHooks}`);
  expect(afterInit()).not.toContain('cleanup');
});

test('a site that sends to GTM already keeps cleaning up, and is told of the setting', () => {
  const site = folderWith({ 'vite.config.js': '', 'src/main.js': `import { fireGTMTag } from 'sitehooks';` });
  expect(sitehooks(['init'], site).stdout).toContain('cleanup: false');
  expect(readFiles(site)['hooks/init-hooks.js']).not.toContain('cleanup');
});

test("a Jekyll site's policy gets the hash of that setting's script, at every run", () => {
  const site = folderWith({ '_config.yml': '' });
  const hash = createHash('sha256').update('hooks.configure({ gtm: { cleanup: false } });').digest('base64');
  for (const run of [1, 2]) expect(sitehooks(['init', '--csp'], site).stdout, `run ${run}`).toContain(hash);
});
