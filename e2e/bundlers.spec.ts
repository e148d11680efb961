import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { expect, test } from './support/dev.js';
import { node, projectWith } from './support/installed.js';
import { freePort } from './support/ports.js';
import { readFiles, writeFiles } from './support/scratch.js';
import { filesIn } from './support/serve.js';
import { VITE } from './support/stacks.js';

const APP = {
  'src/cart.ts': `interface Item { name: string }
    const label = <T extends Item>(item: T): string => item.name;
    export class Cart { items: string[] = []; add(item: Item): number { return this.items.push(label(item)); } }
    export const untouched = () => { throw new Error('marker'); };`,
  'src/view.jsx': `/** @jsxRuntime classic */ /** @jsx h */ const h = (tag) => tag; export function render() { return <p />; }`,
  // The app's own modules come first, ahead of the import that installs `hooks`.
  'src/main.js': `import { Cart, untouched } from './cart'; import { render } from './view.jsx'; import { hooks } from 'sitehooks';
    window.out = []; window.untouched = untouched; const note = (name, result) => out.push(name + ' ' + result);
    hooks.addAction('label', note); hooks.addAction('Cart.prototype.add', note); hooks.addActionEX(render, note);
    new Cart().add({ name: 'fern' }); render();`,
};

const BUILDS = {
  esbuild: {
    'dist/index.html': '<script src="main.js"></script>',
    'build.js': `import { build } from 'esbuild'; import sitehooks from 'sitehooks/esbuild';
      await build({ entryPoints: ['src/main.js'], bundle: true, minify: true, sourcemap: true, outdir: 'dist', logLevel: 'silent', plugins: [sitehooks()] });`,
  },
  vite: {
    'index.html': '<script type="module" src="/src/main.js"></script>',
    'build.js': `import { build } from 'vite'; import sitehooks from 'sitehooks/vite'; await build({ logLevel: 'silent', build: { sourcemap: true }, plugins: [sitehooks()] });`,
  },
};

for (const [bundler, files] of Object.entries(BUILDS)) {
  test(`${bundler}: names survive minifying, and source maps stay right`, async ({ open, page }) => {
    const project = projectWith({ ...APP, ...files }, bundler);
    node(project, 'build.js');
    await open(filesIn(`${project}/dist`));
    expect(await page.evaluate('out')).toEqual(['label fern', 'Cart.prototype.add 1', 'render p']);
    expect(await page.evaluate('untouched.name')).not.toBe('untouched');

    const built = readFiles(`${project}/dist`);
    const [name, code] = Object.entries(built).find(([name, code]) => name.endsWith('.js') && code.includes('marker'));
    const above = code.slice(0, code.indexOf('marker') - 1).split('\n');
    const origin = originalPositionFor(new TraceMap(built[`${name}.map`]), {
      line: above.length,
      column: above.at(-1).length,
    });
    expect(origin).toMatchObject({
      source: expect.stringContaining('src/cart.ts'),
      line: 4,
      column: APP['src/cart.ts'].split('\n')[3].indexOf("'marker"),
    });
  });

  test(`${bundler}: a hook file outside the bundle is read, and a tie fails the build`, () => {
    const twins = {
      'src/a.js': 'export const draw = () => 1;',
      'src/b.js': 'export const draw = () => 2;',
      'src/main.js': `import './a.js'; import './b.js';`,
    };
    const project = projectWith(
      { ...files, ...twins, 'hooks/post-hooks.js': `hooks.addAction('draw', () => {});` },
      bundler,
    );
    expect(() => node(project, 'build.js')).toThrow(/src\/a\.js#draw.*src\/b\.js#draw/);
  });
}

test("Vite's dev server rewrites a module when a hook in another file comes to name it", async ({ page, start }) => {
  const main = (name: string) => `import { hooks } from 'sitehooks'; import { draw, wipe } from './view.js';
    hooks.addAction('${name}', (name) => { document.title = name; }); draw(); wipe();`;
  const cwd = projectWith(
    {
      ...BUILDS.vite,
      'vite.config.js': `import { sitehooks } from 'sitehooks/vite'; export default { plugins: [sitehooks()] };`,
      'src/view.js': 'export const draw = () => {}, wipe = () => {};',
      'src/main.js': main('draw'),
    },
    'vite',
  );
  await page.goto((await start([VITE, '--host', '127.0.0.1', '--port', await freePort()], { cwd })).url);
  await expect(page).toHaveTitle('draw');
  writeFiles(cwd, { 'src/main.js': main('wipe') });
  await expect(page).toHaveTitle('wipe');
});
