import { expect, test } from 'vitest';
import { scanScript } from '../scan/index.js';
import { planExposure } from './plan.js';

function plan(files, options = {}) {
  const scripts = Object.entries(files).map(([file, code]) => ({ files: [file], scan: scanScript(code) }));
  const planned = planExposure(scripts, options);
  const exposed = [...planned.exposed.values()].flatMap((definitions) =>
    [...definitions].map(([{ name }, names]) => `${name} as ${[...names]}`),
  );
  return { ...planned, exposed };
}

const on = (name) => `hooks.addAction(${name}, () => {});`;

test.each([
  `hooks.addAction('save', f)`,
  'window.hooks?.addActionEX(save, f)',
  'hooks.addFilter(`save`, f)',
  `hooks['addAround']('window.save', f)`,
  `hooks.addErrorAction('save', f)`,
  `hooks.gtm.track('save', 'saved')`,
  `hooks.newrelic.log('save')`,
  `hooks.newrelic.track('save', 'saved')`,
  'hooks.newrelic.errors(save)',
  `hooks.deprecate('old', 'save')`,
  `hooks.use({ name: 'p', setup(p) { p.addAction('save', f) } })`,
  `hooks.plugin('p').addAction('save', f)`,
  `const h = hooks; h.gtm.track('save', 'a')`,
  `const { addAction: add } = window.hooks; add('save', f)`,
  `(function (h) { h.addAction('save', f) })(hooks)`,
  `(function (hooks) { hooks.addAction('save', f) })(window.hooks)`,
  `(({ hooks }) => hooks.addAction('save', f))(window)`,
  `const setUp = (hooks) => hooks.gtm.track('save', 'saved'); setUp(window.hooks)`,
  `import { hooks as h } from 'sitehooks'; h.addAction('save', f)`,
  `for (const name of ['save', 'missing']) hooks.addAction(name, f)`,
  `const names = ['save']; names.forEach((name) => hooks.addAction(name, f))`,
  `['save'].forEach(function (name) { hooks.addAction(name, f) })`,
])('exactly the named function is exposed by: %s', (code) => {
  const { exposed, judged } = plan({ 'app.js': 'const save = () => {}; const other = () => {};', 'hooks.js': code });
  expect(exposed).toEqual(['save as save']);
  expect(judged.filter(({ verdict }) => verdict.status === 'wrong')).toEqual([]);
});

test.each([
  `newrelic.log('text')`,
  `wp.hooks.addAction('init', 'me', f)`,
  `toolbar.addAction('undo')`,
  `// hooks.addAction('gone', f)`,
  `const hooks = createHooks(); hooks.addAction('x', f)`,
  `ready((hooks) => hooks.addAction('x', 'me', f))`,
  `function setUp({ hooks }) { hooks.addFilter('x', 'me', f) }`,
  `(function (hooks) { hooks.addAction('x', 'me', f) })(wp.hooks)`,
  `(function (hooks) { hooks.addAction('x', 'me', f) })(createHooks())`,
  `function setUp() { let hooks; hooks = wp.hooks; hooks.addAction('x', 'me', f) }`,
  `for (const hooks of all) hooks.addAction('x', 'me', f)`,
  `function Editor() { var self; self = this; self.hooks.addAction('x', f) }`,
])('this is no hook of ours: %s', (code) => expect(plan({ 'app.js': code }).judged).toEqual([]));

test.each([
  `(function (hooks) { hooks.addAction('gone', f) })(window.hooks)`,
  `import { hooks } from 'sitehooks'; hooks.addAction('gone', f)`,
  `function setUp() { const { hooks } = window; hooks.addAction('gone', f) }`,
  `var hooks; hooks.addAction('gone', f)`,
])('this is ours, and is judged: %s', (code) => expect(plan({ 'app.js': code }).judged).toHaveLength(1));

test.each([
  ['', `'fetch'`, 'ok', /built-in/],
  [
    '(function () { function Cart() {} Cart.prototype.add = function () {}; window.app = {}; window.app.Cart = Cart })()',
    `'app.Cart.prototype.add'`,
    'ok',
    /at run time/,
  ],
  ['(function ($) { $.fn.glow = function () {} })(jQuery)', `'jQuery.fn.glow'`, 'ok', /at run time/],
  ['const save = () => {}; const App = { save }', `'App.save'`, 'ok', /build step/],
  ['class Cart { onClick = () => {} }', `'Cart.onClick'`, 'ok', /class field/],
  [`const f = hooks.expose('custom', () => {})`, `'custom'`, 'ok', /site itself/],
  [`hooks.doAction('cart:updated')`, `'cart:updated'`, 'ok', /event/],
  ['window.f = () => {}; window.f = () => {}', `'f'`, 'ok', /run time/],
  ['', `'cart:updated'`, 'unverified', /event/],
  ['', `'add' + kind`, 'unverified', /computed/],
  ['', `[cart, 'add']`, 'unverified', /member/],
  ['window.api = createApi()', `'api.send'`, 'unverified', /run time/],
  [
    '(function (root) { root.Lib = make() })(typeof self === "object" ? self : this)',
    `'Lib.run'`,
    'unverified',
    /run time/,
  ],
  ['for (const key in all) window[key] = all[key]', `'anything'`, 'unverified', /run time/],
  [
    'var App = (function () { function init() {} return { init: function () { init() } } })()',
    `'App.init'`,
    'unverified',
    /by its path/,
  ],
  ['const addNote = () => {}', `'addNot'`, 'wrong', /Did you mean "addNote"/],
  ['const addNote = () => {}', 'addnote', 'wrong', /Did you mean "addNote"/],
  ['class Cart { add() {} }', `'Cart.add'`, 'wrong', /Did you mean "Cart.prototype.add"/],
  ['var App = { create() {} }', `'App.craete'`, 'wrong', /Did you mean "App.create"/],
  ['', `'nowhere'`, 'wrong', /not defined/],
  ['class Cart { #total() {} }', `'Cart.prototype.#total'`, 'ok', /build step/],
  ['class Cart { #total() {} }', `'#total'`, 'ok', /build step/],
  ['const App = { get size() {} }', `'app.js#get App.size'`, 'ok', /getter/],
  ['const App = { get size() {} }', `'set App.size'`, 'wrong', /Did you mean "get App.size"/],
  ['function f() { return arguments.callee }', `'f'`, 'wrong', /callee.*Hook its caller/],
  ['function f() { this.base(arguments) } const base = (args) => args.callee.up', `'f'`, 'wrong', /callee/],
  ['function f() { test(arguments) } const test = (value) => !!value.callee', `'f'`, 'ok', /run time/],
  [`const f = ($scope) => {}; angular.module('a')`, `'f'`, 'wrong', /AngularJS/],
  ['const App = { get size() {} }', `'App.size'`, 'wrong', /getter/],
  ['const cart = new Cart()', `'cart.add'`, 'wrong', /\[cart, 'add'\]/],
  ['function outer() { function inner() {} }', 'inner', 'wrong', /Hook it by name/],
  [
    'function a() { function draw() {} } function b() { function draw() {} }',
    `'draw'`,
    'wrong',
    /a\.draw \(app\.js:1\), b\.draw/,
  ],
  ['{ const draw = () => {} } { const draw = () => {} }', `'draw'`, 'wrong', /app\.js#draw~1.*app\.js#draw~2/],
  ['{ const draw = () => {} } { const draw = () => {} }', `'app.js#draw~2'`, 'ok', /build step/],
])('given "%s", a hook on %s is %s', (code, target, status, message) => {
  expect(plan({ 'app.js': code, 'hooks.js': on(target) }).judged.at(-1).verdict).toMatchObject({
    status,
    message: expect.stringMatching(message),
  });
});

test("beside a vendor's script, an unknown name cannot be verified, but a near miss is still wrong", () => {
  const { judged } = plan(
    {
      'app.js': 'const addNote = () => {}, tag = () => {}',
      'hooks.js': on(`'Intercom'`) + on(`'gtag'`) + on(`'addNotes'`),
    },
    { hasUnreadScripts: true },
  );
  expect(judged.map(({ verdict }) => verdict.status)).toEqual(['unverified', 'unverified', 'wrong']);
});

test('a reference is resolved in its own scope, and an import in its own file', () => {
  const { exposed } = plan({
    'a.js': 'export const draw = () => {}',
    'b.js': 'export const draw = () => {}',
    'main.js': `import { draw as paint } from './b.js'; ${on('paint')} function one() { const step = () => {}; ${on('step')} } function two() { const step = () => {} }`,
  });
  expect(exposed).toEqual(['draw as b.js#draw', 'one.step as one.step']);
});

test('a component inside memo cannot be given as itself', () => {
  const { judged } = plan({ 'a.js': `export const Price = memo(() => null); ${on('Price')}` });
  expect(judged[0].verdict).toMatchObject({ status: 'wrong', message: expect.stringContaining(`addAction('Price'`) });
});

test('every listed name finds its own function and no other', () => {
  const code =
    'function draw() { function draw() {} function open() {} } { const x = () => {} } { const x = () => {} } make({ "a:b"() {}, "a.b"() {}, open() {} })';
  const { catalogue } = plan({ 'a.js': code, 'b.js': `(() => { ${code} })()` });
  for (const candidate of catalogue.all())
    expect(catalogue.find(catalogue.nameOf(candidate)).found, catalogue.nameOf(candidate)).toEqual([candidate]);
});

test.each([
  ['Cart.*', ['Cart.prototype.add as Cart.prototype.add']],
  ['inner', ['outer.inner as outer.inner,inner']],
  ['Cart', ['Cart as Cart']],
  ['lib/**', ['other as other']],
  ['app.js#out*', ['outer as outer', 'outer.inner as outer.inner']],
])('--expose %s', (glob, expected) => {
  expect(
    plan(
      {
        'app.js': 'class Cart { add() {} } function outer() { const inner = () => {} }',
        'lib/b.js': 'const other = () => {}',
      },
      { expose: [glob] },
    ).exposed,
  ).toEqual(expected);
});
