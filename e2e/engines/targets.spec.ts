import { clickWhenLoaded, runCases } from '../support/cases.js';
import { inline, tags } from '../support/pages.js';

const hook = (...names: string[]) =>
  `for (const name of ${JSON.stringify(names)}) hooks.addAction(name, (called) => log(called));`;

/** Sixty declarations, each called from the next script, across nesting, long stretches and scripts that add nodes. */
const STRETCHES = [
  '',
  '<div><div>',
  '</div>',
  '<p>text</p>'.repeat(3000),
  '<table><tr><td>',
  '</table>',
  '<template><b></b></template>',
  '</div></div><ul><li>',
];
const ADDITIONS = [
  '',
  'document.documentElement.append(document.createElement("i"));',
  'document.body?.append(document.createElement("i"));',
];
const declarations = Array.from(
  { length: 60 },
  (_, n) =>
    `${STRETCHES[(n * n + (n >> 2)) % 8]}<script>${n ? `f${n - 1}();` : ''} function f${n}() {} ${ADDITIONS[n % 3]}</script>`,
);

runCases(['bootstrap'], {
  'a declaration is wrapped before the next script, wherever in the page that is': {
    js: `let runs = 0; for (let n = 0; n < 60; n++) hooks.addAction('f' + n, () => runs++);`,
    html: declarations.join('') + inline('f59(); log(runs);'),
    logs: ['60'],
  },
  'an assignment is seen by the very next line, and so is a second one': {
    js: [
      hook('one', 'two', 'window.three'),
      `window.one = () => {}; one(); var two = () => {}; two(); two = () => {}; two(); three = () => {}; three();`,
    ],
    logs: ['one', 'two', 'two', 'three'],
  },
  'a declaration is wrapped before the next script: inline, fetched, deferred or added': {
    js: [hook('a', 'b', 'c', 'd'), 'function a() {}', 'a();'],
    html: `<div><p>${tags('b')}</p>${inline('b();')}</div><script defer src="/c.js"></script><script defer src="/use-c.js"></script>`,
    files: {
      '/b.js': 'function b() {}',
      '/c.js': 'function c() {}',
      '/d.js': 'function d() {}',
      '/use-c.js': `c(); document.head.append(Object.assign(document.createElement('script'), { src: '/d.js', onload: () => d() }));`,
    },
    logs: ['a', 'b', 'c', 'd'],
  },
  'a declared function that is assigned again is found by the next click': {
    js: [hook('save'), `function save() {} addEventListener('load', () => { save = () => log('new'); });`],
    html: '<button onclick="save()">save</button>',
    act: clickWhenLoaded(),
    logs: ['new', 'save'],
  },
  'a path follows its parents as they appear and are replaced': {
    js: [
      hook('shop.cart.add'),
      `log(typeof shop, Object.keys(window).includes('shop')); window.shop = {}; log(JSON.stringify(shop));
      shop.cart = { add() {} }; shop.cart.add(); window.shop = { cart: { add() {} } }; shop.cart.add(); log(Object.keys(shop), Object.keys(shop.cart));`,
    ],
    logs: ['undefined false', '{}', 'shop.cart.add', 'shop.cart.add', 'cart add'],
  },
  'a handle has its fn as soon as the function is there': {
    js: [
      `const handles = ['Cart.prototype.add', 'assigned', 'declared'].map((name) => hooks.addAction(name, () => {})); const show = () => log(handles.map(({ fn }) => typeof fn)); show();`,
      'function Cart() {} Cart.prototype.add = () => {}; window.assigned = () => {}; function declared() {}',
      'show();',
    ],
    logs: ['undefined,undefined,undefined', 'function,function,function'],
  },
  "an heir's assignment stays on the heir": {
    js: `window.Cart = function () { this.add = this.add.bind(this); }; Cart.prototype.add = () => 'base'; ${hook('Cart.prototype.add')}
      const gift = Object.create(Cart.prototype); gift.add = () => 'gift'; log(gift.add()); log(new Cart().add());
      Object.freeze(Object.create(Cart.prototype)).add = () => 'frozen'; log(Cart.prototype.add());`,
    logs: ['gift', 'Cart.prototype.add', 'base', 'Cart.prototype.add', 'base'],
  },
  'a parent that is given later shows through a waiting accessor': {
    js: `window.child = {}; ${hook('child.greet')} Object.setPrototypeOf(child, { greet: () => 'hello' }); log(child.greet());`,
    logs: ['child.greet', 'hello'],
  },
  "the site's own getter and setter go on working, below ours and above": {
    js: [
      `let held = () => 1; window.app = { get run() { return held; }, set run(fn) { log('set'); held = fn; } }; ${hook('app.run')}
      app.run = () => 2; log(app.run());
      const ours = Object.getOwnPropertyDescriptor(app, 'run');
      Object.defineProperty(app, 'run', { configurable: true, get() { return ours.get.call(this); }, set(fn) { ours.set.call(this, fn); } });`,
      'log(app.run());',
    ],
    logs: ['set', 'app.run', '2', 'app.run', '2'],
  },
  'an element with the id of a target, or of hooks, still shows': {
    before: '<h2 id="hooks"></h2><form id="search"></form>',
    js: `${hook('search')} log(search.localName); window.search = () => {}; search();`,
    logs: ['form', 'search'],
  },
  'a pair hooks one object, under a string or a symbol': {
    js: `class Cart { add() {} [Symbol.iterator]() {} } const mine = new Cart(), other = new Cart();
      const { remove } = hooks.addAction([mine, 'add'], function (name) { log(name, this === mine); }); hooks.addAction([mine, Symbol.iterator], say('symbol'));
      other.add(); mine.add(); mine[Symbol.iterator](); remove(); log(Object.getOwnPropertyNames(mine).length);`,
    logs: ['add true', 'symbol', '0'],
  },
  'name, function and pair share one order on a global': {
    js: `window.f = () => {}; const raw = f; hooks.addActionEX(f, say('3'), 3); hooks.addAction('f', say('1'), 1);
      hooks.addAction([window, 'f'], say('2'), 2); hooks.addActionEX(raw, say('0')); f();`,
    logs: ['0', '1', '2', '3'],
  },
  'a function that no global holds runs hooks through the handle, with one warning': {
    js: `const local = () => 5; const { fn } = hooks.addActionEX(local, (name, result) => log(name, result)); hooks.addActionEX(local, say('second')); local(); fn();`,
    logs: ['local 5', 'second'],
    reports: [/"local" is no global.*sitehooks build/],
  },
  'an exposed function is hooked by name or as itself, and fires once if it is global too': {
    js: `${hook('save')} const save = hooks.expose('save', () => {}); hooks.addActionEX(save, say('by object')); save(); window.save = save; window.save();`,
    logs: ['save', 'by object', 'save', 'by object'],
  },
  'closures under one name each fire, even when one calls another': {
    js: `${hook('step')} const make = (next) => hooks.expose('step', () => next?.()); make(make())();`,
    logs: ['step', 'step'],
  },
  'two names for one declaration wrap it once each': {
    js: [`function f() {} ${hook('f', 'self.f')} window.first = f;`, '', 'log(f === first); f();'],
    logs: ['true', 'f', 'self.f'],
  },
  'patches above us run once each: nested, retrying and recursive': {
    js: `window.f = (n) => { log('body', n); if (n) f(n - 1); }; hooks.addAction('f', (name, result, [n]) => log('hook', n));
      for (const patch of ['inner', 'outer']) { const below = f; window.f = (n) => { log(patch); return below(n); }; } f(1);
      window.g = () => {}; ${hook('g')} const once = g; window.g = () => { once(); once(); }; g(); once();`,
    logs: ['outer', 'inner', 'body 1', 'outer', 'inner', 'body 0', 'hook 0', 'hook 1', 'g', 'g'],
  },
  'an async patch that calls us later runs the hooks once a call': {
    js: `window.get = async (n) => n; hooks.addAction('get', (name, result, [n]) => log('hook', n));
      const below = get; window.get = async (n) => { await tick(); return below(n); }; Promise.all([get(1), get(2)]).then(log);`,
    logs: ['hook 1', 'hook 2', '1,2'],
  },
  'a patch on the prototype and one on the instance, in either order': {
    js: `const patch = (object, key, text) => { const below = object[key]; object[key] = function (...args) { log(text); return below.apply(this, args); }; };
      patch(History.prototype, 'pushState', 'early'); ${hook('history.pushState', 'history.replaceState')}
      patch(history, 'pushState', 'late'); history.pushState(0, '');
      patch(History.prototype, 'replaceState', 'prototype'); history.replaceState(0, '');`,
    logs: ['late', 'early', 'history.pushState', 'prototype', 'history.replaceState'],
  },
  'localStorage is hooked without storing anything, and sessionStorage is not': {
    js: `${hook('localStorage.setItem')} sessionStorage.setItem('a', 1); localStorage.setItem('b', 2); log(Object.keys(localStorage), localStorage instanceof Storage);`,
    logs: ['localStorage.setItem', 'b true'],
  },
  'built-ins that the core itself uses can be hooked': {
    js: `let runs = 0; const names = ['Array.prototype.sort', 'Array.prototype.push', 'Reflect.apply', 'Reflect.get', 'Object.keys', 'Map.prototype.get', 'WeakMap.prototype.get', 'Set.prototype.add', 'Function.prototype.call'];
      const handles = names.map((name) => hooks.addAction(name, () => { runs++; })); const sorted = [2, 1].sort(); sorted.push(Reflect.apply(Math.max, null, [3]));
      for (const { remove } of handles) remove(); log(sorted, runs > 2);`,
    logs: ['1,2,3 true'],
  },
  'removing the last hook puts the property back as it was': {
    js: [
      `function declared() {} window.app = { run() {} };`,
      `const state = () => [Object.getOwnPropertyDescriptor(window, 'app'), Object.getOwnPropertyDescriptor(app, 'run'), Object.getOwnPropertyDescriptor(window, 'declared')];
      const before = state(); const handles = ['app.run', 'declared', 'absent.run'].map((name) => hooks.addAction(name, say('never'))); const saved = app.run;
      for (const { remove } of handles) remove(); saved();
      log(state().map((now, at) => ['value', 'writable', 'enumerable', 'configurable'].every((key) => now[key] === before[at][key])), 'absent' in window);`,
    ],
    logs: ['true,true,true false'],
  },
  'removing leaves a patch that is on top': {
    js: `window.f = () => log('body'); const { remove } = hooks.addAction('f', say('never')); const below = f;
      const patch = () => { log('patch'); below(); }; window.f = patch; remove(); log(f === patch); f();`,
    logs: ['true', 'patch', 'body'],
  },
  'a frozen target is reported once, and Object.prototype is never touched': {
    js: [
      `window.ice = Object.freeze({ melt: () => 1 }); window.app = {}; const keys = Reflect.ownKeys(Object.prototype).join(), { valueOf } = Object.prototype;
      ${hook('ice.melt', 'Object.prototype.valueOf', 'app.__proto__.x')}`,
      `log(ice.melt(), keys === Reflect.ownKeys(Object.prototype).join(), valueOf === {}.valueOf);`,
    ],
    logs: ['1 true true'],
    reports: [/"ice.melt" is read-only/, /"Object.prototype.valueOf" is read-only/, /"app.__proto__.x" is read-only/],
  },
  "a site's globUtils keeps its members, whether it comes first or later": {
    before: inline('var globUtils = { first: 1 };'),
    js: [
      'log(Object.keys(globUtils)); globUtils = { later: 1 };',
      'log(Object.keys(globUtils), globUtils.bindArgsAtEnd === hooks.bindArgsAtEnd);',
    ],
    logs: ['first,bindArgsAtEnd', 'later,bindArgsAtEnd true'],
  },
  'a second bootstrap, and the module, adopt the first': {
    js: `window.first = hooks; window.f = () => {}; ${hook('f')}`,
    html: `${tags('bootstrap')}<script type="module">import { hooks } from '/index.js'; log(hooks === first); hooks.addFilter('f', () => 7); log(f());</script>`,
    logs: ['true', 'f', '7'],
  },
  'a strict CSP with Trusted Types is not violated': {
    load: ['bootstrap', 'addons', 'site'],
    headers: {
      'content-security-policy': "default-src 'self'; require-trusted-types-for 'script'; trusted-types 'none'",
    },
    files: {
      '/site.js': `addEventListener('securitypolicyviolation', (event) => /script|trusted/.test(event.effectiveDirective) && log('violation')); ${hook('f')} window.f = () => {}; f();`,
    },
    logs: ['f'],
  },
});
