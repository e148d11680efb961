import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { takeApart, withInsertions } from './insertions.js';
import { insertionsOf, planExposure } from './match/plan.js';
import { scanScript } from './scan/index.js';

/** Ways to write a function `f` with a body. Each gives its statements, and the expression that calls it. */
const FORMS = [
  (f, body) => [[`const ${f} = (a) => {${body}}`], f],
  (f, body) => [[`let ${f}`, `${f} = (a) => {${body}}`], f],
  (f, body) => [[`var ${f} = function (a) {${body}}`], f],
  (f, body) => [[`const ${f} = (function own(a) {${body}})`], f],
  (f, body) => [[`const make${f} = () => ${f} = (a) => {${body}}`, `var ${f}`], `make${f}()`],
  (f, body) => [[`function ${f}(a) {${body}}`], f],
  (f, body) => [[`out.push(typeof ${f}, ${f}.length)`, `function ${f}(a, b) {'use strict'\n${body}}`], f],
  (f, body) => [[`{ function ${f}(a) {${body}} var copy${f} = ${f} }`], `copy${f}`],
  (f, body) => [[`const ${f} = { tag: 1, run(a) {${body}}, get other() { return 2 } }`], `${f}.run`],
  (f, body) => [[`const ${f} = { __proto__: { n: 5 }, run(a) {out.push(super.n);${body}}, 0: () => {} }`], `${f}.run`],
  (f, body) => [[`const ${f} = {}`, `${f}.run = function (a) {${body}}`], `${f}.run`],
  (f, body) => [[`class ${f} { tag = 2; run(a) {${body}} }`], `new ${f}().run`],
  (f, body) => [[`class ${f} { run = (a) => {${body}}\n*other() {} }`], `new ${f}().run`],
  (f, body) => [[`const ${f} = class extends Array { static run(a) {out.push(super.name);${body}} }`], `${f}.run`],
  (f, body) => [[`const ${f} = (() => { const run = (a) => {${body}}\nreturn { run } })()`], `${f}.run`],
];
const PROBES = [
  '',
  'out.push(this?.tag)',
  'out.push(typeof this)',
  'out.push(a, typeof arguments)',
  'if (a > 2) throw new RangeError(a)',
];
/** Lines that would join the one above, if that ended differently. */
const FOLLOWERS = [
  '',
  '[1].map((n) => out.push(n))',
  '(function () { out.push(0) })()',
  '`t`.length',
  '+1',
  '/* note */ // more',
];

const { program } = fc.letrec((tie) => ({
  program: fc.array(
    fc.record({
      form: fc.nat(FORMS.length - 1),
      probe: fc.constantFrom(...PROBES),
      follower: fc.constantFrom(...FOLLOWERS),
      end: fc.constantFrom(';', '\n', '\r\n', ';\n'),
      argument: fc.nat(3),
      inner: fc.oneof({ maxDepth: 2, depthIdentifier: 'nesting' }, fc.constant([]), tie('program')),
    }),
    { minLength: 1, maxLength: 3 },
  ),
}));

const print = (functions, prefix) =>
  functions
    .map(({ form, probe, follower, end, argument, inner }, index) => {
      const [statements, callee] = FORMS[form](
        prefix + index,
        `${probe};${print(inner, `${prefix}${index}_`)};return a + 1`,
      );
      return `${[...statements, follower].join(end)}\n;try { out.push(${callee}.name, ${callee}(${argument})) } catch (error) { out.push(error.name) }`;
    })
    .join('\n');

function run(code, prelude = '') {
  const context = { out: [], calls: 0, console, performance };
  try {
    runInNewContext(`${prelude};`, context);
    runInNewContext(code, context);
  } catch (error) {
    context.out.push(`uncaught ${error.name}`);
  }
  return { out: JSON.stringify(context.out), calls: context.calls };
}

// The bootstrap sets its global only in a page, so it is given the least that passes for one.
// Names get a file, which keeps accessors off the global object: a vm context's does not behave as a page's does.
const RUNTIME = `var document = { readyState: 'loading', addEventListener() {} }, addEventListener = () => {}, MutationObserver = class { observe() {} };
  ${readFileSync('dist/bootstrap.js', 'utf8')}
  { const { expose } = hooks; hooks.expose = (name, fn, role) => { hooks.addAction('vm#' + name, () => { calls++; }, { id: 'count' }); return expose('vm#' + name, fn, role); }; }`;

test('a rewritten program gives the same results, with the runtime and without it', () => {
  let hookedCalls = 0;
  fc.assert(
    fc.property(program, (functions) => {
      const source = print(functions, 'f');
      // Some mixes are no JavaScript, such as `arguments` in a class field.
      fc.pre(!run(source).out.includes('uncaught SyntaxError'));
      const script = { files: ['app.js'], scan: scanScript(source) };
      const rewritten = withInsertions(
        source,
        insertionsOf(script, planExposure([script], { expose: ['*'] })),
      ).toString();
      const { out } = run(source);
      const hooked = run(rewritten, RUNTIME);
      hookedCalls += hooked.calls;

      expect(run(rewritten).out).toEqual(out);
      expect(hooked.out).toEqual(out);
      expect(takeApart(rewritten).source).toBe(source);
      expect(rewritten.split('\n')).toHaveLength(source.split('\n').length);
    }),
    { seed: 4, numRuns: 500 },
  );
  expect(hookedCalls).toBeGreaterThan(500);
});
