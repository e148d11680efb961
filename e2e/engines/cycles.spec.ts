// A function that one module takes before the other has run is the hooked one.
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { page, runBuiltCases } from '../support/built-cases.js';
import { expectOutput, test } from '../support/cases.js';
import { CYCLE_LOGS, cycleHooks, cycleThrough } from '../support/cycle.js';
import { node } from '../support/installed.js';
import { PROBE } from '../support/pages.js';
import { buildSite, folderWith, sitehooks, startDev } from '../support/scratch.js';
import { filesIn, serve } from '../support/serve.js';
import { BUNDLERS, bundlerProject } from '../support/stacks.js';

const MODULE = '<script type="module" src="app.js"></script>';
const HOOKS = { 'hooks/pre-hooks.js': cycleHooks() };
const EARLY_USE = `import { f } from './app.js'; export const early = f; f();`;

runBuiltCases({
  'every kind of function, passed on by a module of the cycle': {
    files: { ...cycleThrough('./app.js'), ...HOOKS },
    body: MODULE,
    logs: CYCLE_LOGS,
  },
  'through an import map': {
    files: { ...cycleThrough('app'), ...HOOKS },
    body: `<script type="importmap">{ "imports": { "app": "./app.js" } }</script>${MODULE}`,
    logs: CYCLE_LOGS,
  },
  'through a script that is ignored, and one too long to be parsed for nothing': {
    hooks: ['f', 'g'],
    app: `import './long.js'; import { early } from './unread.js'; export async function f() {} export function* g() {} log('>', early === f, f.name)`,
    files: {
      'unread.js': EARLY_USE,
      'long.js': `import * as app from './app.js'; Object.values(app).pop()(); // ${'-'.repeat(10_000)}`,
    },
    body: MODULE,
    args: ['--ignore', 'unread.js'],
    logs: ['g', 'f', '> true f'],
  },
  'filters, around hooks, awaiting hooks and error actions': {
    app: `import './early.js'; export async function load(a) { await 0; return a } export async function fail() { await 0; throw new Error('no') }
      export function* count(a) { yield a } export async function* stream(a) { yield a; yield arguments[0] } export default function () {}`,
    files: {
      'early.js': `import unnamed, { load, fail, count, stream } from './app.js'; const all = async (steps) => { const values = []; for await (const value of steps) values.push(value); return values };
        const show = (value) => window.hooks && log(value); log('>', unnamed.name);
        (async () => { show(await load(1)); show(await all(count(1))); show(await all(stream(1))); show(await all(stream(5))); fail().catch(() => log('> caught')) })();`,
      'hooks/pre-hooks.js': `for (const name of ['load', 'count', 'stream']) hooks.addAround(name, (next, [a]) => next([a + 1]));
        hooks.addAction('load', (name, value) => log('awaited', value), { await: true }); hooks.addErrorAction('fail', (name, error) => log(error.message), { await: true });
        hooks.addFilter('count', (steps) => [...steps, 'more']); hooks.addAction('app.js#default', () => {});
        hooks.addAround('stream', (next, [a]) => (a < 5 ? next() : (async function* (steps) { yield* steps; yield 'more' })(next())));`,
    },
    body: MODULE,
    logs: ['> default', 'awaited 2', '2', '2,more', '2,2', '6,6,more', 'no', '> caught'],
  },
});

test('a rejection that nobody handles is reported once', async ({ visit }) => {
  const site = folderWith({
    'index.html': page(MODULE),
    'probe.js': PROBE,
    'app.js': `import './early.js'; export async function f() { await 0; throw new Error('no') }`,
    'early.js': EARLY_USE,
    'hooks/pre-hooks.js': `hooks.addAction('f', () => log('f')); hooks.addAction('f', () => {}, { await: true });`,
  });
  await expectOutput(await visit(filesIn(buildSite(site).out)), ['f', 'unhandled no']);
});

const served = { 'index.html': page(MODULE), 'probe.js': PROBE, ...cycleThrough('./app.js'), ...HOOKS };

for (const host of ['dev', 'the proxy'])
  test(`under ${host}`, { tag: '@chromium' }, async ({ driver }) => {
    const folder = folderWith(served);
    const site = await serve(filesIn(folder));
    const dev = await startDev([host === 'dev' ? '.' : site.url, '--ignore', 'probe.js'], folder);
    try {
      await driver.open(dev.url);
      await expectOutput(driver, CYCLE_LOGS);
    } finally {
      dev.stop();
      site.close();
    }
  });

test('under a bundler, through an alias', { tag: '@chromium' }, async ({ visit }) => {
  const sources = Object.entries(cycleThrough('#app')).map(([name, code]) => [`src/${name}`, code]);
  const project = bundlerProject(BUNDLERS.esbuild, {
    ...Object.fromEntries(sources),
    'src/package.json': JSON.stringify({ type: 'module', imports: { '#app': './app.js' } }),
    'src/hooks.js': `import 'sitehooks'; ${cycleHooks('src/')}`,
    'src/main.js': `import './hooks.js'; import './app.js';`,
    'dist/index.html': page('<script src="main.js"></script>'),
    'dist/probe.js': PROBE,
  });
  node(project, 'build.js');
  await expectOutput(await visit(filesIn(join(project, 'dist'))), CYCLE_LOGS);
});

test('a default export with no name cannot be passed itself', { tag: '@chromium' }, () => {
  const site = folderWith({
    'index.html': page(MODULE),
    'app.js': `import save from './save.js'; hooks.addActionEX(save, () => {});`,
    'save.js': 'export default function () {}',
  });
  expect(sitehooks(['check', site]).stdout).toMatch(/default export with no name\. Hook it by name/);
});
