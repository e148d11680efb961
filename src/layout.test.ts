import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import { globSync } from 'tinyglobby';
import { afterAll, expect, test } from 'vitest';
import { folderWith, removeScratch } from '../e2e/support/scratch.js';
import { ADDONS } from './shared/addons.js';

afterAll(removeScratch);

const sourcesIn = (folder) => globSync(`${folder}/**/*.ts`, { cwd: 'src', ignore: ['**/*.test.ts'] });
const read = (file) => readFileSync(`src/${file}`, 'utf8');

const ADDON =
  /^shared\/|^browser\/(core\/(seam|types|values|built-ins|report|keys|phase-set)|addons\/(kit\/|[\w-]+\/types))/;
const ADAPTER = new RegExp(`${ADDON.source}|^browser/addons/vendor-kit/`);
const MAY_IMPORT = {
  shared: /^$/,
  'browser/core': /^shared\//,
  'browser/addons/kit': ADDON,
  'browser/addons/vendor-kit': ADDON,
  'browser/addons/inspector': ADDON,
  ...Object.fromEntries(ADDONS.map(({ name, vendor }) => [`browser/addons/${name}`, vendor ? ADAPTER : ADDON])),
  'node/rewrite': /^shared\/|^package (?!node:(fs|child_process|http))/,
  'node/cli': /^(node\/|shared\/|package )/,
};

test.each(Object.entries(MAY_IMPORT))('src/%s imports only what the architecture allows', (folder, allowed) => {
  const files = sourcesIn(folder);
  const strays = files.flatMap((file) =>
    Array.from(read(file).matchAll(/^(?:import|}).* from '(.+)';$/gm), ([, from]) =>
      from.startsWith('.') ? posix.join(file, '..', from) : `package ${from}`,
    )
      .filter((path) => !path.startsWith(`${folder}/`) && !allowed.test(path))
      .map((path) => `${file} imports ${path}`),
  );
  expect([files.length > 0, strays]).toEqual([true, []]);
});

test.each([
  ['browser', 'process'],
  ['node', 'document'],
  ['shared', 'document'],
  ['shared', 'process'],
])('in src/%s, %s does not compile', (half, name) => {
  const config = {
    extends: resolve(`src/${half}/tsconfig.json`),
    compilerOptions: { rootDir: '/', typeRoots: [resolve('node_modules/@types')] },
    files: ['stray.mts'],
  };
  const project = folderWith({ 'tsconfig.json': JSON.stringify(config), 'stray.mts': `void ${name};` });
  const { stdout } = spawnSync('npx', ['tsc', '--project', project], { encoding: 'utf8' });
  expect(stdout.trim().split('\n')).toEqual([expect.stringContaining(`Cannot find name '${name}'`)]);
});

test('no source file passes 300 lines', () => {
  expect(sourcesIn('.').filter((file) => read(file).split('\n').length > 300)).toEqual([]);
});

test('at most 20 types are `any`', () => {
  const code = sourcesIn('.').map((file) => read(file).replace(/\/\*.*?\*\/|\/\/[^\n]*|^import .*?;$/gms, ''));
  expect(code.join().match(/\bUntyped\b|[:<=] ?any\b(?!:)|as any\b/g).length).toBeLessThanOrEqual(20);
});
