// Each framework on Vite that renders its own pages, from its dev server to production.
import { join } from 'node:path';
import { expect, test } from './support/dev.js';
import { saidBy } from './support/installed.js';
import { freePort } from './support/ports.js';
import { writeFiles } from './support/scratch.js';
import { filesIn, serve } from './support/serve.js';
import { ourCommand } from './support/stacks.js';
import { commandIn, FRAMEWORKS, frameworkProject } from './support/vite-frameworks.js';
import { wholeWay } from './support/whole-way.js';

for (const [name, framework] of Object.entries(FRAMEWORKS))
  test(`${name}, the whole way`, { tag: '@stacks' }, async ({ page, start }) => {
    const project = frameworkProject(framework);
    const command = commandIn(framework);
    const asked = [];
    ourCommand(project, 'init');

    async function production() {
      const said = saidBy(project, command, ...framework.build);
      expect(said.match(/^.*[✓✗?] addTodo.*$/gm)).toEqual([expect.stringContaining('✓ addTodo')]);
      page.on('request', (request) => asked.push(request.url()));
      if (/\.m?js$/.test(framework.output))
        return start([framework.output], { cwd: project, env: { HOST: '127.0.0.1', PORT: await freePort() } });
      const { url, close } = await serve(filesIn(join(project, framework.output)));
      return { url, stop: close };
    }

    async function dev() {
      const server = await start([command, ...framework.dev(await freePort())], { cwd: project });
      async function stop() {
        const { functions } = await (await fetch(`${server.url}${framework.base ?? ''}/sitehooks/functions`)).json();
        const files = new Set(functions.map(([, place]) => place.replace(/:\d+$/, '')));
        expect([...files].sort()).toEqual(framework.sources);
        server.stop();
      }
      return { url: server.url, stop };
    }

    await wholeWay(page, { project, dev, production });
    expect(asked.filter((url) => url.includes('inspector'))).toEqual([]);
  });

test('Astro with one page on demand, and a function in its inline script', { tag: '@stacks' }, async ({
  page,
  start,
}) => {
  test.slow();
  const astro = FRAMEWORKS['Astro on demand'];
  const body = `<html><head><title>Go</title></head><body><button>Go</button>
    <script is:inline>(() => { const go = () => 'went'; document.querySelector('button').onclick = () => go(); })();</script></body></html>`;
  const project = frameworkProject(astro, {
    'astro.config.js': astro.files['astro.config.js'].replace("output: 'server', ", ''),
    'src/layouts/Go.astro': body,
    'src/pages/index.astro': `---\nimport Go from '../layouts/Go.astro';\nexport const prerender = false;\n---\n<Go />`,
    'src/pages/other.astro': `---\nimport Go from '../layouts/Go.astro';\nimport Price from '../Price.jsx';\n---\n<Go />{Price()}`,
    'src/Price.jsx': 'const round = () => 1; export default () => round();',
    'hooks/post-hooks.js': `window.log = [];
      hooks.addAction('go', (name, result) => log.push(result)); hooks.addAction('round', console.log);`,
  });
  expect(saidBy(project, commandIn(astro), 'build')).toMatch(/\? round .*"go" is in an inline script/s);
  const { url } = await start([astro.output], { cwd: project, env: { HOST: '127.0.0.1', PORT: await freePort() } });
  for (const path of ['/', '/other/']) {
    await page.goto(url + path);
    await page.getByRole('button').click();
    expect(await page.evaluate('log')).toEqual(['went']);
  }
});

test('SvelteKit gives no ✓ for code that no browser gets', { tag: '@stacks' }, () => {
  test.slow();
  const kit = FRAMEWORKS.SvelteKit;
  const project = frameworkProject(kit, {
    'src/lib/unused.js': `export function neverBundled() {} hooks.addAction('total', console.warn);`,
    'src/lib/prices.js': 'export const listPrices = () => []; export const total = (all) => all.length;',
    'src/routes/cart/+page.server.js': `import { listPrices } from '$lib/prices'; export const load = () => ({ all: listPrices() });`,
    'src/routes/cart/+page.svelte': `<script>import { total } from '$lib/prices'; let { data } = $props();</script>{total(data.all)}`,
    'hooks/post-hooks.js': ['addTodo', 'total', 'readDatabase', 'neverBundled', 'listPrices']
      .map((name) => `hooks.addAction('${name}', console.log);`)
      .join('\n'),
  });
  expect(saidBy(project, commandIn(kit), 'build').match(/^✓ \w+(?= +hooks)|^[✗?] \w+/gm)).toEqual([
    expect.stringMatching(/✓ addTodo/),
    expect.stringMatching(/✓ total/),
    expect.stringMatching(/[✗?] readDatabase/),
    expect.stringMatching(/[✗?] neverBundled/),
    expect.stringMatching(/[✗?] listPrices/),
    '? total',
  ]);
  writeFiles(project, { 'src/routes/+layout.js': 'export const csr = false;' });
  expect(() => saidBy(project, commandIn(kit), 'build')).toThrow(/reached no page and no entry.*csr = false/);
});

test('SvelteKit gives no ✓ for a page that is sent with no scripts, or for what only it uses', {
  tag: '@stacks',
}, () => {
  test.slow();
  const kit = FRAMEWORKS.SvelteKit;
  const pageWith = (name: string, imports = '') =>
    `<script>${imports} function ${name}() {}</script><button onclick={${name}}>Go</button>`;
  const project = frameworkProject(kit, {
    'src/lib/Print.svelte': pageWith('printIt'),
    'src/lib/Share.svelte': pageWith('share'),
    'src/routes/docs/+layout.server.ts': 'export const csr: boolean = false;',
    'src/routes/docs/+page.svelte': `${pageWith('fold', `import Print from '$lib/Print.svelte'; import Share from '$lib/Share.svelte';`)}<Print /><Share />`,
    'src/routes/docs/live/+page.js': 'export const csr = true;',
    'src/routes/docs/live/+page.svelte': `${pageWith('play', `import Share from '$lib/Share.svelte';`)}<Share />`,
    'src/routes/terms/+page.js': `import { dev } from '$app/environment';\nexport const csr = dev;`,
    'src/routes/terms/+page.svelte': pageWith('agree'),
    'hooks/post-hooks.js': ['fold', 'printIt', 'agree', 'share', 'play']
      .map((name) => `hooks.addAction('${name}', console.log);`)
      .join('\n'),
  });
  const said = saidBy(project, commandIn(kit), 'build');
  expect(said.match(/^[✓✗?] \w+(?= +hooks)/gm)).toEqual(['? fold', '? printIt', '? agree', '✓ share', '✓ play']);
  expect(said).toMatch(/\? agree .*csr = dev.*Set csr = true/);
});

test('VitePress with no client code fails, and says why', { tag: '@stacks' }, () => {
  test.slow();
  const { VitePress } = FRAMEWORKS;
  const config = 'docs/.vitepress/config.js';
  const project = frameworkProject(VitePress, {
    [config]: VitePress.files[config].replace('title:', 'mpa: true, title:'),
  });
  expect(() => saidBy(project, commandIn(VitePress), ...VitePress.build)).toThrow(
    /reached no page and no entry.*"mpa"/,
  );
});
