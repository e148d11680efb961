import { transformSync } from 'esbuild';
import { minify_sync } from 'terser';
import { expect, test } from 'vitest';
import { scanScript } from '../scan/index.js';
import { planExposure } from './plan.js';
import { locationOf } from './verdict.js';

function verdictOn(name, files) {
  const scripts = Object.entries({ ...files, 'hooks.js': `hooks.addAction(${JSON.stringify(name)}, () => {})` }).map(
    ([file, code]) => ({ files: [file], scan: scanScript(code), readCode: () => code }),
  );
  const { status, message, toExpose = [] } = planExposure(scripts, {}).judged.at(-1).verdict;
  return { status, message, in: toExpose.map((each) => locationOf(each).replace(/:\d+/, '')).sort() };
}

const MINIFIERS = {
  terser: (code) => minify_sync(code).code,
  esbuild: (code) => transformSync(code, { minify: true }).code,
};

const APP = `const addTodo = (title) => { if (title) { document.title = \`New: \${title}\`; } };
(function () {
  const Cart = { add(item) { this.items.push(item); this.isOpen = true; } };
  const Wishes = { add(item) { this.wishes.push(item); } };
  function showTotal(amount) { document.querySelector('#total').textContent = amount * 100; }
  function start() {
    const button = document.querySelector('#pay');
    document.querySelector('#buy').addEventListener('click', (event) => { Cart.add(event.target.id); showTotal(2); });
    button.addEventListener('click', function (event) { event.preventDefault(); showTotal(0); Wishes.add(button.id); });
  }
  window.later = [start, start, showTotal, Cart, Wishes];
})();`;

test.each(
  Object.keys(MINIFIERS).flatMap((minifier) =>
    ['addTodo', 'Cart.add', 'showTotal', 'click@#buy', 'start.click@#buy', 'start.click@button'].map((name) => [
      name,
      minifier,
    ]),
  ),
)('%s is hooked in app.js and in what %s makes of it', (name, minifier) => {
  const files = { 'app.js': APP, 'app.min.js': MINIFIERS[minifier](APP) };
  expect(verdictOn(name, files)).toMatchObject({ status: 'ok', in: ['app.js', 'app.min.js'] });
});

test.each([
  ['src/js/app.js', 'dist/app.min.js', true],
  ['assets/unminified/app.js', 'assets/minified/app.min.js', true],
  ['js/app.js', 'slider/dist/app.min.js', false],
])('%s and %s are a pair: %s', (source, minified, isPair) => {
  const verdict = verdictOn('showTotal', { [source]: APP, [minified]: MINIFIERS.terser(APP) });
  expect(verdict).toMatchObject({ status: 'ok', in: isPair ? [minified, source] : [source] });
});

test('a name with its file covers that file minified, but no function gets one hook twice', () => {
  const files = { 'app.js': APP, 'app.min.js': MINIFIERS.terser(APP) };
  expect(verdictOn('app.js#addTodo', { ...files, 'other.js': APP }).in).toEqual(['app.js', 'app.min.js']);
  const second = { 'more.js': `hooks.addAction('app.min.js#addTodo', () => {})` };
  expect(verdictOn('app.js#addTodo', { ...files, ...second })).toMatchObject({ status: 'ok', in: ['app.js'] });
});

test('where the minifier has inlined it, its caller is not taken for it, and the hook is in doubt', () => {
  const code = `(() => { function save(text) { localStorage.setItem('note', text); }
    window.later = [function (text) { if (text) save(text); }]; })();`;
  expect(verdictOn('save', { 'app.js': code, 'app.min.js': MINIFIERS.terser(code) })).toMatchObject({
    status: 'unverified',
    message: expect.stringContaining('is not found in app.min.js'),
    in: ['app.js'],
  });
});

const bundle = (before, body) =>
  `(() => { ${before}; const open = (id) => console.log(id); window.kept = [open];
    document.querySelector('#menu').addEventListener('click', (event) => { ${body} }); })();`;
const OPENING = 'open(event.target.id); document.body.hidden = true;';

test('one listener in several bundles is one target, minified or not', () => {
  const files = {
    'home.js': MINIFIERS.esbuild(bundle('', OPENING)),
    'shop.js': MINIFIERS.esbuild(bundle('let a = [], b = [], c = []; window.all = () => [a, b, c, a, b, c]', OPENING)),
    'blog.js': bundle('window.other = 1', OPENING),
    'help.js': bundle('window.other = 2', `\n  /* same */ ${OPENING}\n`),
  };
  expect(verdictOn('click@#menu', files)).toMatchObject({ status: 'ok', in: Object.keys(files).sort() });
});

test.each([
  'open(event.target.id); document.body.hidden = false;',
  'open(event.target.name); document.body.hidden = true;',
  'alert(event.target.id); document.body.hidden = true;',
  'open(event.target.id * 2); document.body.hidden = true;',
  'if (event.target.id) open(event.target.id); document.body.hidden = true;',
])('a listener that does %s is another', (body) => {
  for (const [first, second] of [
    [String, String],
    [String, MINIFIERS.terser],
    [MINIFIERS.esbuild, MINIFIERS.esbuild],
  ]) {
    const files = { 'home.js': first(bundle('', OPENING)), 'shop.js': second(bundle('', body)) };
    expect(verdictOn('click@#menu', files).message).toContain('names more than one function');
  }
});

test.each([
  ['const save = () => a();', 'const save = () => b();'],
  ['const Cart = { save() { this.x(); } };', 'const Wishes = { save() { this.x(); } };'],
  ['const save = () => {};', 'const save = () => {}; // too'],
])('%s and %s are two functions', (one, other) =>
  expect(verdictOn('save', { 'a.js': one, 'b.js': other }).message).toContain('names more than one function'),
);
