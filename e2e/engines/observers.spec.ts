// Generated programs observe all that they can of their own functions, with a do-nothing hook on each and with none.
import { expect } from '@playwright/test';
import fc from 'fast-check';
import { test, until } from '../support/cases.js';
import { buildSite, folderWith, sitehooks } from '../support/scratch.js';
import { filesIn } from '../support/serve.js';

const PROGRAMS = 60;

/** Each writes a function with parameters `p` and body `b`, and gives the expressions for it, its owner, and a use of it. */
const FORMS = [
  (f, p, b) => [`const ${f} = (${p}) => {${b}}`, f, '({})', `${f}(1)`],
  (f, p, b) => [`window.${f} = function (${p}) {${b}}`, f, '({})', `new ${f}(1).constructor === ${f}`],
  (f, p, b) => [`function ${f}(${p}) {${b}}`, f, '({})', `[${f}(1), new ${f}(2) instanceof ${f}]`],
  (f, p, b) => [`var ${f} = function own(${p}) { see(own === ${f}); ${b}}`, f, '({})', `${f}.call({ tag: 1 })`],
  (f, p, b) => [`let ${f} = async function own(${p}) { see(own === ${f}); ${b}}`, f, '({})', `${f}(1).then(see, see)`],
  (f, p, b) => [`var ${f} = { a: 1, *run(${p}) { yield 1; ${b}}, z: 2 }`, `${f}.run`, f, `[...${f}.run(1)]`],
  (f, p, b) => [`window.${f} = {}; ${f}.a = 1; ${f}.run = (${p}) => {${b}}; ${f}.z = 2`, `${f}.run`, f, `${f}.run(1)`],
  (f, _p, b) => [
    `var ${f} = { get a() { const a = 1; ${b}}, set a(a) {${b}} }`,
    `${f}.__lookupSetter__('a')`,
    f,
    `[${f}.a, ${f}.a = 3]`,
  ],
  (f, p, b) => [
    `class ${f} { tag = 1; constructor(${p}) {${b}} }`,
    f,
    `${f}.prototype`,
    `new ${f}(1).constructor === ${f}`,
  ],
  (f, p, b) => [
    `window.${f} = class extends Map { z() {} run(${p}) {${b}} }`,
    `${f}.prototype.run`,
    `${f}.prototype`,
    `new ${f}([[1, 2]]).run(1)`,
  ],
  (f, p, b) => [
    `class ${f} extends Array { constructor(${p}) { super(); see(new.target === ${f}); ${b}} }`,
    f,
    f,
    `new ${f}(3).length`,
  ],
  (f, p, b) => [
    `class ${f} { static #n = 1; static #own(${p}) { see(this.#n); ${b}} static own = this.#own }`,
    `${f}.own`,
    f,
    `${f}.own(1)`,
  ],
  (f, p, b) => [
    `(() => { function inner${f}(${p}) {${b}} window.${f} = { run: inner${f} } })()`,
    `${f}.run`,
    f,
    `${f}.run(1)`,
  ],
];
const PARAMETERS = ['a', 'a, b', 'a, b = see("default")', 'a, { length } = "ab", ...rest'];
const BODIES = [
  '',
  'return a',
  'see(this?.tag); return { a }',
  'if (a) throw new RangeError("no")',
  'see(a); a = 5; return [a]',
];

const program = fc.array(
  fc.tuple(
    fc.nat(FORMS.length - 1),
    fc.constantFrom(...PARAMETERS),
    fc.constantFrom(...BODIES),
    fc.constantFrom(';', '\n;'),
  ),
  { minLength: 2, maxLength: 4 },
);

/** Firefox makes a function's or a class's built-in keys when each is first read, so their order says nothing. */
const OBSERVER = `window.seen = []; window.see = (...values) => { seen.push(JSON.stringify(values.map((each) => (each instanceof Error ? each.name : each)))); };
  window.shapeOf = (object, keys = Reflect.ownKeys(object)) => keys.map((key) => Object.entries(Object.getOwnPropertyDescriptor(object, key) ?? {}).map(([field, value]) => [key, field, typeof value === 'boolean' ? value : typeof value]));
  window.look = (fn, owner) => see(fn.name, fn.length, fn.constructor.name, fn.prototype?.constructor === fn, shapeOf(fn, Reflect.ownKeys(fn).sort()), shapeOf(owner, Reflect.ownKeys(owner).filter((key) => !['length', 'name', 'prototype'].includes(key))));`;

function print(functions, index) {
  const statements = functions.map(([form, parameters, body, end], position) => {
    const name = `f${index}x${position}`;
    const [definition, fn, owner, use] = FORMS[form](name, parameters, body);
    return `see('${name}', shapeOf(window, ['${name}'])); ${definition}${end} look(${fn}, ${owner}); see(shapeOf(window, ['${name}']));
      try { see(${use}) } catch (error) { see(error) }`;
  });
  return `${statements.join('\n')}\nPromise.resolve().then(() => see('tick 1')).then(() => see('tick 2'));`;
}

test('a do-nothing hook on each function changes no result, identity, key order or descriptor', async ({ visit }) => {
  const scripts = fc.sample(program, { seed: 12, numRuns: PROGRAMS }).map((each, n) => [`p${n}.js`, print(each, n)]);
  const files = {
    ...Object.fromEntries(scripts),
    'observer.js': OBSERVER,
    'index.html': `<!doctype html>${['observer.js', ...scripts.map(([path]) => path)].map((path) => `<script src="${path}"></script>`).join('')}<script>window.isDone = true</script>`,
  };
  const site = folderWith(files);
  const { functions } = JSON.parse(sitehooks(['list', site, '--json', '--ignore', 'observer.js']).stdout);
  const hooks = folderWith({
    'pre-hooks.js': `window.runs = 0; ${functions.map(({ name }) => `hooks.addAction('${name}', () => { runs++; });`).join('\n')}`,
  });
  const observe = async (root: string) => {
    const driver = await visit(filesIn(root));
    await until(driver, 'window.isDone');
    return driver.evaluate('({ seen, runs: window.runs })');
  };

  const plain = await observe(site);
  const { out, stderr } = buildSite(site, '--hooks', hooks, '--ignore', 'observer.js');
  const hooked = await observe(out);
  expect(stderr).toBe('');
  expect(hooked.seen).toEqual(plain.seen);
  expect([plain.seen.length > PROGRAMS * 10, hooked.runs > PROGRAMS * 2]).toEqual([true, true]);
});
