import { linkSync } from 'node:fs';
import { relative } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import {
  buildSite,
  folderWith,
  readFiles,
  removeScratch,
  sitehooks,
  writeFiles,
} from '../../../e2e/support/scratch.js';
import { hooksFolderOf } from './hooks-folder.js';

afterAll(removeScratch);

const CONFIG = 'sitehooks.config.json';
const hookOn = (name) => `hooks.addAction('${name}', () => {});`;
const APP = { 'public/index.php': '', 'public/app.js': 'const save = () => {};' };

test.each([
  [['hooks', 'public/hooks'], 'public', {}, 'public/hooks'],
  [['hooks'], 'public', {}, 'hooks'],
  [['hooks', 'public/sitehooks'], 'public', {}, 'hooks'],
  [['assets/js', '_site/assets/js'], '_site', { '_config.yml': '' }, 'assets/js'],
  [['public/hooks'], 'dist', { 'vite.config.js': '' }, 'public/hooks'],
  [[], 'public', {}, 'hooks'],
])('with hook files in %j, a command on %s and one on an address agree', (folders, site, more, expected) => {
  const files = Object.fromEntries(folders.map((folder) => [`${folder}/Post-Hooks.js`, '']));
  const root = folderWith({ ...files, ...more, [`${site}/index.html`]: '' });
  const found = [{ root }, { root, site: `${root}/${site}` }].map(hooksFolderOf);
  expect(found.map(({ folder }) => relative(root, folder))).toEqual([expected, expected]);
});

test('a second folder is named, unless it has only starters or copies, or the user has chosen', () => {
  const project = folderWith({ ...APP, 'public/hooks/post-hooks.js': hookOn('save') });
  const stderrWith = (text, ...flags) =>
    sitehooks(['check', 'public', ...flags], writeFiles(project, { 'hooks/post-hooks.js': text })).stderr;
  expect([stderrWith('// none'), stderrWith(hookOn('save')), stderrWith(';', '--hooks', 'hooks')]).toEqual([
    '',
    '',
    '',
  ]);
  expect(stderrWith(hookOn('load'))).toContain('two hooks folders. public/hooks/ is used, so what is in hooks/ does');
});

test('init public keeps the config file out of that folder, and a later init upgrades the same hooks folder', () => {
  const project = folderWith(APP);
  expect(sitehooks(['init', 'public'], project).stdout).toContain('data-post-hooks="/hooks/post-hooks.js"');
  const written = readFiles(project);
  expect(Object.keys(written).filter((path) => !/^(public|\.sitehooks)\//.test(path))).toEqual([CONFIG]);
  expect(Object.keys(written)).not.toContain(`public/${CONFIG}`);
  expect(JSON.parse(written[CONFIG]).site).toBe('public');
  writeFiles(project, { 'public/hooks/sitehooks/addons.js': 'old' });
  expect(sitehooks(['init'], project).stdout).toContain('data-post-hooks="/hooks/post-hooks.js"');
  expect(readFiles(project)).toEqual(written);
});

test('hooks that were saved before init public come along', () => {
  const project = folderWith(APP);
  expect(sitehooks(['init'], project).stdout).toContain('Run `npx sitehooks init public`');
  writeFiles(project, { 'hooks/post-hooks.js': hookOn('save') });
  expect(sitehooks(['build'], project).stderr).toContain('the snippet cannot load the hook files');
  expect(sitehooks(['init', 'public'], project).stderr).toContain('two hooks folders');
  expect(sitehooks(['build', 'public', '--in-place'], project)).toMatchObject({ status: 0, stderr: '' });
  expect(readFiles(project)).toMatchObject({
    'hooks/post-hooks.js': hookOn('save'),
    'public/hooks/post-hooks.js': expect.stringContaining(hookOn('save')),
    'public/app.js': expect.stringContaining('"save"'),
  });
});

test("init finds the folder in the config file's site", () => {
  const project = folderWith({ [CONFIG]: '{ "site": "app/pages" }', 'app/pages/hooks/post-hooks.js': '' });
  expect(sitehooks(['init'], project).stdout).toContain('kept     app/pages/hooks/post-hooks.js');
});

test('init uses the folder that the config file names', () => {
  const project = folderWith({ [CONFIG]: '{ "hooks": "tracking" }' });
  sitehooks(['init'], project);
  expect(new Set(Object.keys(readFiles(project)).map((path) => path.split('/')[0]))).toEqual(
    new Set([CONFIG, 'tracking', '.sitehooks']),
  );
});

test("a build publishes neither the config file nor a journey, but keeps the site's own data", () => {
  const ours = {
    [CONFIG]: '{}',
    'journeys/buy.json': '{ "title": "Buy", "steps": [{ "type": "navigate", "url": "/" }] }',
    'journeys/buy.accepted.json': '{}',
  };
  const theirs = { 'index.html': '', 'journeys/alps.json': '{ "steps": 12000 }', 'hooks/post-hooks.js': '' };
  const site = folderWith({ ...ours, ...theirs });
  const { out, stdout } = buildSite(site);
  const published = Object.keys(readFiles(out));
  expect(stdout).toContain(`Left out journeys/, ${CONFIG}`);
  expect(published.filter((path) => path in ours || path in theirs).sort()).toEqual(Object.keys(theirs).sort());
  expect(sitehooks(['build', site, '--in-place']).stderr).toMatch(/journeys\/, sitehooks.config.json, which/);
  expect(sitehooks(['build', '.', '--in-place'], site).stderr).toMatch(/\. has journeys\/, which/);
});

test("in place, a generator's copies of those files are taken out, and the originals stay", () => {
  const ours = { [CONFIG]: '{}', 'journeys/buy.accepted.json': '{}' };
  const project = folderWith({ ...ours, 'hooks/post-hooks.js': '', '_site/index.html': '' });
  writeFiles(`${project}/_site`, ours);
  expect(sitehooks(['build', '_site', '--in-place'], project)).toMatchObject({
    stderr: '',
    stdout: expect.stringContaining(`Removed the generator's copies of journeys/, ${CONFIG}`),
  });
  expect(
    Object.keys(readFiles(project))
      .filter((path) => path.endsWith('.json'))
      .sort(),
  ).toEqual(Object.keys(ours).sort());
});

test("in place, neither another project's config file nor the only file of its kind is taken out", () => {
  const journey = 'journeys/buy.accepted.json';
  const project = folderWith({ [CONFIG]: '{}', [journey]: '{}', '_site/index.html': '', [`_site/${journey}`]: '[]' });
  const other = folderWith({ [CONFIG]: '{}', 'index.html': '' });
  linkSync(`${project}/${CONFIG}`, `${project}/_site/${CONFIG}`);
  for (const site of ['_site', other])
    expect(sitehooks(['build', site, '--in-place'], project).stderr).toContain(`${CONFIG}, which visitors`);
  expect(readFiles(project)).toMatchObject({ [`_site/${CONFIG}`]: '{}', [`_site/${journey}`]: '[]' });
  expect(readFiles(other)).toHaveProperty([CONFIG]);
});
