// What a build does to a folder's files, apart from their bytes.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, chownSync, readdirSync, statSync, watch } from 'node:fs';
import { expect, test } from '@playwright/test';
import { CLI, folderWith, readFiles, sitehooks } from './support/scratch.js';

const PAGE = '<!doctype html><script src="/js/app.js"></script>';
const SITE = {
  'index.html': PAGE,
  'js/app.js': 'const save = () => {};',
  'zone/index.html': PAGE,
  'hooks/post-hooks.js': `hooks.addAction('save', () => {});`,
};
const NOBODY = 65534;
const isRoot = process.getuid?.() === 0;

/** Root may write anywhere, so it gives up that right. */
function buildAsOrdinaryUser(site: string) {
  const args = ['build', site, '--in-place'];
  if (!isRoot) return sitehooks(args);
  return spawnSync('setpriv', ['--bounding-set=-dac_override', process.execPath, CLI, ...args], { encoding: 'utf8' });
}

test('a folder that is read-only is named, and the site stays as it was', () => {
  const site = folderWith(SITE);
  chmodSync(`${site}/zone`, 0o555);
  const { status, stderr } = buildAsOrdinaryUser(site);
  chmodSync(`${site}/zone`, 0o755);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/Cannot write in the folder \S+\/zone: permission/)]);
  expect([readFiles(site), readdirSync(site)]).toEqual([SITE, ['hooks', 'index.html', 'js', 'zone']]);
});

test('in place, only the bytes of a file change', () => {
  const site = folderWith(SITE);
  const paths = ['index.html', 'js/app.js'].map((path) => `${site}/${path}`);
  for (const path of paths) {
    if (isRoot) chownSync(path, NOBODY, 33);
    chmodSync(path, 0o464);
  }
  const facts = () => paths.map((path) => statSync(path)).map(({ uid, gid, mode, ino }) => ({ uid, gid, mode, ino }));
  const before = facts();
  expect(sitehooks(['build', site, '--in-place']).status).toBe(0);
  expect([facts(), readFiles(site)['js/app.js']]).toEqual([before, expect.stringContaining('"save"')]);
});

for (const [signal, flag] of [
  ['SIGINT', '--in-place'],
  ['SIGTERM', '--out'],
])
  test(`${signal} during a build with ${flag} leaves the folder as it was`, async () => {
    const pages = Object.fromEntries(Array.from({ length: 3000 }, (_, n) => [`p${n}.html`, PAGE]));
    const site = folderWith({ ...SITE, ...pages });
    const target = flag === '--out' ? folderWith({ 'index.html': 'old', 'p0.html': 'old' }) : site;
    const before = readFiles(target);
    const watcher = watch(target);
    const child = spawn(process.execPath, [CLI, 'build', site, flag, ...(flag === '--out' ? [target] : [])]);
    await once(watcher, 'change');
    child.kill(signal);
    watcher.close();
    expect(await once(child, 'exit')).toEqual([null, signal]);
    expect(readFiles(target)).toEqual(before);
    expect(readdirSync(target).filter((name) => name.includes('sitehooks'))).toEqual([]);
  });

test('"in place" in the config file is for its own site only', () => {
  const source = Object.fromEntries(Object.entries(SITE).map(([path, text]) => [`src/${path}`, text]));
  const files = {
    ...source,
    'public/index.html': PAGE,
    'sitehooks.config.json': '{ "site": "public", "out": "public" }',
  };
  const project = folderWith(files);
  expect(sitehooks(['build', 'src'], project)).toMatchObject({ status: 1, stderr: expect.stringContaining('--out') });
  expect(readFiles(project)).toEqual(files);
  expect(sitehooks(['build', './public/'], project).status).toBe(0);
  expect(readFiles(project)['public/index.html']).toContain('data-sitehooks');
});
