import { createContext, runInContext } from 'node:vm';
import { expect, test } from 'vitest';
import { divideHookFile } from './index.js';

const AROUND = {
  isSitesName: (name) => ['site', 'save', 'config'].includes(name),
  isHookFilesName: (name) => name === 'helper',
};

/** Gives the targets that are hooked ahead of the site's scripts, then a bar, then those that are hooked after them. */
function hooked(source: string, present = {}) {
  const { early = '', late = '' } = divideHookFile(source, AROUND);
  const seen = [];
  const add = (target) => ({ id: seen.push(target.name ?? target), remove() {} });
  const hooks = { core: {}, addAction: add, addActionEX: add, addFilter: add, gtm: { track: add } };
  const page = createContext({ ...present, hooks });
  Object.assign(hooks, {
    configure() {},
    removeAllActions() {},
    bindArgsAtEnd: String,
    use: ({ setup }) => setup(hooks),
  });
  runInContext(`var window = globalThis, globUtils = hooks;`, page);
  runInContext(early, page);
  seen.push('|');
  runInContext(
    `var site = { user: 'Ann', off: false }, document = {}; function save() {} window.vendor = String; window.say ??= String;`,
    page,
  );
  runInContext(late, page);
  return seen.join(' ');
}

test.each([
  [`hooks.addAction('a', () => site.user); window.hooks.gtm.track('b', 'b', { fields() { return site; } })`, 'a b |'],
  [`hooks.addActionEX(save, () => {})\nhooks.addAction('a', () => {})`, 'a | save'],
  [
    `const show = () => site.user; hooks.addActionEX(save, show); hooks.addAction('a', globUtils.bindArgsAtEnd(show))`,
    'a | save',
  ],
  [`hooks.addAction('a', show, options); function show() { return site; } var options`, 'a |'],
  [
    `const track = (name) => hooks.gtm.track(name); ['a', 'b'].forEach(track); for (const site of ['c']) track(site)`,
    'a b c |',
  ],
  [`(function () { function show() { return site.user; } hooks.addAction('a', show); })()`, 'a |'],
  [`hooks.use({ name: 'p', setup(plugin) { plugin.addFilter('a', () => site); } })`, 'a |'],
  [
    `'use strict'; hooks.addAction('a', () => {}); hooks.addAction((function () { return this ?? site.user; })(), String)`,
    'a | Ann',
  ],
])('a hook by name goes early: %s', (source, expected) => expect(hooked(source)).toBe(expected));

test.each([
  `if (!site.off) hooks.addAction('a', () => {})`,
  `hooks.addAction('a', () => {}, { args: [window.site.user] })`,
  `hooks.addAction('a', () => {}, { args: [document.title] })`,
  `hooks.addAction('a', vendor(() => {}))`,
  `const { user } = site; hooks.addAction('a', () => user)`,
  `const read = () => site.user, again = read; hooks.addAction('a', () => {}, { args: [again()] })`,
  `const all = { get user() { return site.user; } }; hooks.addAction('a', () => {}, all)`,
  `let user; hooks.addAction('a', () => user); user = site.user`,
  `const options = {}; options.type = site.user; hooks.addAction('a', () => {}, options)`,
  `window.show = () => {}; hooks.addAction('a', () => show())`,
  `var config = {}; hooks.addAction('a', () => config)`,
  `hooks.addAction('a', () => {}); hooks.configure({ consent: site.off })`,
  `hooks.removeAllActions('a'); hooks.addAction('a', () => {})`,
  `const handle = hooks.addAction('a', () => {}); if (site.off) handle.remove()`,
])('a hook waits for what it depends on: %s', (source) => expect(hooked(source)).toBe('| a'));

test('hooks on one function keep their order', () => {
  expect(hooked(`hooks.addActionEX(save, String); hooks.addAction('app.save', String)`)).toBe('| save app.save');
});

test('what needs a name that no script provides runs once: early if the page has it by then', () => {
  const source = `const one = say(1), { length: size } = one\nclass Two { static n = one }\nhooks.addAction('a' + size + Two.n, one); hooks.addAction('b', String)`;
  expect([hooked(source, { say: String }), hooked(source)]).toEqual(['a11 b |', 'b | a11']);
});

test("another hook file's function may be handed on, and is never called early", () => {
  const source = `hooks.addAction('a', helper); hooks.addAction('b', helper())`;
  expect(hooked(source, { helper: String })).toBe('a | b');
});

test('each statement keeps its line, and none runs into the next', () => {
  const source = `// One.\nhooks.addAction('a', () => {\n})\nsite.user\n;[1].forEach(String)\nsave()`;
  expect(divideHookFile(source, AROUND)).toMatchObject({
    early: `\nhooks.addAction('a', () => {\n});\n\n[1].forEach(String);`,
    late: '\n\n\nsite.user\n;\nsave();',
  });
});

test.each(['hooks.addAction(', `import 'a'; hooks.addAction('a', String)`])('it is left whole: %s', (source) => {
  expect(divideHookFile(source, AROUND)).toEqual({ late: source, lateSpans: [{ start: 0, end: source.length }] });
});
