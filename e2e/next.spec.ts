import { readFileSync } from 'node:fs';
import { parse } from 'node:path';
import { globSync } from 'tinyglobby';
import { ask, test as base, expect } from './support/dev.js';
import { freePort } from './support/ports.js';
import { folderWith, sitehooks, writeFiles } from './support/scratch.js';
import { addFern, eventsIn, GTM_HOOK } from './support/stacks.js';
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

base.describe.configure({ timeout: 600_000 });

/** The project's packages are links to the checkout, and Turbopack follows none out of its root. */
const OWN_SETTINGS = `{
  turbopack: { root: ${JSON.stringify(parse(process.cwd()).root)}, resolveAlias: { 'the-form': './lib/form.jsx' } },
  webpack(config) { config.resolve.alias['the-form'] = process.cwd() + '/lib/form.jsx'; return config; },
  rewrites: async () => [{ source: '/elsewhere', destination: '/other' }],
  typescript: { ignoreBuildErrors: true },
  agentRules: false,
  experimental: { cpus: 1, agentUpgrade: false },
}`;

const CONFIGS = {
  'next.config.ts': `import withSitehooks from 'sitehooks/next'; const config: object = ${OWN_SETTINGS}; export default withSitehooks(config);`,
  'next.config.mjs': `import withSitehooks from 'sitehooks/next'; export default withSitehooks(async () => (${OWN_SETTINGS}));`,
  'next.config.js': `const { withSitehooks } = require('sitehooks/next'); module.exports = withSitehooks(() => (${OWN_SETTINGS}));`,
};

const linkTo = (href: string, text: string) => `<Link href="${href}">${text}</Link>`;
const OTHER = `import Link from 'next/link'; export default function Other() { return ${linkTo('/', 'Home')}; }`;

/** In each, the server has an `addTodo` of its own, which must not lengthen the name of the client's. */
const ROUTERS = {
  'App Router': {
    'app/layout.jsx': 'export default ({ children }) => <html lang="en"><body>{children}</body></html>;',
    'app/page.jsx': `import Link from 'next/link'; import Form from 'the-form'; import { addTodo } from '@/lib/disk';
      export const dynamic = 'force-dynamic';
      export default async function Home() { return <><Form /><p>{await addTodo()}</p>${linkTo('/other', 'Other')}</>; }`,
    'app/other/page.jsx': OTHER,
    'lib/actions.js': `'use server'; import { addTodo } from './disk'; export async function clear() { await addTodo(); }`,
    'lib/form.jsx': `'use client'; import { clear } from './actions'; globalThis.clear = clear; ${reactForm('@/lib/store')}`,
  },
  Pages: {
    'pages/index.jsx': `import { existsSync } from 'node:fs';
      import Link from 'next/link'; import Form from 'the-form'; import { addTodo } from '@/lib/disk';
      async function load() { return existsSync('.') && addTodo(); }
      export async function getServerSideProps() { return { props: { text: await load() } }; }
      export default function Home({ text }) { return <><Form /><p>{text}</p>${linkTo('/other', 'Other')}</>; }`,
    'pages/other.jsx': OTHER,
    'lib/form.jsx': reactForm('@/lib/store'),
  },
};

const projectFor = (router: keyof typeof ROUTERS, config: keyof typeof CONFIGS, more = {}) =>
  projectOf({
    'package.json': '{}',
    'jsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./*"] } } }',
    'instrumentation-client.js': 'window.ownInstrumentation = typeof hooks;',
    'lib/store.js': STORE,
    'lib/disk.js': `import { existsSync } from 'node:fs';
      export async function addTodo() { return existsSync('.') && \`on the server, hooks is \${typeof globalThis.hooks}\`; }`,
    [config]: CONFIGS[config],
    ...ROUTERS[router],
    ...more,
  });

const test = base.extend({
  /** Runs one of Next.js's commands that serve. */
  next: async ({ start }, use) => {
    // The dev server asks npm's registry for the latest release.
    const registry = await serveFolder(folderWith());
    await use(async (cwd: string, ...args: string[]) => {
      const env = { npm_config_registry: registry.url };
      const running = await start([binOf('next'), ...args, '--hostname', '127.0.0.1', '--port', await freePort()], {
        cwd,
        env,
      });
      // In dev, the first request compiles all of Next.js's own client, which may take minutes on a busy machine.
      expect((await ask(running.url, '/')).status, running.said()).toBe(200);
      return running;
    });
    registry.stop();
  },
});

for (const [bundler, router, config] of [
  ['turbopack', 'App Router', 'next.config.ts'],
  ['turbopack', 'Pages', 'next.config.mjs'],
  ['webpack', 'App Router', 'next.config.js'],
  ['webpack', 'Pages', 'next.config.ts'],
] as const)
  test(`Next.js with ${bundler}, ${router} and ${config}: the whole way @stacks`, async ({ page, next }) => {
    const project = projectFor(router, config);
    expect(sitehooks(['init'], project).stdout).toContain('withSitehooks(config)');
    await wholeWay(page, {
      project,
      dev: () => next(project, 'dev', `--${bundler}`),
      async production() {
        const { hasFailed, said } = await run(project, binOf('next'), 'build', `--${bundler}`);
        expect([hasFailed, verdictsIn(said)], said).toEqual([false, ['✓ addTodo']]);
        const forServer = globSync('.next/server/**/*.js', { cwd: project, absolute: true });
        expect(forServer.length).toBeGreaterThan(0);
        expect(forServer.filter((path) => /it_happened|hooks\??\.expose/.test(readFileSync(path, 'utf8')))).toEqual([]);
        const running = await next(project, 'start');
        await page.goto(`${running.url}/elsewhere`);
        await page.getByRole('link', { name: 'Home' }).click();
        await expect(page.getByText('on the server, hooks is undefined')).toBeVisible();
        expect(await page.evaluate(() => window.ownInstrumentation)).toBe('object');
        return running;
      },
    });
  });

for (const bundler of ['turbopack', 'webpack'])
  test(`Next.js with ${bundler}: Find names the vendor's module that has a handler, and exposes it @stacks`, async ({
    page,
    next,
  }) => {
    const project = projectFor('Pages', 'next.config.js', {
      'pages/index.jsx': `import '@/vendor/cart'; import Form from 'the-form'; export default () => <><Form /><button id="buy">Buy</button></>;`,
      'vendor/cart.js': VENDOR_CART,
    });
    await page.goto((await next(project, 'dev', `--${bundler}`)).url);
    await page.locator('[data-ready]').waitFor();
    await expectExposing(page, 'vendor/cart.js');
  });

test("Turbopack's cache hides no new hook, and what no page runs gets no ✓ @stacks", async () => {
  const inNoPage = ['load', 'listPosts', 'crunch'];
  const project = projectFor('Pages', 'next.config.js', {
    'lib/posts.js': 'export const listPosts = () => []; export const titleOf = (post) => post.title;',
    'lib/sums.js': 'function crunch() { return 1; } postMessage(crunch());',
    'pages/posts.jsx': `import { listPosts, titleOf } from '@/lib/posts';
      export const getStaticProps = () => ({ props: { posts: listPosts() } });
      export default ({ posts }) => <p onClick={() => new Worker(new URL('../lib/sums.js', import.meta.url))}>{posts.map(titleOf)}</p>;`,
    'hooks/post-hooks.js': inNoPage.map((name) => `hooks.addAction('${name}', () => {});`).join('\n'),
  });
  const isHooked = () =>
    globSync('.next/static/**/*.js', { cwd: project, absolute: true }).some((path) =>
      /["'`]addTodo["'`][^;]*\.trim\(\)|\.trim\(\)[^;]*["'`]addTodo["'`]/.test(readFileSync(path, 'utf8')),
    );
  const first = await run(project, binOf('next'), 'build');
  expect([first.hasFailed, verdictsIn(first.said), isHooked()], first.said).toEqual([
    false,
    inNoPage.map((name) => `? ${name}`),
    false,
  ]);
  writeFiles(project, { 'hooks/post-hooks.js': GTM_HOOK });
  const second = await run(project, binOf('next'), 'build');
  expect([second.hasFailed, verdictsIn(second.said), isHooked()], second.said).toEqual([false, ['✓ addTodo'], true]);
});

test('Next.js: a build that our module does not reach fails, and says why @stacks', async () => {
  const project = projectFor('Pages', 'next.config.mjs', {
    'next.config.mjs': `import withSitehooks from 'sitehooks/next';
      export default { ...withSitehooks(${OWN_SETTINGS}), instrumentationClientInject: [] };`,
  });
  expect(await run(project, binOf('next'), 'build')).toEqual({
    hasFailed: true,
    said: expect.stringMatching(/no hook would run: .*instrumentationClientInject/),
  });
});

test("a build in place of Turbopack's export warns of caches, and its hook runs @stacks", async ({ page }) => {
  const project = projectOf({
    'package.json': '{}',
    'next.config.mjs': `export default { ...${OWN_SETTINGS}, rewrites: undefined, output: 'export', productionBrowserSourceMaps: true };`,
    'pages/index.jsx': reactForm('../lib/store'),
    'lib/store.js': 'export function addTodo(title) { return title.trim(); } globalThis.add = addTodo;',
    'hooks/post-hooks.js': GTM_HOOK,
  });
  expect(await run(project, binOf('next'), 'build')).toMatchObject({ hasFailed: false });
  expect(sitehooks(['build', 'out', '--in-place'], project)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/_next\/static\/\S+ changed, but its name has a content hash.*sitehooks\/next/),
  });
  const { url, stop } = await serveFolder(`${project}/out`);
  await page.goto(url);
  await page.locator('[data-ready]').waitFor();
  await addFern(page);
  await expect.poll(() => eventsIn(page)).toEqual(['todo_added fern']);
  stop();
});
