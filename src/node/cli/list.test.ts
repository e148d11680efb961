import { afterAll, expect, test } from 'vitest';
import { folderWith, removeScratch, sitehooks } from '../../../e2e/support/scratch.js';

afterAll(removeScratch);

const rowsOf = (files) => JSON.parse(sitehooks(['list', folderWith(files), '--json']).stdout).functions;
const namesIn = (files) => rowsOf(files).map(({ name }) => name);

test('it reads TypeScript, JSX and components', () => {
  expect(
    rowsOf({
      'a.ts': 'interface A {}\nexport const inTs = <T,>(a: T): T => a;',
      'b.jsx': 'export function InJsx() { return <p />; }',
      'c.vue': '<template><p /></template>\n<script setup lang="ts">\nfunction inVue(a: number) {}\n</script>',
      'd.svelte': '<script>\nconst inSvelte = () => {};\n</script>',
      'e.astro': '---\nfunction onServer() {}\n---\n<script>\nconst inAstro = (): void => {};\n</script>',
    }).map(({ name, file, line }) => `${name} ${file}:${line}`),
  ).toEqual(['inTs a.ts:2', 'InJsx b.jsx:1', 'inVue c.vue:3', 'inSvelte d.svelte:2', 'inAstro e.astro:5']);
});

test('the table leaves vendor code out unless asked, and takes a search word', () => {
  const site = folderWith({
    'app.js': 'const save = debounce(send), load = () => {};',
    'vendor/lib.js': 'function saveAll() {}',
  });
  const printed = (...args) => sitehooks(['list', site, ...args]).stdout.match(/^\w+(?= +\S+:\d)/gm);
  expect(printed()).toEqual(['save', 'load']);
  expect(printed('SAVE')).toEqual(['save']);
  expect(printed('save', '--vendor')).toEqual(['save', 'saveAll']);
  expect(JSON.parse(sitehooks(['list', site, '--json']).stdout).functions).toHaveLength(3);
});

test('two inline modules that both define e get names that check can tell apart', () => {
  const page =
    '<!doctype html><script type="module">const e = () => 1;</script>\n<script type="module">const e = () => 2;</script>';
  const names = namesIn({ 'index.html': page });
  const hooks = names.map((name) => `hooks.addAction('${name}', f);`).join('');
  const { stdout } = sitehooks(['check', folderWith({ 'index.html': page, 'hooks/pre-hooks.js': hooks }), '--json']);
  expect(JSON.parse(stdout).hooks.map(({ definedAt }) => definedAt)).toEqual([['index.html:1'], ['index.html:2']]);
});

const LISTENERS = [
  `document.getElementById('save').addEventListener('click', () => {});`,
  `form.addEventListener('submit', function () { check(); });`,
  `form.addEventListener('submit', function () { send(); });`,
  `$('.menu').on('click.menu', 'a.item', function () {});`,
  `$('#find').addClass('on').keyup(function () {});`,
];

test('a listener is named after what it listens to, wherever it stands and however it is laid out', () => {
  const names = namesIn({ 'app.js': `function init() { ${LISTENERS.join(' ')} }` });
  expect(names).toEqual([
    'init',
    'init.click@#save',
    'init.submit@form > check',
    'init.submit@form > send',
    'init.click@a.item',
    'init.keyup@#find',
  ]);
  const moved = LISTENERS.toReversed().join('\r\n\r\n').replaceAll("'", '"').replaceAll(', ', ',\r\n  ');
  expect(namesIn({ 'app.js': `\nfunction init() {\n${moved}\n}` }).sort()).toEqual(names.sort());
  expect(namesIn({ 'App.jsx': 'const App = () => <button onClick={() => {}}>Add</button>;' })).toContain(
    'App.onClick@button(Add)',
  );
});
