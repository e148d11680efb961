import { readFileSync, rmSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { buildSync } from 'esbuild';
import { minify_sync } from 'terser';
import { afterAll, expect, test } from 'vitest';
import {
  buildSite,
  folderWith,
  readFiles,
  removeScratch,
  sitehooks,
  writeFiles,
} from '../../../e2e/support/scratch.js';

afterAll(removeScratch);

const SOURCES = {
  'node_modules/pad/index.js': 'export function padLeft(text) { return String(text).padStart(3); }',
  'src/todos.ts': `import { padLeft } from 'pad';\n\nexport function addTodo(title: string): string { return padLeft(title); }\nexport const fail = () => { throw new Error('marker'); };`,
  'src/main.ts': `import { addTodo, fail } from './todos'; globalThis.kept = [addTodo('a'), fail];`,
};

function bundledSite(sourcemap, name = 'addTodo') {
  const project = folderWith({
    ...SOURCES,
    'dist/index.html': '<!doctype html><script src="main.js"></script>',
    'dist/hooks/post-hooks.js': `hooks.addAction('${name}', () => {});`,
  });
  buildSync({
    absWorkingDir: project,
    entryPoints: ['src/main.ts'],
    outdir: 'dist',
    bundle: true,
    minify: true,
    sourcemap,
  });
  return `${project}/dist`;
}

const rowsOf = (site) => JSON.parse(sitehooks(['list', site, '--json']).stdout).functions;
const read = (path) => readFileSync(path, 'utf8');

function exposedBy(path) {
  const names = [];
  runInNewContext(read(path), { hooks: { expose: (name, fn) => names.push(name) && fn } });
  return names;
}

test.each(['linked', 'inline', 'external'])('a map that is %s gives names, files and lines', (sourcemap) => {
  const site = bundledSite(sourcemap);
  expect(rowsOf(site)).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ name: 'addTodo', file: 'src/todos.ts', line: 3, vendor: false }),
      expect.objectContaining({ name: 'padLeft', vendor: true }),
    ]),
  );
  expect(exposedBy(`${buildSite(site, '--strict').out}/main.js`)).toEqual(['addTodo']);
});

test('a percent-encoded inline map is read, and stays right', () => {
  const site = bundledSite('external');
  const url = `data:application/json;charset=utf-8,${encodeURIComponent(read(`${site}/main.js.map`))}`;
  rmSync(`${site}/main.js.map`);
  writeFiles(site, { 'main.js': `${read(`${site}/main.js`)}//# sourceMappingURL=${url}` });
  const code = read(`${buildSite(site, '--strict').out}/main.js`);
  const map = new TraceMap(Buffer.from(code.split('base64,')[1], 'base64').toString());
  expect(code).toContain('("addTodo",');
  expect(originalPositionFor(map, { line: 1, column: code.indexOf('"marker') }).line).toBe(4);
});

test('a hidden map stays hidden and right, with its debugId, and its ignoreList marks vendor code', () => {
  const site = bundledSite('external');
  const map = JSON.parse(read(`${site}/main.js.map`));
  const debugId = '85314830-023f-4cf1-a267-535f4e37bb17';
  writeFiles(site, {
    'main.js': `${read(`${site}/main.js`)}//# debugId=${debugId}\n`,
    'main.js.map': JSON.stringify({ ...map, debugId, ignoreList: [map.sources.indexOf('../src/todos.ts')] }),
  });
  expect(rowsOf(site).find(({ name }) => name === 'addTodo').vendor).toBe(true);
  const { 'main.js': code, 'main.js.map': json } = readFiles(buildSite(site).out);
  expect(code).toMatch(new RegExp(`hooks.expose(?!.*sourceMappingURL).*debugId=${debugId}\n$`, 's'));
  expect(JSON.parse(json).debugId).toBe(debugId);
  expect(originalPositionFor(new TraceMap(json), { line: 1, column: code.indexOf('"marker') })).toMatchObject({
    line: 4,
    column: SOURCES['src/todos.ts'].split('\n')[3].indexOf("'marker"),
  });
});

test('a minified name keeps working, with a warning that gives the name to use', () => {
  const [, minified] = /function (\w+)\(\w+\)\{return \w+\(\w+\)\}/.exec(read(`${bundledSite('linked')}/main.js`));
  const site = bundledSite('linked', minified);
  const { out, stderr } = buildSite(site);
  expect(exposedBy(`${out}/main.js`)).toEqual([minified]);
  expect(stderr).toMatch(/minifi.*addTodo/);
  rmSync(`${site}/main.js.map`);
  writeFiles(site, { 'main.js': `${read(`${site}/main.js`)}${';'.repeat(2000)}` });
  expect(buildSite(site).stderr).toMatch(/minifi/);
});

test('a function that the minifier moved is hooked, and one that it inlined is an error', () => {
  const source = `const double = (n) => n * 2;
    function total(list) { let sum = 0; for (const each of list) sum += each; return sum; }
    globalThis.run = (list) => double(list.length) && total(list);
    globalThis.run([1]);`;
  const options = { module: true, compress: { inline: 1, passes: 2 }, sourceMap: { includeSources: true } };
  const { code, map } = minify_sync({ 'app.js': source }, options);
  const siteHooking = (name) =>
    folderWith({ 'main.js': code, 'main.js.map': map, 'hooks/post-hooks.js': `hooks.addAction('${name}', f);` });
  expect(code).not.toMatch(/function \w/);
  expect(exposedBy(`${buildSite(siteHooking('total')).out}/main.js`)).toEqual(['total']);
  const direct = minify_sync({ 'app.js': 'const double = (n) => n * 2; globalThis.four = double(2);' }, options);
  const site = writeFiles(siteHooking('double'), { 'main.js': direct.code, 'main.js.map': direct.map });
  expect(sitehooks(['check', site])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/minifier has inlined it.*sitehooks\/vite/),
  });
});

test.each([
  ['damaged', (site) => ({ 'main.js.map': read(`${site}/main.js.map`).slice(0, 99) })],
  ['stale', (site) => ({ 'main.js': `var a=function(){};/* another release */${read(`${site}/main.js`)}` })],
])('a %s map is named, ignored and left as it is', (_, spoil) => {
  const site = bundledSite('linked');
  writeFiles(site, spoil(site));
  const { out, stderr } = buildSite(site);
  expect(stderr).toMatch(/source map of main\.js .*ignored/);
  expect(exposedBy(`${out}/main.js`)).toEqual([]);
  expect(read(`${out}/main.js.map`)).toBe(read(`${site}/main.js.map`));
});
