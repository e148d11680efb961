// What the build promises of rewritten code, checked by running it.
import iconv from 'iconv-lite';
import { APP, digest, page, runBuiltCases } from '../support/built-cases.js';
import { expectOutput, test } from '../support/cases.js';
import { inline, PROBE } from '../support/pages.js';
import { buildSite, folderWith } from '../support/scratch.js';
import { filesIn } from '../support/serve.js';

runBuiltCases({
  'const, let, and a declaration called in its own script': {
    hooks: ['save', 'later', 'hoisted'],
    app: `hoisted()
      const save = (text) => log('>', text)
      let later
      later = function () {}
      function hoisted() {}
      save('x'); later(); window.hoisted()`,
    logs: ['hoisted', '> x', 'save', 'later', 'hoisted'],
  },
  'a handler that is set on what a call gives keeps this, and can still cancel its event': {
    hooks: ['onclick@#agree'],
    body: `<input type="checkbox" id="agree">${APP}`,
    app: `document.getElementById('agree').onclick = function () { log('>', this.id); return false }
      ;[agree][0].click(); log('>', agree.checked, agree.onclick.name === '')`,
    logs: ['> agree', 'onclick@#agree', '> false true'],
  },
  'nested and closure functions, by full name and by bare name': {
    hooks: ['outer.inner', 'unique', 'App.create'],
    app: `function outer(n) { return inner(); function inner() { return n } }
      ;(function () { const unique = () => {}; unique() })()
      var App = (function () { function create() {} return { create } })()
      log('>', outer(1), outer(2)); App.create()`,
    logs: ['unique', 'outer.inner', 'outer.inner', '> 1 2', 'App.create'],
  },
  'object methods keep this, super and arguments': {
    hooks: ['App.create', 'App.greet', 'App.deep.run', 'App.steps', 'App.odd-key'],
    app: `const App = { __proto__: { greet() { return 'base ' + this.who } }, who: 'app',
        create() { return this.who + arguments.length }, greet() { return super.greet() }, deep: { run: () => 1 }, *steps() { yield 2 }, 'odd-key'() {} }
      log('>', App.create(1, 2), App.greet(), App.deep.run(), ...App.steps(), Object.keys(App)); App['odd-key']()`,
    logs: [
      'App.create',
      'App.greet',
      'App.deep.run',
      'App.steps',
      '> app2 base app 1 2 who,create,greet,deep,steps,odd-key',
      'App.odd-key',
    ],
  },
  'class methods, statics and fields': {
    hooks: ['Cart.prototype.add', 'Cart.empty', 'Cart.prototype.onClick', 'Gift.prototype.add', 'Early.make', 'Cart'],
    app: `class Cart { #items = []
        onClick = () => { log('>', this.#items) }
        ['computed']() {}
        add(item) { return this.#items.push(item) }
        static empty() { return new this() } }
      const Gift = class extends Cart { add(item) { return super.add(item + '!') } }
      class Early { static made = Early.make(); static make() {} }
      const gift = new Gift(); gift.add('a'); gift.onClick(); Cart.empty(); log('>', Gift.name, Object.keys(Cart.prototype).length)`,
    logs: [
      'Early.make',
      'Cart',
      'Cart.prototype.add',
      'Gift.prototype.add',
      '> a!',
      'Cart.prototype.onClick',
      'Cart',
      'Cart.empty',
      '> Gift 0',
    ],
  },
  'names are inferred as before, and directives hold': {
    hooks: ['arrow', 'App.member', 'strict', 'strict.inner', 'named', 'bare.f'],
    app: `const arrow = (a, b) => {}, named = function own() {}, App = { member: async () => {} }, bare = {}
      bare.f = function () {}
      function strict() { 'use strict'
        function inner() { return this }
        return inner() }
      log('>', arrow.name, arrow.length, named.name, App.member.name, bare.f.name === '', strict(), arrow)`,
    logs: ['strict.inner', 'strict', '> arrow 2 own member true undefined (a, b) => {}'],
  },
  'code without semicolons ends its statements where it did': {
    hooks: ['a', 'b', 'c', 'd', 'e'],
    app: `let b, e
      const a = () => {}
      [1].forEach((n) => log('>', n))
      b = () => e = () => {}
      (function () { log('>', 2) })()
      const c = () => {}
      \`template\`.length
      for (let d = () => {}, n = 0; n < 1; n++) d()
      a(); b()(); c()`,
    logs: ['> 1', '> 2', 'd', 'a', 'b', 'e', 'c'],
  },
  'a debounced const, and code with its own variable called hooks': {
    hooks: ['search', 'run'],
    app: `const wrap = (fn) => fn; const search = wrap(() => {}); search()
      ;(function (hooks, globalThis) { function run() {} run() })(1, 2)`,
    logs: ['search', 'run'],
  },
  'a global or a built-in wins over a nested function, and a file tells two apart': {
    hooks: ['draw', 'btoa', 'other.js#render'],
    app: `window.draw = () => {}; (function () { function draw() {} function btoa() {} function render() {} draw(); btoa(); render() })(); log('>'); draw(); btoa('a')`,
    files: { 'other.js': `(function () { function render() {} render() })()` },
    body: `${APP}<script src="other.js"></script>`,
    logs: ['>', 'draw', 'btoa', 'other.js#render'],
  },
  'a patch over a rewritten global still fires once': {
    hooks: ['send'],
    app: `window.send = () => {}; const below = send; window.send = () => { log('>'); below() }; send()`,
    logs: ['>', 'send'],
  },
  'module exports stay live': {
    hooks: ['bump', 'arrow', 'swap', 'main', 'lib.js#default'],
    app: `import made, { bump, count, arrow, swap, reswap } from './lib.js'; import main from './main.js'
      bump(); log('>', count, made.name); arrow(); swap(); reswap(); log('>', swap()); made(); main()`,
    files: {
      'lib.js': `export let count = 0; export function bump() { count++ } export const arrow = () => {}
        export let swap = () => 1; export function reswap() { swap = () => 2 }
        export default () => {}`,
      'main.js': 'export default function main() {}',
    },
    body: '<script type="module" src="app.js"></script>',
    logs: ['bump', '> 1 default', 'arrow', 'swap', 'swap', '> 2', 'lib.js#default', 'main'],
  },
  'the output runs in a worker, as a file and as text': {
    hooks: ['double', 'triple'],
    app: `function job() { const triple = (n) => n * 3; postMessage(triple(2)) }
      new Worker('worker.js').onmessage = ({ data }) => { log('>', data)
        new Worker(URL.createObjectURL(new Blob(['(' + job + ')()']))).onmessage = ({ data }) => log('>', data) }`,
    files: { 'worker.js': 'const double = (n) => n * 2; postMessage(double(2))' },
    logs: ['> 4', '> 6'],
  },
  'code that inspects functions is left alone': {
    hooks: ['plain'],
    args: ['--expose', '*'],
    app: `const plain = () => {}; function who() { return who.caller.name } function asker() { return who() }
      const shown = (a) => a; const once = function self() { return self }; function Old() {}
      const base = { parent(args) { return args.callee === sub.run } }, sub = { run: function () { return base.parent(arguments) } }
      log('>', asker(), Function.prototype.toString.call(shown), once() === once, new Old().constructor === Old, sub.run()); plain()`,
    logs: ['> asker (a) => a true true true', 'plain'],
  },
  'a BOM, CRLF, windows-1252 and UTF-16': {
    hooks: ['bom', 'café', 'wide', 'inlined'],
    files: {
      'index.html': iconv.encode(
        page(
          `<SCRIPT>\r\nconst inlined = () => log('> €')\r\ninlined()</SCRIPT>${['bom', 'legacy', 'wide'].map((name) => `<script src="${name}.js"></script>`).join('')}`,
          '<META CHARSET="windows-1252">',
        ),
        'cp1252',
      ),
      'bom.js': "\ufeffconst bom = () => log('> é')\r\nbom()\r\n",
      'legacy.js': iconv.encode("function café() { log('> “ü”') }\r\ncafé()", 'cp1252'),
      'wide.js': iconv.encode("const wide = () => log('> 葉'); wide()", 'utf16le', { addBOM: true }),
    },
    logs: ['> €', 'inlined', '> é', 'bom', '> “ü”', 'café', '> 葉', 'wide'],
  },
  'integrity and a CSP of hashes go on allowing what they allowed, and no more': (() => {
    const [app, own] = ['const save = () => {}; save()', "const mine = () => log('>'); mine()"];
    const policy = `default-src 'none'; script-src '${digest(PROBE)}' '${digest(own, 'sha384')}' 'self'`;
    return {
      hooks: ['save', 'mine'],
      app,
      files: {
        'index.html': page(
          `<script src="app.js" integrity="${digest(app, 'sha512')}"></script>${inline(own, `log('> blocked')`)}`,
          `<meta http-equiv="Content-Security-Policy" content="${policy}"><meta charset="utf-8">`,
        ),
      },
      logs: ['save', '>', 'mine'],
    };
  })(),
  "a CSP with 'unsafe-inline' keeps it": {
    hooks: ['mine'],
    files: {
      'index.html': page(
        inline('const mine = () => {}; mine()', `log('>')`),
        `<meta http-equiv="content-security-policy" content="script-src 'self' 'unsafe-inline'"><meta charset="utf-8">`,
      ),
    },
    logs: ['mine', '>'],
  },
  'a CSP with a nonce and strict-dynamic lets our scripts in': {
    hooks: ['mine'],
    files: {
      'index.html': page(
        inline(`const mine = () => log('>'); mine()`),
        `<meta http-equiv="content-security-policy" content="script-src 'nonce-abc' 'strict-dynamic'"><meta charset="utf-8">`,
      ).replaceAll('<script', '<script nonce="abc"'),
    },
    logs: ['>', 'mine'],
  },
  'a script that does not parse harms no other': {
    hooks: ['save'],
    app: 'const save = () => {}; save()',
    files: { 'broken.js': 'const save = (' },
    logs: ['save'],
  },
});

for (const head of ['', '<base href="/elsewhere/">']) {
  test(`post-hooks.js runs after deferred scripts and modules, and names their functions ${head}`, async ({
    visit,
  }) => {
    const site = folderWith({
      'deep/index.html': `<title>t</title>${head}<script src="/probe.js"></script><script type="module">window.fromModule = () => {}</script><script defer src="/app.js"></script>`,
      'probe.js': PROBE,
      'app.js': `const remove = () => {}; const App = { save() {} }; addEventListener('load', () => { remove(); App.save(); fromModule() })`,
      'hooks/post-hooks.js': `const show = (name) => log(name, 'é'); hooks.addActionEX(remove, show); hooks.addActionEX(App.save, show); hooks.addActionEX(fromModule, show);`,
    });
    await expectOutput(await visit(filesIn(buildSite(site).out), '/deep/'), ['remove é', 'App.save é', 'fromModule é']);
  });
}

test('init-hooks.js stays text, whatever it holds', async ({ visit }) => {
  const site = folderWith({
    'index.html': page(inline('log(window.text)'), '<meta charset="windows-1252">'),
    'probe.js': PROBE,
    'hooks/init-hooks.js': `window.text = '<!--<script></SCRIPT> $& 葉 \\é'; // </script>`,
  });
  await expectOutput(await visit(filesIn(buildSite(site).out)), ['<!--<script></SCRIPT> $& 葉 é']);
});
