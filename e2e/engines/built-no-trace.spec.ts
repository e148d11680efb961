// On a built site, a hook that only logs changes nothing that the site can see.
import { APP, digest, page, runBuiltCases } from '../support/built-cases.js';
import { until } from '../support/cases.js';
import { bundled, inline } from '../support/pages.js';

const MODULE = '<script type="module" src="app.js"></script>';
const SAVE = `const save = () => log('>'); save()`;

runBuiltCases({
  'a class is one object: to customElements, a Map, its instances and its static privates': {
    hooks: ['Card', 'Money', 'Store', 'Old'],
    app: `class Card extends HTMLElement {} customElements.define('my-card', Card); log('>', document.createElement('my-card') instanceof Card)
      window.Money = class { constructor(amount, unit = 'EUR')
        { this.count = arguments.length } }
      log('>', new Map([[Money, 'found']]).get(new Money(1).constructor), Money.length)
      class Store { static #one; static get() { return (Store.#one ??= new Store()) } } log('>', Store.get() === Store.get())
      function Old() { this.isNew = new.target === Old } const old = new Old(); log('>', old.constructor === Old, old.isNew)`,
    logs: ['Card', '> true', 'Money', '> found 1', 'Store', '> true', 'Old', '> true true'],
  },
  'a class that a closure puts on window is hooked where it is written': {
    hooks: ['ui.Card', 'ui.Card.prototype.draw'],
    app: `(() => { class Card extends HTMLElement { draw() {} } window.ui = {}; ui.Card = Card; customElements.define('my-card', Card) })()
      const card = new ui.Card(); card.draw(); log('>', card.constructor === ui.Card, 'value' in Object.getOwnPropertyDescriptor(window, 'ui'))`,
    logs: ['ui.Card', 'ui.Card.prototype.draw', '> true true'],
  },
  "a function expression's own name is the hooked function, unless a variable hides it": {
    hooks: ['poll', 'once', 'load'],
    app: `const poll = function again(n) { if (!n) return 1
        again(0)
        { const again = () => 'other'; log('>', again()) }
        return [2/again(0), { again }.again === poll, again.name] }
      log('>', poll(1))
      const once = function listener() { removeEventListener('ping', listener) }; addEventListener('ping', once); dispatchEvent(new Event('ping')); dispatchEvent(new Event('ping'))
      const load = async function retry(n) { return n && retry(n - 1) }; load(1)`,
    logs: ['poll', '> other', 'poll', 'poll', '> 2,true,again', 'once', 'load', 'load'],
  },
  'private methods of every kind': {
    hooks: ['Cart.prototype.#recount', 'Cart.#load', 'Cart.prototype.#steps', 'get Cart.prototype.#size'],
    app: `class Cart extends Array { #recount(by) { return this ? super.push(by) : 'unbound' } static async #load() { return 'loaded' } *#steps() { yield 1 } get #size() { return this.length }
        use() { log('>', this.#recount(2), [1].map(this.#recount), this.#recount === this.#recount, this.#recount.name, ...this.#steps(), this.#size); Cart.#load().then((text) => log('>', text)); Promise.resolve().then(() => log('> next')) } }
      new Cart().use()`,
    logs: [
      ...['Cart.prototype.#recount', 'Cart.prototype.#recount', 'Cart.prototype.#steps', 'get Cart.prototype.#size'],
      ...['> 1 unbound true #recount 1 1', 'Cart.#load', '> loaded', '> next'],
    ],
  },
  'getters and setters, of classes and of objects': {
    hooks: ['get Theme.prototype.mode', 'set Theme.prototype.mode', 'get App.size', 'set App.point'],
    app: `class Theme { #mode; get mode() { return this.#mode } set mode(mode) { this.#mode = mode } } const theme = new Theme(); theme.mode = 'dark'; log('>', theme.mode)
      var App = { __proto__: { size: 1 }, get size() { return super.size + 1 }, set point({ x } = { x: 7 }) { log('>', x) } }; App.point = undefined; log('>', App.size)`,
    logs: [
      'set Theme.prototype.mode',
      'get Theme.prototype.mode',
      '> dark',
      '> 7',
      'set App.point',
      'get App.size',
      '> 2',
    ],
  },
  'filters, around hooks and error actions work inside a function': {
    files: {
      'hooks/pre-hooks.js': `hooks.addAround('Cart', (next, [n]) => next([n, 'more'])); hooks.addAction('Cart', function (name, cart) { log(cart === this, cart.given) });
        hooks.addErrorAction('Cart', (name, error) => log(error.message)); hooks.addAround('set Cart.prototype.size', (next, [n]) => next([n * 2]));
        hooks.addFilter('get Cart.prototype.size', (size) => { log(size); return 2 }); hooks.addFilter('Cart.prototype.#total', (total) => { log(total); return total });`,
    },
    app: `class Cart extends Object { constructor(n) { super(); if (!n) throw new Error('empty'); this.given = [...arguments] } set size(n) { this.n = n } get size() { return this.n } #total() { return 9 } total() { return this.#total() } }
      const cart = new Cart(1); cart.size = 2; log('>', cart.size, cart.total()); try { new Cart() } catch { log('> caught') }`,
    logs: ['true 1,more', '4', '9', '> 2 9', 'empty', '> caught'],
  },
  'a declaration that a cycle of modules takes early is the hooked one': {
    hooks: ['draw'],
    app: `import { early } from './other.js'; export function draw() {} log('>', early === draw)`,
    files: { 'other.js': `import { draw } from './app.js'; export const early = draw; draw()` },
    body: MODULE,
    logs: ['draw', '> true'],
  },
  'no placeholder, accessor or change of order is left on the page': {
    hooks: ['shop.cart.add', 'Cart.prototype.add', 'local', 'chat', 'search', 'navigator.absentFeature'],
    app: `const kind = (object, key) => Object.keys(Object.getOwnPropertyDescriptor(object, key))[0]
      log('>', ['shop', 'local', 'search'].map((key) => key in window), 'chat' in window, 'absentFeature' in navigator)
      window.shop = { first: 1 }; shop.cart = {}; shop.cart.add = () => {}; shop.last = 1; shop.cart.add(); const local = () => {}
      window.Cart = class { add() {} }; window.search = ((fn) => fn)(() => {}); search()
      log('>', Object.keys(shop), kind(window, 'shop'), kind(shop.cart, 'add'), kind(Cart.prototype, 'add'), kind(window, 'search'))`,
    logs: ['> false,false,false false false', 'shop.cart.add', 'search', '> first,cart,last value value value value'],
  },
  'what unread code assigns to a rewritten name is found by the next script, and a patch runs the hooks once': {
    hooks: ['save', 'chat', 'Cart'],
    app: `window.save = () => {}; save(); 'chat' in window; window.Cart = class {}`,
    files: { 'unread.js': 'window.save = () => {}; window.chat = () => {}; window.Cart = class extends Cart {}' },
    body: `${APP}<script src="unread.js"></script>${inline('save(); chat(); new Cart()')}`,
    args: ['--ignore', 'unread.js'],
    logs: ['save', 'save', 'chat', 'Cart'],
  },
  'a built-in is wrapped before any script can copy it, whichever file hooks it': {
    files: { 'hooks/post-hooks.js': `hooks.addAction('btoa', log); hooks.addActionEX(JSON.parse, log);` },
    app: `const encode = btoa.bind(window), { parse } = JSON; addEventListener('load', () => log('>', encode('a'), parse('1')))`,
    logs: ['btoa YQ== a', 'JSON.parse 1 1', '> YQ== 1'],
  },
  'a function that is unsafe to wrap is not wrapped at run time either': {
    hooks: ['isSelf'],
    body: inline('function isSelf() { return arguments.callee === isSelf }', `log('>', isSelf())`),
    logs: ['> true'],
  },
  'nothing is refused for a name like $element, or for a .callee that cannot reach it': {
    hooks: ['isEmpty', 'gtag'],
    app: `const isEmpty = ($element) => !$element.length; isEmpty([]); const dataLayer = []; function gtag() { dataLayer.push(arguments) } gtag()
      const base = (args) => args.callee.base`,
    logs: ['isEmpty', 'gtag'],
  },
  'AngularJS still finds the parameters of a hooked function': {
    hooks: ['Main', 'Other'],
    app: `const angular = { module: () => ({ controller: (name, fn) => { log('>', /\\(([^)]*)/.exec(Function.prototype.toString.call(fn).replace(/\\/\\*.*?\\*\\//g, ''))[1].replace(' ', '')); new fn() } }) }
      function Main($scope, todos) {} var Other = function (todos) {}; angular.module('a').controller('Main', Main); angular.module('a').controller('Other', Other)`,
    logs: ['> $scope,todos', 'Main', '> todos', 'Other'],
  },
  'scripts that wait for consent, and those in a fragment, are read; plain text is not': {
    hooks: ['track', 'initPanel'],
    body: `<script type="text/plain" class="stats">function track() {} track()</script><script type="text/plain" id="sample">function track() {}</script>${APP}`,
    app: `document.body.append(Object.assign(document.createElement('script'), { text: document.querySelector('.stats').text })); log('>', sample.text)
      fetch('panel.html').then((response) => response.text()).then((html) => document.body.append(document.createRange().createContextualFragment(html)))`,
    files: { 'panel.html': inline('const initPanel = () => {}; initPanel()') },
    logs: ['track', '> function track() {}', 'initPanel'],
  },
  'text that looks like our marks stays': {
    hooks: ['show'],
    app: "const show = () => log('> /*sitehooks{*/a/*}*/', `/*sitehooks{*/b/*}*/`); show()",
    logs: ['> /*sitehooks{*/a/*}*/ /*sitehooks{*/b/*}*/', 'show'],
  },
  'no script meets a tag of ours': {
    hooks: ['look'],
    files: { 'hooks/init-hooks.js': 'window.first = 1', 'hooks/post-hooks.js': `log('post-hooks')` },
    body: `${inline(`window.look = () => log('>', document.querySelectorAll('*').length, [...document.scripts].pop().getAttribute('src')); look()`)}<script defer src="app.js"></script>`,
    app: 'look()',
    logs: ['> 6 null', 'look', '> 7 app.js', 'look', 'post-hooks'],
  },
  'React hydrates the whole document': {
    files: {
      'hooks/post-hooks.js': `log('post-hooks')`,
      'app.js':
        bundled(`import { createElement as h, useEffect } from 'react'; import { hydrateRoot } from 'react-dom/client';
        const Page = () => { useEffect(() => log('> hydrated'), []); return h('html', null, h('head', null, h('meta', { charSet: 'utf-8' }), h('script', { src: '/probe.js' })),
          h('body', null, h('script', { defer: true, src: 'app.js' }), h('p', null, 'text'))) };
        addEventListener('DOMContentLoaded', () => hydrateRoot(document, h(Page)))`),
    },
    body: '<script defer src="app.js"></script><p>text</p>',
    args: ['--ignore', 'app.js'],
    logs: ['post-hooks', '> hydrated'],
  },
  'running every script again doubles no hook': {
    hooks: ['save'],
    files: { 'hooks/init-hooks.js': `hooks.addAction('save', () => log('init'))` },
    app: `window.save ??= () => log('>'); window.again ??= async () => { const next = new DOMParser().parseFromString(await (await fetch('/')).text(), 'text/html')
        for (const { src, text } of [...next.scripts].filter(({ src }) => !src.includes('probe'))) await new Promise((onload) => { document.head.append(Object.assign(document.createElement('script'), src ? { src, onload } : { text })); if (!src) onload() })
        save() }`,
    act: async (driver) => {
      await until(driver, `document.readyState === 'complete'`);
      await driver.evaluate('void again()');
    },
    logs: ['>', 'init', 'save'],
  },
  'an integrity hash is renewed under a <base>': {
    hooks: ['save'],
    files: {
      'js/app.js': SAVE,
      'index.html': page(`<script src="app.js" integrity="${digest(SAVE)}"></script>`, '<base href="/js/">'),
    },
    logs: ['>', 'save'],
  },
  'a polyfill whose lists are not iterable sets off no error': {
    hooks: ['save'],
    app: `addEventListener('error', ({ message }) => log('>', message))
      const find = document.querySelectorAll.bind(document)
      document.querySelectorAll = (selector) => ({ ...find(selector), length: find(selector).length })
      ${SAVE}`,
    logs: ['>', 'save'],
  },
});
