import { readFileSync } from 'node:fs';
import { createContext, runInContext } from 'node:vm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { takeApart, withInsertions } from './insertions.js';
import { insertionsOf, planExposure } from './match/plan.js';
import { scanScript } from './scan/index.js';

const PARAMETERS = ['a', 'a = note("default")', '{ a } = { a: 3 }', '{ a }', 'b, [a] = [4], ...rest', 'a, c = () => a'];
const STATEMENTS = [
  ...['note(a)', 'note([...arguments], this?.tag)', 'var a; note(a)', 'note(inner()); function inner() { return 5 }'],
  ...['PAUSE 1', 'PAUSE Promise.resolve(2)', 'PAUSE later(3)', 'PAUSE lazy(4)', 'later(1).then(() => note("aside"))'],
  ...['return', 'return a', 'return later(2)', 'return lazy(lazy(6))', 'return rejected', 'throw "thrown"'],
  ...['return{ __proto__: { n: 1 }, m() { return super.n } }.m()', 'if (a) return\nelse return(7)', 'return 1, 2'],
  ...[
    'try { return 8 } finally { PAUSE 0 }',
    'try { return 9 } finally { return }',
    'x: try { return 1 } finally { break x }',
  ],
  'return { get then() { throw "getter" } }',
];
const PAUSES = { function: 'void', 'async function': 'await', 'function*': 'yield', 'async function*': 'yield' };

/** Calls `f`, and notes in which turn each thing happens. */
const DRIVER = `
  const note = (...values) => { out.push(turn + ' ' + JSON.stringify(values)) };
  const later = async (turns) => { while (turns--) await 0 };
  const lazy = (value) => ({ then(resolve) { note('started'); resolve(value) } });
  const rejected = Promise.reject('no');
  rejected.catch(() => {});
  let turn = 0;
  const clock = (async () => { for (; turn < 40; turn++) await 0 })();
  (async () => {
    note(f.name, f.length, f.constructor.name, 'prototype' in f);
    const result = f.call({ tag: 1 }, ...given);
    note('called');
    if (!result?.next) return note(await result);
    for (let step; !step?.done; ) note((step = await result.next('sent')));
  })().catch((error) => note('failed', error.name ?? error));
  return clock;`;

const RUNTIME = `var document = { readyState: 'loading', addEventListener() {} }, addEventListener = () => {}, MutationObserver = class { observe() {} };
  ${readFileSync('dist/bootstrap.js', 'utf8')}
  var calls = 0; hooks.addAction('vm#f', () => { calls++; });
  { const { expose } = hooks; hooks.expose = (name, fn, role) => expose('vm#' + name, fn, role); }`;

const [bare, hooked] = [createContext({ console }), createContext({ console, performance })];
runInContext(RUNTIME, hooked);

/** The driver comes ahead of the module's statements, as the other module of a cycle does. */
async function run(module, given, context) {
  const out = [];
  const code = `(function (out, given) { 'use strict'; ${DRIVER} ${module.replace('export ', '')} })`;
  await runInContext(code, context)(out, given);
  return out;
}

test('a function that is called before its module has run does the same, in the same turns, and runs its hooks', async () => {
  const declaration = fc.record({
    kind: fc.constantFrom('async function', ...Object.keys(PAUSES)),
    parameters: fc.constantFrom(...PARAMETERS),
    statements: fc.array(fc.constantFrom(...STATEMENTS), { maxLength: 3 }),
    end: fc.constantFrom(';', '\n'),
    given: fc.constantFrom([], [1], [{ a: 2 }, [2]]),
  });
  await fc.assert(
    fc.asyncProperty(declaration, async ({ kind, parameters, statements, end, given }) => {
      const lines = [...new Set(statements)].join(end).replaceAll('PAUSE', PAUSES[kind]);
      const source = `export ${kind} f(${parameters}){${lines}}`;
      const script = { files: ['app.js'], scan: scanScript(source) };
      const plan = planExposure([script], { expose: ['*'], hasUnseenImports: true });
      const rewritten = withInsertions(source, insertionsOf(script, plan)).toString();
      // Such an async generator is the one that takes a turn more for each step.
      const isExact = !(kind === 'async function*' && parameters.includes('=>'));
      const outputOf = async (code, context) =>
        (await run(code, given, context)).map((line) => (isExact ? line : line.replace(/\d+/, '')));
      fc.pre(isExact || !lines.includes('aside'));

      const expected = await outputOf(source, bare);
      hooked.calls = 0;
      expect(await outputOf(rewritten, bare)).toEqual(expected);
      expect(await outputOf(rewritten, hooked)).toEqual(expected);
      expect(hooked.calls).toBe(expected.some((line) => line.includes('called')) ? 1 : 0);
      expect(takeApart(rewritten).source).toBe(source);
      expect(rewritten.split('\n')).toHaveLength(source.split('\n').length);
    }),
    { seed: 21, numRuns: 400 },
  );
});

const planOf = (files) => {
  const scripts = Object.entries(files).map(([file, code]) => ({ files: [file], scan: scanScript(code) }));
  const plan = planExposure(scripts, { expose: ['f'] });
  return { plan, isInside: JSON.stringify(insertionsOf(scripts[0], plan)).includes('apply') };
};
const F = 'export function f() {}';

test.each([
  [false, { 'a.js': F, 'b.js': `import './a.js'; import('./c.js')`, 'c.js': `import './b.js'` }],
  [false, { 'a.js': `import 'lit'; function f() {}` }],
  [false, { 'a.js': `import 'lit'; export function f() { onmessage = () => {} }` }],
  [true, { 'a.js': F, 'b.js': `import './c.js'; export * from './a.js'`, 'c.js': `import '/b.js?v=1'` }],
  [true, { 'a.js': `import 'alias'; ${F}` }],
  [true, { 'a.js': `import './unread.js'; ${F}` }],
])('a function is hooked from the inside only where it may be reached early: %s, %j', (isInside, files) =>
  expect(planOf(files).isInside).toBe(isInside),
);

test('an async function that no shell can hold is left alone in a cycle, with the reason', () => {
  const { plan } = planOf({ 'a.js': `import './a.js'; export async function f() { var g; function g() {} }` });
  expect(plan.leftAlone.map(({ reason }) => reason)).toEqual([expect.stringContaining('name twice')]);
});
