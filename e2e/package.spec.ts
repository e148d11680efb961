import { spawnSync } from 'node:child_process';
import { expect, test } from '@playwright/test';
import { commandOf, node, projectWith, tarball, typeErrors } from './support/installed.js';
import { readFiles } from './support/scratch.js';

test('publint and arethetypeswrong pass', () => {
  for (const [command, ...args] of [
    [commandOf('publint'), 'run', '--strict', tarball()],
    [commandOf('@arethetypeswrong/cli', 'attw'), tarball(), '--profile', 'esm-only', '--no-definitely-typed'],
  ]) {
    const { status, stdout } = spawnSync(command, args, { encoding: 'utf8' });
    expect(status, stdout).toBe(0);
  }
});

// The build writes these types with no bundler installed, and a type that it could not find would be `any`.
for (const [name, type, tag] of [
  ['esbuild', 'Plugin'],
  ['rollup', 'Plugin'],
  ['vite', 'Plugin'],
  ['astro', 'AstroIntegration', '@stacks'],
])
  test(`the plugin for ${name} has ${name}'s own type`, { tag }, () => {
    const code = `import type { ${type} } from '${name}'; import sitehooks from 'sitehooks/${name}';
      export const plugin: ${type} = sitehooks({ strict: true });
      // @ts-expect-error
      export const count: number = sitehooks();
      // @ts-expect-error
      sitehooks({ strict: 'yes' });`;
    expect(typeErrors(projectWith({ 'config.ts': code }, name, '@types/node'), '--skipLibCheck', 'config.ts')).toBe('');
  });

test('the command works outside the checkout', () => {
  const project = projectWith({ 'public/index.html': '<!doctype html>' });
  node(project, 'node_modules/sitehooks/dist/cli.js', 'init');
  node(project, 'node_modules/sitehooks/dist/cli.js', 'build', 'public', '--out', 'built');
  expect(Object.keys(readFiles(`${project}/built`)).sort()).toEqual([
    'index.html',
    ...['addons', 'init-hooks', 'inspector', 'post-hooks', 'pre-hooks'].map((name) => `sitehooks/${name}.js`),
  ]);
});

test('the module works on a server, and sets no global', () => {
  const project = projectWith({
    'main.js': `const before = Object.keys(globalThis).length; const { hooks, nrLog, fireGTMTag } = await import('sitehooks');
      const double = hooks.expose('math:double', (n) => n * 2); hooks.addFilter(double, (n) => n + 1); nrLog('unheard'); await fireGTMTag({ event: 'unheard' });
      console.log([double(2), Object.keys(globalThis).length - before].join(' '));`,
  });
  expect(node(project, 'main.js')).toBe('5 0\n');
});

test('declared types are inferred, for the import and the global, and misuse does not compile', () => {
  const project = projectWith({
    'site.d.ts': `import 'sitehooks';
      declare module 'sitehooks' {
        interface SiteFunctions { addNote(text: string): boolean; load(id: number): Promise<string> }
        interface SiteEvents { 'cart:updated': [count: number] }
        interface SiteFilters { 'cart:total': [total: number, currency: string] }
      }`,
    'global.js': `/// <reference types="sitehooks" />
      hooks.addAction('addNote', (name, saved, [text]) => text.trim(), 0, 'post');
      hooks.addAction('undeclared', globUtils.bindArgsAtEnd(() => {}, [1]), ['extra'], 0, 'post');
      // @ts-expect-error
      hooks.addAction('addNote', (name, saved) => saved.trim());
      // @ts-expect-error
      hooks.addActoin('addNote', () => {});
      nrLog('a', 'b', 'warning'); fireGTMTag({ event: 'a' });`,
    'module.ts': `import { hooks } from 'sitehooks';
      const is = <T>(value: T) => value;
      hooks.addAction('load', (name, value, [id]) => is<string>(value) + is<number>(id), { await: true, when: (value) => value.length });
      hooks.addAction('load', (name, value) => is<Promise<string>>(value));
      hooks.addActionEX((n: number) => [n], (name, result) => is<number[]>(result));
      hooks.addAction([{ run: () => 1 }, 'run'], (name, result) => is<number>(result));
      hooks.addAction('cart:updated', (name, result, [count]) => is<number>(count));
      hooks.addAround('addNote', (next, [text]) => next([text.trim()]));
      hooks.addFilter('load', async (text) => text.trim(), { await: true });
      hooks.gtm.track('load', 'loaded', { fields: (text) => ({ size: text.length }) });
      hooks.gtm.track('load', 'loading', { await: false, fields: (promise) => ({ promise: is<Promise<string>>(promise) }) });
      is<boolean>(hooks.expose('addNote', (text) => !!text.trim())('a')); is<number>(hooks.expose('undeclared', () => 1)());
      hooks.addFilter('undeclared', (value, a, b) => value + a + b); hooks.addAction('undeclared', (name, result, args, extra) => result.any(args[0], extra));
      hooks.use({ name: 'q', version: '1.2.0', upgrade: (plugin, from) => from < 2 });
      is<number>(hooks.applyFilters('cart:total', 1, 'EUR')); is<string[]>(hooks.applyFilters('un:declared', ['a']));
      is<number>(hooks.use({ name: 'p', options: { limit: 1 }, services: { size: (plugin) => plugin.options.limit } }).service('size'));
      ${[
        `hooks.addAction('addNote', () => {}, 0, 'later')`,
        `hooks.addAction('addNote', (name, saved) => is<string>(saved))`,
        `hooks.doAction('cart:updated', 'three')`,
        `hooks.doAction('cart:updated')`,
        `hooks.applyFilters('cart:total', '1', 'EUR')`,
        `hooks.addFilter('cart:total', (total) => String(total))`,
        `hooks.addFilter('cart:total', () => {})`,
        `hooks.addAround('addNote', (next) => next([1]))`,
        `hooks.configure({ consent: 'yes' })`,
        `hooks.configure({ consnet: true })`,
        `hooks.addActoin('addNote', () => {})`,
        `hooks.gtm.trak('addNote', 'a')`,
        `hooks.expose('addNote', (count: number) => count)`,
        `hooks.gtm.track('load', 'a', { await: false, fields: (text) => ({ size: text.length }) })`,
        `hooks.newrelic.track('load', 'a', { await: false, when: (text) => text.length })`,
        `hooks.newrelic.log('load', { await: false, when: (text) => text.length })`,
        `hooks.addAction('load', (name, text) => text.length, { await: false })`,
      ]
        .map((misuse) => `// @ts-expect-error\n${misuse};`)
        .join('\n')}`,
  });
  expect(typeErrors(project, 'site.d.ts', 'global.js', 'module.ts')).toBe('');
});

test('sitehooks/next can be required in each way, and gives back the kind of config that it got', () => {
  const project = projectWith({
    'main.cjs': `const required = require('sitehooks/next'); const own = { basePath: '/docs' };
      const made = [required(own), required.default(Promise.resolve(own)), required.withSitehooks((phase) => ({ basePath: phase }))];
      made[1].then(({ basePath }) => console.log(made[0].basePath, basePath, made[2]('/phase').basePath));`,
  });
  expect(node(project, 'main.cjs')).toBe('/docs /docs /phase\n');
});
