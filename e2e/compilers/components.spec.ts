// What the frameworks' compilers make of a hooked component.
import { expect, test } from '../support/dev.js';
import { node, projectWith } from '../support/installed.js';
import { freePort } from '../support/ports.js';
import { writeFiles } from '../support/scratch.js';
import { filesIn } from '../support/serve.js';
import { ASTRO, astroProject, VITE, VITE_APPS, viteProject } from '../support/stacks.js';
import { legacyDecorators, NAMESPACE } from './samples.js';

test.describe.configure({ timeout: 240_000 });

const noting = (...names: string[]) => ({
  'hooks/pre-hooks.js': `window.ran = new Set(); ${names.map((name) => `hooks.addAction('${name}', () => { ran.add('${name}'); });`).join('\n')}`,
});
const ranIn = (page) => page.evaluate('[...ran].sort()');

const counters = (word: string, more = '') => {
  const body = `{ ${more} const [n, setN] = useState(0); return <button onClick={() => setN(n + 1)}>${word} {n}</button>; }`;
  return `import { forwardRef, memo, useRef, useState } from 'react'; import './App';
    export const Arrow = () => ${body};
    export const Kept = memo(forwardRef((_props, _ref) => ${body}));
    export function Declared() ${body}
    const withProps = (Inner) => (props) => <Inner {...props} />;
    export const Passed = withProps(() => ${body});
    const useCount = () => { ${more} return useState(0); };
    export const Custom = () => { const [n, setN] = useCount(); return <button onClick={() => setN(n + 1)}>${word} {n}</button>; };`;
};

for (const ours of ['', 'sitehooks({ inject: true })'])
  test(`Fast Refresh ${ours ? 'with' : 'without'} us keeps state, and drops it when a component's hooks change`, {
    tag: '@stacks',
  }, async ({ page, start }) => {
    const names = ['Arrow', 'Declared', 'Kept', 'Passed', 'useCount'];
    const app = {
      tools: ['react', 'react-dom', '@vitejs/plugin-react'],
      config: `import react from '@vitejs/plugin-react'; const framework = react();`,
      files: {
        ...VITE_APPS.React.files,
        // The two import each other, which is when a declared function is hooked from the inside.
        'src/App.tsx': `import { Arrow, Custom, Declared, Kept, Passed } from './Counters';
            export const App = () => <><Arrow /><Kept /><Declared /><Custom /><Passed /></>;`,
        'src/Counters.tsx': counters('old'),
      },
    };
    const cwd = viteProject(app, ours, noting(...names));
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    await page.goto((await start([VITE, '--host', '127.0.0.1', '--port', await freePort()], { cwd })).url);
    const buttons = page.locator('#app button');
    const expectAll = (text: string) => expect(buttons).toHaveText(Array(5).fill(text), { timeout: 60_000 });
    await expectAll('old 0');
    for (const button of await buttons.all()) await button.click();
    await page.evaluate('window.isSamePage = true; window.ran?.clear()');

    writeFiles(cwd, { 'src/Counters.tsx': counters('new') });
    await expectAll('new 1');
    if (ours) expect(await ranIn(page)).toEqual(names);
    writeFiles(cwd, { 'src/Counters.tsx': counters('last', 'useRef();') });
    await expectAll('last 0');
    expect([errors, await page.evaluate('window.isSamePage')]).toEqual([[], true]);
  });

test('Svelte has no warning for any kind of hooked function', { tag: '@stacks' }, async ({ open, page }) => {
  const component = `<script module>export function shared() {}</script>
    <script>
      let count = $state(0);
      function tell() { postMessage('told'); }
      function plain() { count++; }
      async function later() { count++; }
      const arrow = () => count++;
    </script>
    <button onclick={plain} onmousedown={later} onmouseup={arrow} onfocus={tell} onmouseenter={shared}>{count}</button>`;
  const names = ['arrow', 'later', 'plain', 'shared', 'tell'];
  // Its config makes an error of any warning.
  const project = viteProject(VITE_APPS.Svelte, 'sitehooks({ inject: true, strict: true })', {
    'src/App.svelte': component,
    ...noting(...names),
  });
  node(project, VITE, 'build');
  await open(filesIn(`${project}/dist`));
  await page.getByRole('button').click();
  await expect(page.getByRole('button')).toHaveText('3');
  expect(await ranIn(page)).toEqual(names);
});

test('vue-loader and ts-loader build a hooked component under strict', { tag: '@stacks' }, async ({ open, page }) => {
  const compilerOptions = {
    strict: true,
    target: 'es2022',
    moduleResolution: 'bundler',
    skipLibCheck: true,
    types: [],
  };
  const files = {
    ...VITE_APPS.Vue.files,
    ...noting('addTodo'),
    'src/types.d.ts': '',
    'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }),
    'dist/index.html': '<main id="app"></main><script src="main.js"></script>',
    'build.js': `import webpack from 'webpack'; import { VueLoaderPlugin } from 'vue-loader'; import sitehooks from 'sitehooks/webpack';
      const rules = [{ test: /\\.vue$/, loader: 'vue-loader' }, { test: /\\.ts$/, loader: 'ts-loader', options: { appendTsSuffixTo: [/\\.vue$/] } }];
      const plugins = [new VueLoaderPlugin(), sitehooks({ strict: true })];
      webpack({ mode: 'production', optimization: { minimize: false }, entry: './src/main.js', module: { rules }, plugins }, (error, stats) => {
        if (error || stats.hasErrors()) throw error ?? new Error(stats.toString('errors-only'));
      });`,
  };
  const project = projectWith(files, 'webpack', 'vue', 'vue-loader', 'ts-loader');
  node(project, 'build.js');
  await open(filesIn(`${project}/dist`));
  await page.evaluate(`window.count = 0; hooks.addAction('addTodo', () => count++)`);
  await page.getByRole('button').click();
  await expect(page.getByRole('listitem')).toHaveCount(1);
  expect(await page.evaluate('count')).toBe(1);
});

test("Astro builds a component's script as it did without us", { tag: '@stacks' }, async ({ open, page }) => {
  const decorated = legacyDecorators('ts');
  const names = [...decorated.calls, ...NAMESPACE.calls];
  const project = astroProject({
    'tsconfig.json': '{ "compilerOptions": { "experimentalDecorators": true } }',
    'plain.config.js': `export default { outDir: 'plain' };`,
    'src/legacy.ts': decorated.code,
    'src/pages/index.astro': `<!doctype html><html><head><title>Samples</title><script is:inline>samples = {}</script></head>
      <body><script>import '../legacy'; ${NAMESPACE.code}</script></body></html>`,
    ...noting(...names),
  });
  node(project, ASTRO, 'build', '--config', 'plain.config.js');
  node(project, ASTRO, 'build');
  const results = [];
  for (const folder of ['plain', 'dist']) {
    await open(filesIn(`${project}/${folder}`));
    results.push(await page.evaluate('Promise.all([samples.decorated(), samples.namespace()])'));
  }
  expect(results[1]).toEqual(results[0]);
  expect(await ranIn(page)).toEqual(names.sort());
});
