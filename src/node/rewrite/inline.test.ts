import { createContext, runInContext } from 'node:vm';
import fc from 'fast-check';
import { parse } from 'parse5';
import { expect, test } from 'vitest';
import { toInline } from './inline.js';

const ATOMS = [
  ...['a', 'é', '𝒳', '😀', '\u00a0', '\u2028', '\u2029', '\ufeff', '\0', '\x1b', '\x7f', '\f', '\ud800', '\r\n', '1'],
  ...['\\', '\\\\', '<', '</script>', '</ScRiPt ', '<!--', '<script>', '-->', '*', '$', 'ſ'],
];
const SPACES = ['\u00a0', '\u2003', '\u3000', '\ufeff', '\v', '\u2028', '\u2029', '\r', '/*\u2028*/', '/*é*/'];
const NAMES = ['é', '𝒳', 'a\u200cb', '\\u0061é', '日本'];
const FORMS = [
  ({ text }) => `out.push('${text}')`,
  ({ text }) => `out.push(\`${text}\${1}${text}\`)`,
  ({ text }) => `out.push(String.raw\`${text}\`)`,
  ({ text }) => `out.push(String.raw\`a\${'${text}'}\`)`,
  ({ text }) => `out.push(/[${text}]/g.source, /x${text}/u.test('x${text}'), /${text}x/iy.flags)`,
  ({ text }) => `if (out) /x${text}/.test('') || out.push(0)`,
  ({ text }) => `/*${text}*/`,
  ({ text }) => `//${text}`,
  ({ text }) => `<!--${text}`,
  ({ text }) => `out.push(String(() => '${text}'))`,
  ({ space }) => `out.push((() => { return${space}1 })())`,
  ({ space }) => `${space}out${space}.push(typeof${space}out)`,
  ({ name }) => `{ function ${name}() {} out.push(${name}.name, { ${name} }) }`,
  ({ name }) => `out.push(new class { #${name} = () => {}; name = this.#${name}.name })`,
  () => 'out.push(0</script>/.test("script>"))',
  () => '{ let n = 1; out.push(1<<!--n) }',
  () => 'out.push((function () { return !this })())',
];

const statement = fc
  .record({
    form: fc.constantFrom(...FORMS),
    text: fc.array(fc.constantFrom(...ATOMS), { maxLength: 3 }).map((atoms) => atoms.join('')),
    space: fc.constantFrom(...SPACES),
    name: fc.constantFrom(...NAMES),
  })
  .map((parts) => parts.form(parts));
const start = fc.constantFrom(
  '',
  '#!/bin/é </script>\n',
  '"use strict"\n',
  '\u00a0"use strict";',
  '"use\u00a0strict";',
);

const context = createContext();

function run(code) {
  const out = [];
  context.out = out;
  try {
    runInContext(code, context);
  } catch (error) {
    out.push(error.name);
  }
  return JSON.stringify(out);
}

/** What a browser runs, on a page that can hold nothing but ASCII. */
function asParsed(code) {
  const page = Buffer.from(`<script>${code}\n</script><p>`).toString('latin1');
  return parse(page).childNodes[0].childNodes[0].childNodes[0].childNodes[0].value;
}

test('an inlined script gives the results that its file does', () => {
  let mended = 0;
  fc.assert(
    fc.property(start, fc.array(statement, { minLength: 1, maxLength: 3 }), (first, statements) => {
      const text = first + statements.join('\n;');
      const { code, obstacle } = toInline(text);
      // Only a function's source shows which line ending a file has.
      const results = run(text.replace(/\r\n?/g, '\n'));
      if (obstacle) expect(`${text} ${results}`).toMatch(/String(\.raw|\()|SyntaxError/);
      else expect(run(asParsed(code))).toBe(results);
      mended += Number(!obstacle && code !== text);
    }),
    { seed: 7, numRuns: 600 },
  );
  expect(mended).toBeGreaterThan(250);
});

test.each([
  ['String.raw`é`', /tagged template/],
  ['tag`\\u </script>`', /tagged template/],
  ['import("./more.js")', /import\(\)/],
  ['document.currentScript.src', /currentScript/],
  ['if (ready)', /does not parse/],
  ['export {}', /does not parse/],
  ['function f() { "é" } f.toString()', /source of a function/],
  ['const app = { f() { "é" } }; "" + app.f', /source of a function/],
  ['const read = (fn) => Function.prototype.toString.call(fn); read(() => "é")', /source of a function/],
])('%s must stay a file', (text, reason) => expect(toInline(text).obstacle).toMatch(reason));

test('a function with escapes is inlined where only other values become text', () => {
  const text = 'const price = (n) => String(n) + " €"; hooks.addAction("buy", (name, n) => log(n.toString(), "é"))';
  expect(toInline(text).code).toContain('\\u20ac');
});
