import { runInNewContext } from 'node:vm';
import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import { recipeChooser } from './ahead-of-compiler.js';
import { insertionsFor } from './expose.js';
import { withInsertions } from './insertions.js';
import { exposedIn, planExposure } from './match/plan.js';
import { scanScript } from './scan/index.js';
import { scanBlock } from './scan/sources.js';

function rewritten(code: string, glob: string, isOxc = false) {
  const needsPlainSuper = isOxc ? ['parameter properties', 'fields'] : [];
  const script = { files: ['app.ts'], scan: scanBlock({ code, language: 'ts', isModule: true }) };
  const plan = planExposure([script], { expose: [glob], filesImported: () => [] });
  const choose = recipeChooser({ path: 'app.ts', code, isHot: false, needsPlainSuper }, plan);
  const exposures = Array.from(exposedIn(script, plan), ([definition, names]) => ({
    names,
    recipes: choose(definition, plan.recipesOf({ script, definition })),
  }));
  return { text: String(withInsertions(code, insertionsFor(exposures, 'globalThis'))), leftAlone: plan.leftAlone };
}

/** Every constructor's hook adds one to each argument. */
function run(text: string) {
  const expose = (_name, fn, role) => (role === 'new' ? (...args) => fn(...args.map((each) => each + 1)) : fn);
  const tsconfigRaw = { compilerOptions: { experimentalDecorators: true } };
  const { code } = transformSync(`const d = () => {}; ${text}`, { loader: 'ts', tsconfigRaw });
  return { ...runInNewContext(code, { hooks: { expose } }) };
}

const BASE = 'class Base { constructor(readonly base: number) {} }';

test.each([
  ['@d class A { constructor(readonly a: number, ...more: number[]) { this.b = more[0]; } }', false, { a: 2, b: 11 }],
  ['@d class A { constructor(a: number) { var a; this.a = a; this.b = arguments[1]; } }', false, { a: 2, b: 11 }],
  ['class A { constructor(@d private a = 5) {} }', false, { a: 2 }],
  [`${BASE} @d class A extends Base { constructor(readonly a: number) { super(a) } }`, false, { base: 2, a: 2 }],
  [`${BASE} @d class A extends Base { constructor(readonly a: number) { super(a)} }`, true, { base: 1, a: 2 }],
  [
    `${BASE} class A extends Base { b = 0; constructor(a) { super(f()); function f() { return 7; } } }`,
    true,
    { base: 7, b: 0 },
  ],
])("a hook's arguments reach the constructor of %s", (code, isOxc, expected) => {
  expect(run(`${rewritten(code, 'A', isOxc).text}; new A(1, 10)`)).toEqual(expected);
});

test.each([
  ['makes itself', 'static make() { return new A(1); }', 'A.make()', { a: 2 }],
  ['compares with itself', 'is() { return this.constructor === A; }', '({ is: new A(1).is() })', { is: true }],
  ['has private statics', 'static #n = 3; static n() { return this.#n; }', '({ n: A.n() })', { n: 3 }],
])('a class with parameter properties that %s stays the class that it was', (_what, member, use, expected) => {
  const { text } = rewritten(`class A { constructor(readonly a: number) {} ${member} }`, 'A');
  expect([text.includes('"made"'), run(`${text}; ${use}`)]).toEqual([false, expected]);
});

test('a decorated class that is the default export stays a declaration', () => {
  const { text } = rewritten('export default @d class A { add() {} }', '*');
  const tsconfigRaw = { compilerOptions: { experimentalDecorators: true } };
  expect(transformSync(text, { loader: 'ts', tsconfigRaw }).code).toContain('"A.prototype.add"');
});

test('a directive stays ahead of our text', () => {
  const { text } = rewritten(`'use client';\nexport function Price(): void {}`, '*');
  expect(text).toMatch(/^'use client';\n\/\*sitehooks/);
});

test('a decorated class whose signature could not stay is left alone, with the reason', () => {
  const code = '@d class A { constructor({ a }: Options) {} }';
  expect(rewritten(code, 'A')).toMatchObject({
    text: code,
    leftAlone: [{ reason: expect.stringContaining('destructured') }],
  });
});

test("no statement names a function that React Router may take out of the browser's copy", () => {
  const route = (from: string) => `import '${from}';\nexport function loader() { return 1; }`;
  const references = (from: string) => rewritten(route(from), '*').text.match(/(?<!")\bloader\b/g).length;
  expect([references('react-router'), references('other')]).toEqual([1, 3]);
});

test('a script that runs as it is may have decorators', () => {
  const { definitions } = scanScript('@sealed class Cart { @bound add() {} }');
  expect(definitions.map(({ name }) => name)).toEqual(['Cart', 'Cart.prototype.add']);
});

test("a site's own memo of a function that is no component is still hooked from the outside", () => {
  const { definitions } = scanScript('const total = memo(() => 1), Price = memo(() => 2);');
  expect(definitions.map(({ name, isOpaque }) => [name, isOpaque])).toEqual([
    ['total', true],
    ['Price', false],
  ]);
});
