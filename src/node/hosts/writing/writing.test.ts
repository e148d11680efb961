import { chmodSync, linkSync, readdirSync, statSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { folderWith, readFiles, removeScratch } from '../../../../e2e/support/scratch.js';
import { writeAllOrNothing } from './index.js';

afterAll(removeScratch);

const SITE = { 'a.html': 'a long old page', 'js/b.js': 'old' };
const WRITES = [
  { path: 'a.html', content: 'new' },
  { path: 'js/b.js', content: 'a longer script' },
  { path: 'new/deep/c.js', content: 'new' },
];
/** It passes every check, and fails only when its turn comes. */
const FAILING = { path: 'z.png', source: '/no/such/file.png' };

test.each([true, false])('a write that fails undoes those before it, where inPlace is %s', async (inPlace) => {
  const site = folderWith(SITE);
  const identity = () => Object.keys(SITE).map((path) => statSync(`${site}/${path}`).ino);
  const before = identity();
  await expect(writeAllOrNothing(site, [...WRITES, FAILING], { inPlace })).rejects.toThrow(/Cannot read .*file\.png/);
  expect([readFiles(site), readdirSync(site), identity()]).toEqual([SITE, ['a.html', 'js'], before]);
});

test('a folder that was made for a failed write is taken away', async () => {
  const parent = folderWith();
  await expect(writeAllOrNothing(`${parent}/out/site`, [...WRITES, FAILING])).rejects.toThrow('Cannot read');
  expect(readdirSync(parent)).toEqual([]);
});

test('in place, a file keeps its mode and its other names, unless a package manager shares it', async () => {
  const store = folderWith({ 'lib.js': 'old' });
  const site = folderWith({ ...SITE, 'node_modules/lib/package.json': '' });
  linkSync(`${site}/a.html`, `${store}/a.html`);
  linkSync(`${store}/lib.js`, `${site}/node_modules/lib/lib.js`);
  chmodSync(`${site}/js/b.js`, 0o440);
  await writeAllOrNothing(site, [...WRITES, { path: 'node_modules/lib/lib.js', content: 'new' }], { inPlace: true });
  expect(readFiles(store)).toEqual({ 'a.html': 'new', 'lib.js': 'old' });
  expect(readFiles(site)).toMatchObject({ 'js/b.js': 'a longer script', 'node_modules/lib/lib.js': 'new' });
  expect(statSync(`${site}/js/b.js`).mode & 0o777).toBe(0o440);
});

test('two names of one file each get their own content', async () => {
  const site = folderWith(SITE);
  linkSync(`${site}/a.html`, `${site}/js/a.html`);
  await writeAllOrNothing(site, [WRITES[0], { path: 'js/a.html', content: 'deeper' }], { inPlace: true });
  expect(readFiles(site)).toMatchObject({ 'a.html': 'new', 'js/a.html': 'deeper' });
});

test('a copy never writes through a hard link, and clears away what a killed build has left', async () => {
  const site = folderWith(SITE);
  const out = folderWith({ '.sitehooks-staging-abc/0': 'left' });
  linkSync(`${site}/a.html`, `${out}/a.html`);
  await writeAllOrNothing(out, [WRITES[0]]);
  expect([readFiles(site), readFiles(out)]).toEqual([SITE, { 'a.html': 'new' }]);
});
