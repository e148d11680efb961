import { readFileSync } from 'node:fs';
import { expect, test } from './support/dev.js';
import { freePort } from './support/ports.js';
import { sitehooks, writeFiles } from './support/scratch.js';
import { addFern, eventsIn, GTM_HOOK, PLAIN_APP, PLAIN_FORM } from './support/stacks.js';
import {
  binOf,
  expectExposing,
  projectOf,
  reactForm,
  run,
  STORE,
  serveFolder,
  VENDOR_CART,
  verdictsIn,
} from './support/webpack-frameworks.js';
import { wholeWay } from './support/whole-way.js';

test.describe.configure({ timeout: 600_000 });

const PAGE = `<!doctype html><meta charset="utf-8"><title>Todos</title>${PLAIN_FORM}`;
const APP = {
  ...PLAIN_APP,
  'src/main.js': `${PLAIN_APP['src/main.js']} document.body.dataset.ready = '';`,
  'src/server.js': 'export function addTodo() {} export function listen() {}',
  'page.html': PAGE,
};

async function built(project: string, ...args: string[]) {
  const { hasFailed, said } = await run(project, ...args);
  expect(hasFailed, said).toBe(false);
  expect(verdictsIn(said), said).toEqual(['✓ addTodo']);
  return said;
}

for (const [name, command, html] of [
  ['webpack', 'webpack', `import Html from 'html-webpack-plugin';`],
  ['rspack', '@rspack/cli', `import { HtmlRspackPlugin as Html } from '@rspack/core';`],
]) {
  const projectFor = (config: string, more = {}) =>
    projectOf({
      ...APP,
      ...more,
      [`${name}.config.js`]: `import sitehooks from 'sitehooks/${name}'; ${html}
        const plugin = sitehooks({ inject: true });
        const client = { entry: './src/main.js', plugins: [plugin, new Html({ template: 'page.html' })] };
        const server = { entry: './src/server.js', target: 'node', output: { filename: 'server.js' }, plugins: [plugin] };
        export default ${config};`,
    });

  test(`${name} and its dev server: the whole way, beside a server's compiler @stacks`, async ({ page, start }) => {
    const project = projectFor(`(env, { mode }) => [
      { ...client, devtool: mode === 'development' && 'eval', devServer: { host: '127.0.0.1', port: ${await freePort()} } }, server]`);
    expect(sitehooks(['init'], project).stdout).toContain(`npx ${name} serve`);
    await wholeWay(page, {
      project,
      navigate: false,
      dev: () => start([binOf(command), 'serve', '--mode', 'development'], { cwd: project }),
      async production() {
        await built(project, binOf(command), 'build', '--mode', 'production');
        expect(readFileSync(`${project}/dist/server.js`, 'utf8')).not.toMatch(/hooks/);
        return serveFolder(`${project}/dist`);
      },
    });
  });

  test(`${name}: Find names the vendor's module that has a handler, and exposes it @stacks`, async ({
    page,
    start,
  }) => {
    const project = projectFor(`{ ...client, devServer: { host: '127.0.0.1', port: ${await freePort()} } }`, {
      'page.html': `${PAGE}<button id="buy">Buy</button>`,
      'src/main.js': `import './vendor/cart.js';`,
      'src/vendor/cart.js': VENDOR_CART,
    });
    await page.goto((await start([binOf(command), 'serve', '--mode', 'development'], { cwd: project })).url);
    await expectExposing(page, 'src/vendor/cart.js');
  });

  test(`${name}: a build in which inject reaches no page fails, and says why @stacks`, async () => {
    for (const [config, why] of [
      ['server', "the config's target is node"],
      ['{ entry: {}, plugins: [plugin] }', 'the config has no entry'],
    ])
      expect(await run(projectFor(config), binOf(command), 'build', '--mode', 'production')).toEqual({
        hasFailed: true,
        said: expect.stringContaining(`no hook would run: ${why}`),
      });
  });
}

test('a dev server that a script starts has the tools, and reloads with no help from webpack @stacks', async ({
  page,
  start,
}) => {
  const project = projectOf({
    ...APP,
    'serve.js': `import webpack from 'webpack'; import Server from 'webpack-dev-server'; import Html from 'html-webpack-plugin';
      import sitehooks from 'sitehooks/webpack';
      const plugins = [sitehooks({ inject: true }), new Html({ template: 'page.html' })];
      const compiler = webpack({ mode: 'development', entry: './src/main.js', plugins });
      await new Server({ host: '127.0.0.1', port: ${await freePort()}, hot: false, liveReload: false }, compiler).start();`,
  });
  const { url } = await start(['serve.js'], { cwd: project });
  await page.goto(url);
  await expect(page.getByRole('button', { name: 'Open the sitehooks inspector' })).toBeVisible();
  await Promise.all([page.waitForEvent('load'), writeFiles(project, { 'hooks/post-hooks.js': GTM_HOOK })]);
  await addFern(page);
  await expect.poll(() => eventsIn(page)).toEqual(['todo_added fern']);
});

for (const [bundler, future] of [
  ['webpack', {}],
  ['Rspack', { v4: true, faster: true }],
] as const)
  test(`Docusaurus with ${bundler}: the whole way @stacks`, async ({ page, start }) => {
    const config = {
      title: 'Todos',
      url: 'https://example.com',
      baseUrl: '/',
      future,
      presets: [['classic', { blog: false, docs: { routeBasePath: '/' } }]],
      plugins: ['sitehooks/docusaurus'],
    };
    const project = projectOf({
      'package.json': '{}',
      'docusaurus.config.js': `export default ${JSON.stringify(config)};`,
      'docs/index.mdx': `import Form from '@site/src/Form';\n\n# Start\n\n<Form />\n\n[Other](/other)`,
      'docs/other.md': '# Elsewhere\n\n[Home](/)',
      'src/Form.js': reactForm('./store'),
      'src/store.js': STORE,
    });
    const command = binOf('@docusaurus/core');
    expect(sitehooks(['init'], project).stdout).toContain(`plugins: ['sitehooks/docusaurus']`);
    await wholeWay(page, {
      project,
      async dev() {
        const port = await freePort();
        const args = [command, 'start', '--no-open', '--host', '127.0.0.1', '--port', port];
        const { stop } = await start(args, { cwd: project, ready: /ompiled/, env: { NO_UPDATE_NOTIFIER: '1' } });
        return { url: `http://127.0.0.1:${port}`, stop };
      },
      async production() {
        // The second build takes every module from its cache.
        for (const _ of bundler === 'webpack' ? [1, 2] : [1]) await built(project, command, 'build');
        return serveFolder(`${project}/build`);
      },
    });
  });

test("Angular: the whole way, by init's recipe @stacks", async ({ page, start }) => {
  const options = { browser: 'src/main.ts', tsConfig: 'tsconfig.json', outputHashing: 'all' };
  const build = {
    builder: '@angular/build:application',
    options: { ...options, assets: [{ glob: '*', input: 'public' }] },
  };
  const project = projectOf({
    'angular.json': JSON.stringify({
      version: 1,
      projects: { todos: { projectType: 'application', root: '', architect: { build } } },
    }),
    'tsconfig.json': JSON.stringify({
      compilerOptions: {
        target: 'es2022',
        module: 'preserve',
        experimentalDecorators: true,
        skipLibCheck: true,
        types: [],
      },
      files: ['src/main.ts'],
    }),
    'public/robots.txt': '',
    'src/index.html':
      '<!doctype html><html><head><meta charset="utf-8"><base href="/"></head><body><app-root></app-root></body></html>',
    'src/main.ts': `import { provideZonelessChangeDetection } from '@angular/core';
      import { bootstrapApplication } from '@angular/platform-browser';
      import { App } from './app';
      bootstrapApplication(App, { providers: [provideZonelessChangeDetection()] });`,
    'src/app.ts': `import { Component, signal } from '@angular/core';
      @Component({
        selector: 'app-root',
        template: \`<input aria-label="Title" #field data-ready><button (click)="addTodo(field.value)">Add</button>
          <ul>@for (todo of todos(); track $index) { <li>{{ todo }}</li> }</ul>\`,
      })
      export class App {
        todos = signal<string[]>([]);
        addTodo(title: string) { this.todos.update((todos) => [...todos, title]); }
      }`,
  });
  const printed = sitehooks(['init'], project).stdout;
  const argsOf = (command: string) => new RegExp(`npx ${command} ([^\`\n]+)`).exec(printed)[1].split(' ');
  expect(await run(project, binOf('@angular/cli'), ...argsOf('ng'))).toMatchObject({ hasFailed: false });
  await wholeWay(page, {
    project,
    name: 'App.prototype.addTodo',
    navigate: false,
    dev: () =>
      start(['node_modules/sitehooks/dist/cli.js', 'dev', ...argsOf('sitehooks dev'), '--port', '0'], { cwd: project }),
    production() {
      expect(sitehooks(['build', ...argsOf('sitehooks build')], project)).toMatchObject({
        status: 0,
        stderr: expect.stringMatching(/^[^\n]*main-\w+\.js changed.*Cache-Control: no-cache\.\n$/),
      });
      return serveFolder(`${project}/dist/todos/browser`);
    },
  });
});
