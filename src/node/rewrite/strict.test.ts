import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { toStrict } from './strict.js';

/** What the script leaves on the window, with a function as its name. */
const outcome = (code) =>
  runInNewContext(
    `${code}\n;JSON.stringify(Object.entries(globalThis).sort(), (_, value) => (typeof value === 'function' ? value.name : value))`,
    { present: [1] },
  );

test.each([
  'var a = 1, b, { c, d: [e] } = { c: 2, d: [3] }',
  'var present = present || []; present.push(2)',
  'seen = early(); function early() { return 1 } function early() { return 2 }',
  'function count(n) { return n ? count(n - 1) : 0 } var first = count; count = () => 7; seen = first(1)',
  'for (var i = 0; i < 2; i++) ; for (var k in { x: 1 }) ; for (var [v] of [[4]]) ; for (j of [5]) ;',
  'if (present) var a = 1; else var b = 2\n{ let c = 3; var d = c }',
  'var a\n(function () { b = 1 })()',
  'var a = () => {}\n[b] = [1]',
  'function one() { var i = 1 } function two() { i = 2 } one(); two(); ({ x, y = 3 } = { x: 1 })',
  'const a = 1; let b; class C { static d = a } seen = [a, b, C.d, C.name]',
  'this.a = 1; (function () { var b = 2\nthis.b = b; c = new this.Array(2).length; (() => { this.d = 3 })() })()',
  'seen = [(function () { "use strict"; return typeof this })(), new (class { m() { return typeof this } })().m.call()]',
  '"use strict"; var seen = (function () { return typeof this })()',
  '#!node\n<!-- old\nvar a = 1 /* one\n*/ var b = /* two */ 2 // three',
  'if (present) { function inner() { return 1 } var seen = inner() } globalThis.inner = 0',
])('%s means the same in strict code', (script) => {
  const { code, globals, lexicals } = toStrict(script);
  const made = `for (const name of ${JSON.stringify(globals)}) globalThis[name] ??= undefined;`;
  const declared = lexicals.map((name) => `let ${name};`).join('');
  expect(outcome(`"use strict";${made}{${declared}(${code}).call(globalThis, () => {})}`)).toBe(outcome(script));
});

test.each([
  ['with (Math) a = PI', /strict code/],
  ['a = 010', /strict code/],
  ['var package = 1', /strict code/],
  ['(function () { arguments.callee })', /arguments\.callee/],
  ['if (a) { function f() {} } f()', /function f outside/],
  ['eval("var a")', /eval/],
  ['import("./a.js")', /import\(\)/],
  ['export {}', /does not parse/],
])('%s is left as it is', (script, why) => expect(toStrict(script).obstacle).toMatch(why));

test('each statement tells its line', () => {
  const lines = [];
  runInNewContext(`(${toStrict('/* a\r\nb */ 1; // c\nfunction f() {}\n\n2').code})`)((line) => lines.push(line));
  expect(lines).toEqual([2, 5]);
});
