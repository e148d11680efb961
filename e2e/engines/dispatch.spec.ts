import { runCases, test } from '../support/cases.js';
import { tags } from '../support/pages.js';

runCases(['bootstrap'], {
  'hooks follow the call in priority order, and ties keep their order across types': {
    js: `window.sum = function (a, b) { log('body'); return a + b; }; const owner = { sum: (...args) => sum.apply(owner, args) };
      hooks.addAction('sum', say('ten'), '10'); hooks.addAction('sum', say('init'), 2, 'init'); hooks.addAction('sum', say('any'), { priority: 2 });
      hooks.addAction('sum', function (name, result, args) { log(name, result, JSON.stringify(args), this === owner); return 0; }, -1); log(owner.sum(1, 2));`,
    logs: ['body', 'sum 3 [1,2] true', 'init', 'any', 'ten', '3'],
  },
  'extras come after the three arguments, however they are given': {
    js: `window.f = () => {}; const show = (...all) => log(JSON.stringify(all.slice(3)));
      hooks.addAction('f', hooks.bindArgsAtEnd(show, [1, [2]])); hooks.addAction('f', globUtils.bindArgsAtEnd(show));
      hooks.addActionEX(f, show, ['x'], 0, 'init'); hooks.addAction('f', show, { args: [null] }); f();`,
    logs: ['[1,[2]]', '[]', '["x"]', '[null]'],
  },
  'once counts only a run, and an id replaces': {
    js: `window.f = (n) => n; hooks.addAction('f', (name, n) => log('once', n), { once: true, when: (result, [n]) => result === n && n > 1 });
      const old = hooks.addAction('f', say('old'), { id: 'x' }); log(hooks.addAction('f', say('new'), { id: 'x' }).id); old.remove(); f(1); f(2); f(3);`,
    logs: ['x', 'new', 'once 2', 'new', 'new'],
  },
  'the wrapper keeps name, length, source, statics and the count of arguments': {
    js: `function count(a, b) { return arguments.length; } count.made = 1; const raw = count, source = raw.toString();
      hooks.addAction('count', () => {}); raw.later = 2; count.made++; log(count !== raw, count.name, count.length, count.toString() === source, '' + count === source);
      log(Object.entries(count), raw.made, count(), count(undefined), count.call(null, 1, 2, 3));`,
    logs: ['true count 2 true true', 'made,2,later,2 2 0 1 3'],
  },
  'new, new.target and subclassing hold, and an arrow stays no constructor': {
    js: `window.Shape = class Shape { constructor() { this.direct = new.target === Shape; } }; function Old() { this.direct = new.target === Old; } window.arrow = () => {};
      for (const name of ['Shape', 'Old', 'arrow']) hooks.addAction(name, function (name, made) { log(name, made.direct, this === made); });
      class Ring extends Shape {} log(new Shape() instanceof Shape); log(new Ring() instanceof Ring, String(Ring).includes('Ring')); new Old();
      try { new arrow(); } catch (error) { log(error.name); }`,
    logs: ['Shape true true', 'true', 'Shape false true', 'true true', 'Old true true', 'TypeError'],
  },
  'arguments and results pass unread': {
    js: `const spy = new Proxy({}, new Proxy({}, { get: (_, trap) => log('read', trap) })); const { proxy: revoked, revoke } = Proxy.revocable({}, {}); revoke();
      window.f = (value) => value; hooks.addAction('f', () => {}); log(f(spy) === spy);
      hooks.addAction('f', (name, result) => result, { await: true }); log(f(revoked) === revoked);`,
    logs: ['true', 'true'],
  },
  "a target's throw reaches the caller, and runs no action": {
    js: `const thrown = {}; window.f = () => { throw thrown; }; hooks.addAction('f', say('never')); try { f(); } catch (error) { log(error === thrown); }`,
    logs: ['true'],
  },
  'each failing hook is reported once, with its target': {
    js: `window.pay = () => 1; hooks.addAction('pay', () => { throw new Error('sync'); }); hooks.addAction('pay', () => {}, { when() { throw new Error('when'); } });
      hooks.addAction('pay', () => Promise.reject(new Error('async'))); hooks.addAction('pay', say('next')); log(pay() + pay());`,
    logs: ['next', 'next', '2'],
    reports: [/"pay" failed.*Error: sync/, /"pay" failed.*Error: when/, /"pay" failed.*Error: async/],
  },
  'a bad registration names the value, and gives an inert handle': {
    js: `window.f = () => {}; const never = say('never');
      for (const args of [[7, never], ['', never], ['f', 'text'], ['f', hooks.bindArgsAtEnd(null)], ['f', never, 'post'], ['f', never, Symbol('s')], ['f', never, 0, 'toString'], ['f', never, { when: 1 }]])
        hooks.addAction(...args).remove();
      log(hooks.expose('g', 4)); hooks.configure(null); f();`,
    logs: ['4'],
    reports: [
      /name or a function, not 7/,
      /name or a function/,
      /"f" was ignored. Give it a function, not text/,
      /a function, not null/,
      /number for priority, not post/,
      /priority, not Symbol/,
      /init, pre, post or any, not toString/,
      /function for when, not 1/,
      /a function, not 4/,
      /an object, not null/,
    ],
  },
  'recursion fires for every call, and a hook does not set itself off': {
    js: `function down(n) { return n && down(n - 1) + 1; } hooks.addAction('down', (name, result) => log(result)); down(2);
      window.again = async () => log('again'); hooks.addAction('again', () => { again(); }, { await: true }); again();`,
    logs: ['0', '1', '2', 'again', 'again'],
  },
  'without await the caller and the hook get the very promise': {
    js: `const promise = Promise.resolve(); window.f = () => promise; hooks.addAction('f', (name, result) => log(result === promise)); log(f() === promise);`,
    logs: ['true', 'true'],
  },
  'with await the phase is judged at the call, and a hook removed meanwhile does not run': {
    js: `window.f = () => new Promise((resolve) => addEventListener('load', () => resolve('late')));
      hooks.addAction('f', (name, value) => log('init', value), { await: true, type: 'init' }); hooks.addAction('f', say('pre'), { await: true, type: 'pre' });
      const { remove } = hooks.addAction('f', say('removed'), { await: true }); f().then((value) => log('caller', value)); remove();`,
    logs: ['init late', 'caller late'],
  },
  'two awaiting hooks leave one unhandled rejection, or none': {
    js: `window.f = async (message) => { throw new Error(message); }; for (const n of [1, 2]) hooks.addAction('f', say('never'), { await: true });
      f('caught').catch(() => {}); f('ignored');`,
    logs: ['unhandled ignored'],
  },
  'await hands back special promises as they are, and starts no lazy query': {
    before: tags('jquery'),
    js: `class Task extends Promise {} window.f = (value) => value; hooks.addAction('f', (name, value) => log(typeof value === 'object' ? 'query' : value), { await: true });
      const values = [{ then: say('started') }, Object.assign(Promise.resolve('abortable'), { abort() {} }), Task.resolve('subclass'), $.get('/text')];
      log(values.every((value) => f(value) === value));`,
    files: { '/text': 'request' },
    logs: ['query', 'true', 'abortable', 'subclass', 'request'],
  },
  "an async function is awaited after a library replaces the page's Promise": {
    js: `const real = Promise; window.Promise = function () {}; window.f = async () => 4; hooks.addAction('f', (name, value) => log(value), { await: true }); f(); window.Promise = real;`,
    logs: ['4'],
  },
});

test.describe('through a proxy', () => {
  test.skip(() => test.info().project.name === 'Firefox', 'Firefox allows only about 650 nested calls of any proxy');
  runCases(['bootstrap'], {
    'a hooked function recurses 2,500 deep, also when it has been made before': {
      js: `let list; for (let n = 0; n < 2500; n++) list = { next: list }; let runs = 0; hooks.addAction('size', () => { runs++; });
      for (const round of [1, 2]) { window.size = (node) => (node ? 1 + size(node.next) : 0); log(size(list), runs); }`,
      logs: ['2500 2501', '2500 5002'],
    },
  });
});
