// What each bundler's plugin does beyond a plain build.
import { spawnSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { transformSync } from 'esbuild';
import { expect, test } from './support/dev.js';
import { node, projectWith } from './support/installed.js';
import { freePort } from './support/ports.js';
import { readFiles, writeFiles } from './support/scratch.js';
import { BUNDLERS, bundlerProject, VITE, VITE_APPS, viteProject } from './support/stacks.js';

const hookOn = (...names: string[]) => names.map((name) => `hooks.addAction('${name}', () => {});`).join('\n');
const exposedIn = (path: string) => {
  const names = [];
  const hooks = { core: {}, expose: (name, fn) => names.push(name) && fn };
  runInNewContext(readFileSync(path, 'utf8'), { hooks, console: { error() {}, warn() {} } });
  return names.sort();
};

function build(project: string, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, ['build.js', JSON.stringify(options)], {
    cwd: project,
  });
  return { status, said: `${stdout}${stderr}` };
}

const APP = { 'src/main.js': `export function addTodo() {} export function clear() {} addTodo(); clear();` };

for (const [name, bundler] of Object.entries(BUNDLERS)) {
  test(`${name} goes by the modules that are in the bundle`, () => {
    // Rollup alone follows neither `require` nor a package's name.
    const more = name === 'Rollup' ? '' : `import 'shop'; import './loader.cjs';`;
    const project = bundlerProject(bundler, {
      'src/main.js': `${APP['src/main.js']} ${more}`,
      'src/loader.cjs': `require('./old.cjs');`,
      'src/old.cjs': 'function legacy() {} module.exports = legacy;',
      'packages/shop/index.js': 'const pay = () => {}; pay();',
      'built/main.js': 'function addTodo() {}',
      'scripts/release.js': 'const addTodo = () => {};',
      'hooks/post-hooks.js': hookOn('addTodo', ...(more ? ['legacy', 'pay'] : [])),
    });
    symlinkSync(`${project}/packages/shop`, `${project}/node_modules/shop`);
    expect(build(project, { strict: true })).toMatchObject({
      status: 0,
      said: expect.stringMatching(/✓ addTodo.*src\/main.js:1/),
    });
    expect(exposedIn(`${project}/dist/main.js`)).toEqual(more ? ['addTodo', 'legacy', 'pay'] : ['addTodo']);
  });

  test(`${name} names a typo's nearest name, and fails for it under the config file's strict`, () => {
    const project = bundlerProject(bundler, { ...APP, 'tracking/post-hooks.js': hookOn('addTodos') });
    const said = expect.stringContaining('Did you mean "addTodo"?');
    writeFiles(project, { 'sitehooks.config.json': '{ "hooks": "tracking", "strict": true }' });
    expect(build(project)).toEqual({ status: 1, said });
    expect(build(project, { strict: false })).toEqual({ status: 0, said });
  });
}

for (const name of ['esbuild', 'webpack', 'Rspack'])
  test(`${name} warns of a script that cannot load the bootstrap, if the page may not have it first`, () => {
    const saidWith = (main: string) =>
      build(
        bundlerProject(BUNDLERS[name], {
          'src/main.js': `import './old.cjs'; ${main}`,
          'src/old.cjs': 'function require() {} function save() {} globalThis.kept = [require, save];',
          'hooks/post-hooks.js': hookOn('save'),
        }),
      );
    const warning = /src\/old\.cjs declares a "require" of its own.*Rename/;
    expect(saidWith(`import 'sitehooks';`)).toEqual({ status: 0, said: expect.stringMatching(warning) });
    expect(saidWith('')).toEqual({ status: 0, said: expect.not.stringMatching(warning) });
  });

const WATCHERS = {
  esbuild: `import { context } from 'esbuild';
    await (await context({ entryPoints: ['src/main.js'], bundle: true, outdir: 'dist', plugins: [sitehooks()] })).watch();`,
  rollup: `import { watch } from 'rollup'; watch({ input: 'src/main.js', output: { dir: 'dist', format: 'iife', name: 'app' }, plugins: [sitehooks()] });`,
  webpack: `import webpack from 'webpack'; webpack({ mode: 'production', entry: './src/main.js', plugins: [sitehooks()] }).watch({}, () => {});`,
};

for (const [tool, script] of Object.entries(WATCHERS))
  test(`${tool}'s watch mode follows the hook files`, async ({ start }) => {
    const files = {
      'watch.js': `import sitehooks from 'sitehooks/${tool}'; ${script}`,
      'hooks/post-hooks.js': hookOn('addTodo'),
    };
    const cwd = projectWith({ ...APP, ...files }, tool);
    const expectExposed = (name: string) =>
      expect(() => expect(exposedIn(`${cwd}/dist/main.js`)).toEqual([name])).toPass({ timeout: 20_000 });
    await start(['watch.js'], { cwd, ready: /addTodo/ });
    await expectExposed('addTodo');
    // Again at each try, since a watcher starts to listen a moment after it has written.
    await expect(() => {
      writeFiles(cwd, { 'hooks/post-hooks.js': hookOn('clear') });
      expect(exposedIn(`${cwd}/dist/main.js`)).toEqual(['clear']);
    }).toPass({ intervals: [2000], timeout: 20_000 });
  });

const ORIGINAL = `type A = 1;\n\nexport const addTodo = (a: A) => { throw new Error('marker'); }; globalThis.kept = addTodo;`;
const compiled = transformSync(ORIGINAL, { loader: 'ts', sourcemap: true, sourcefile: 'main.ts' });
const COMPILED = {
  'src/main.js': `${compiled.code}//# sourceMappingURL=main.js.map`,
  'src/main.js.map': compiled.map,
  'hooks/post-hooks.js': hookOn('addTodo'),
};

test("esbuild keeps a module's own source map", () => {
  const project = bundlerProject(BUNDLERS.esbuild, COMPILED);
  node(project, 'build.js');
  const { 'main.js': code, 'main.js.map': map } = readFiles(`${project}/dist`);
  const above = code.slice(0, code.indexOf('"marker')).split('\n');
  expect(originalPositionFor(new TraceMap(map), { line: above.length, column: above.at(-1).length })).toMatchObject({
    source: '../src/main.ts',
    line: 3,
    column: ORIGINAL.split('\n')[2].indexOf("'marker"),
  });
});

test("Vite's dev server takes a file with a source map, and one that is made while it runs", async ({
  page,
  start,
}) => {
  const cwd = projectWith(
    {
      ...COMPILED,
      'index.html': '<title>none</title><script type="module" src="/src/main.js"></script>',
      'vite.config.js': `import sitehooks from 'sitehooks/vite'; export default { plugins: [sitehooks({ inject: true })] };`,
      'hooks/pre-hooks.js': `hooks.addAction('fresh', (name) => { document.title = name; });`,
    },
    'vite',
  );
  await page.goto((await start([VITE, '--host', '127.0.0.1', '--port', await freePort()], { cwd })).url);
  await expect.poll(() => page.evaluate(`hooks.list('addTodo')[0]?.status`)).toBe('attached');
  writeFiles(cwd, { 'src/new.js': 'const fresh = () => {}; fresh();', 'src/main.js': `import './new.js';` });
  await expect(page).toHaveTitle('fresh');
});

const esbuildProject = (plugins: string, more = 'bundle: true') =>
  projectWith(
    {
      'src/main.js': `const addTodo = () => 'PLACEHOLDER'; globalThis.said = addTodo();`,
      'hooks/post-hooks.js': hookOn('addTodo'),
      'build.js': `import { readFileSync } from 'node:fs'; import { build } from 'esbuild'; import sitehooks from 'sitehooks/esbuild';
      const other = { name: 'other', setup: ({ onLoad }) => onLoad({ filter: /main/ }, ({ path }) => ({ contents: readFileSync(path, 'utf8').replace('PLACEHOLDER', 'replaced') })) };
      await build({ entryPoints: ['src/main.js'], outdir: 'dist', ${more}, plugins: [${plugins}] });`,
    },
    'esbuild',
  );

test("with esbuild, another plugin's onLoad still runs, or we say that ours could not", () => {
  const project = esbuildProject('sitehooks(), other');
  node(project, 'build.js');
  expect(readFileSync(`${project}/dist/main.js`, 'utf8')).toContain('replaced');
  expect(exposedIn(`${project}/dist/main.js`)).toEqual(['addTodo']);
  expect(build(esbuildProject('other, sitehooks()')).said).toMatch(
    /✗ addTodo.*src\/main\.js was loaded by another plugin.*first/s,
  );
});

test('a function that another plugin has renamed gets no check mark', () => {
  const renamer = `{ name: 'renamer', setup: ({ onLoad }) => onLoad({ filter: /main/ }, () => ({ contents: 'const a = () => 1; a();' })) }`;
  const { said } = build(esbuildProject(`sitehooks(), ${renamer}`));
  expect(said).toMatch(/✗ addTodo.*src\/main\.js:1 could not be found again.*hook its caller/s);
  expect(said).not.toContain('✓');
});

test("esbuild's unbundled output has no path of this machine", () => {
  const project = esbuildProject('sitehooks()', 'sourcemap: true');
  node(project, 'build.js');
  expect(Object.values(readFiles(`${project}/dist`)).join()).not.toContain(project);
  expect(exposedIn(`${project}/dist/main.js`)).toEqual(['addTodo']);
});

test('a config in CommonJS can require each plugin', () => {
  const code = `for (const name of ['webpack', 'rspack', 'rollup', 'vite', 'esbuild']) console.log(typeof require('sitehooks/' + name).sitehooks());`;
  expect(node(projectWith({ 'config.cjs': code }), 'config.cjs')).toBe('object\n'.repeat(5));
});

test('a hook that a component adds is found', { tag: '@stacks' }, () => {
  const component = `<script setup lang="ts">import { hooks } from 'sitehooks'; import { save } from './store';
    hooks.addAction('save', (): void => {}); save();</script><template><p /></template>`;
  const files = { 'src/App.vue': component, 'src/store.ts': 'export const save = (): number => 1;' };
  expect(node(viteProject(VITE_APPS.Vue, 'sitehooks({ strict: true })', files), VITE, 'build')).toMatch(
    /✓ save +src\/App.vue:2 +→ src\/store.ts:1/,
  );
});

test("an unknown add-on in a plugin's options gets the config file's message", () => {
  expect(build(bundlerProject(BUNDLERS.esbuild, APP), { addons: ['gmt'] })).toEqual({
    status: 1,
    said: expect.stringContaining(`"addons" in the plugin's options has "gmt". Choose from`),
  });
});

for (const [name, tool, call] of [
  ['rollup', 'rollup-2', `(await import('rollup-2')).rollup({ input: 'src/main.js', plugins })`],
  ['webpack', 'webpack-4', `(await import('webpack-4')).default({ plugins })`],
])
  test(`${tool} is told that it is too old`, { tag: '@stacks' }, () => {
    const script = `import sitehooks from 'sitehooks/${name}'; const plugins = [sitehooks()]; await ${call};`;
    const { status, said } = build(bundlerProject({ tool, script }, APP));
    expect([status, said]).toEqual([1, expect.stringMatching(/needs \w+ \d or later.*Upgrade/)]);
    expect(said).not.toContain('TypeError');
  });
