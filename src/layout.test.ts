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

/** Of types too, and those that are made at run time. */
const importsOf = (file) =>
  Array.from(
    read(file).matchAll(/^(?:import|export|}).* from '(.+)';$|^import '(.+)';$|\bimport\('([^']+)'\)/gm),
    (match) => {
      const from = match[1] ?? match[2] ?? match[3];
      return from.startsWith('.') ? posix.join(file, '..', from).replace(/\.js$/, '.ts') : `package ${from}`;
    },
  );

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
  'node/engine': /^(node\/rewrite\/|shared\/|package )/,
  'node/dev': /^(node\/(rewrite|engine)\/|shared\/|package )/,
  'node/hosts': /^(node\/(rewrite|engine|dev)\/|shared\/|package )/,
  'node/journeys': /^(node\/(rewrite|engine|hosts|dev)\/|shared\/|package )/,
  'node/export': /^(node\/(rewrite|engine|hosts|journeys|init)\/|shared\/|package )/,
  'node/init': /^(node\/(rewrite|engine|hosts)\/|shared\/|package )/,
};

test.each(Object.entries(MAY_IMPORT))('src/%s imports only what the architecture allows', (folder, allowed) => {
  const files = sourcesIn(folder);
  const strays = files.flatMap((file) =>
    importsOf(file)
      .filter((path) => !path.startsWith(`${folder}/`) && !allowed.test(path))
      .map((path) => `${file} imports ${path}`),
  );
  expect([files.length > 0, strays]).toEqual([true, []]);
});

test('nothing imports cli/', () => {
  const others = sourcesIn('.').filter((file) => !file.startsWith('node/cli/'));
  expect(others.filter((file) => importsOf(file).some((path) => path.startsWith('node/cli/')))).toEqual([]);
});

test('a host plans nothing and prints nothing by itself', () => {
  const decides = /\b(planExposure|editPage|preparePayloads|scanScript|insertionsOf)\b|console\.error/;
  expect([...sourcesIn('node/hosts'), ...sourcesIn('node/dev')].filter((file) => decides.test(read(file)))).toEqual([]);
});

test('no imports make a circle', () => {
  const graph = new Map(sourcesIn('.').map((file) => [file, importsOf(file)]));
  const cleared = new Set();
  const circlesFrom = (file, above) => {
    if (above.includes(file)) return [[...above.slice(above.indexOf(file)), file].join(' → ')];
    if (cleared.has(file)) return [];
    cleared.add(file);
    return (graph.get(file) ?? []).flatMap((each) => circlesFrom(each, [...above, file]));
  };
  expect(graph.get('node/engine/engine.ts')).toContain('node/engine/seam.ts');
  expect([...graph.keys()].flatMap((file) => circlesFrom(file, []))).toEqual([]);
});

test.each(['Plan', 'Rewriter', 'SourceFile', 'Host', 'Finding', 'Findings', 'Engine', 'Edition', 'Site'])(
  '%s means one thing at most',
  (word) => {
    const declaring = new RegExp(`^(export )?(interface|type|class) ${word}\\b`, 'm');
    expect(sourcesIn('.').filter((file) => declaring.test(read(file))).length).toBeLessThan(2);
  },
);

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
