// Code that borrows `Function.prototype.toString` gets a hooked function's source.
import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { APP, page, runBuiltCases } from '../support/built-cases.js';
import { test } from '../support/cases.js';
import { tags } from '../support/pages.js';
import { buildSite, folderWith, readFiles } from '../support/scratch.js';

const PADDING = `// ${'-'.repeat(10_000)}`;
const JQUERY = readFileSync('node_modules/jquery/dist/jquery.min.js', 'utf8');
const SNIFFER = `/*! A library */ var isNative = (fn) => /native code/.test(Function.prototype.toString.call(fn));`;

runBuiltCases({
  'a library makes a worker of a function': {
    hooks: ['double', 'triple'],
    files: {
      'pool.js': `/*! A library */ var isNative; function inWorker(fn, n) { const code = 'postMessage((' + Function.prototype.toString.call(fn) + ')(' + n + '))'
        return new Promise((resolve) => { new Worker(URL.createObjectURL(new Blob([code]))).onmessage = ({ data }) => resolve(data) }) } ${PADDING}`,
    },
    body: tags('pool') + APP,
    app: `const double = (n) => n * 2; function triple(n) { return n * 3 } double(1); triple(1);
      (async () => log('>', await inWorker(double, 2), await inWorker(triple, 2)))()`,
    logs: ['double', 'triple', '> 4 6'],
  },
  'however the method is borrowed, and however the function gets there': {
    hooks: ['app.one', 'app.js#app.one'],
    files: {
      'read.js': `const proto = Function.prototype, kept = proto.toString, { toString } = Function.prototype; let late; late = Function.toString
        const readers = [(fn) => kept.call(fn), (fn) => toString.apply(fn), (fn) => late.bind(fn)(), (fn) => Reflect.apply(kept, fn, []),
          Function.prototype.call.bind(Function.prototype.toString), (fn) => (function () {}).toString.call(fn), function (fn) { const none = 0
            Function.prototype.toString.call(fn).replace(/.+/s, (text) => { fn = text }); return fn }]`,
    },
    body: tags('read') + APP,
    app: `const app = { one: () => 1 }; log('>', ...new Set(readers.flatMap((read) => Object.values(app).map(read)))); app.one()
      log('>', readers.every((read) => read(Math.max).includes('[native code]')), kept === Function.prototype.toString)
      try { readers[0]({}) } catch (error) { log('>', error.name) }`,
    logs: ['> () => 1', 'app.js#app.one', 'app.one', '> true true', '> TypeError'],
  },
  'a patch over the method still reaches it': {
    hooks: ['one'],
    app: `const original = Function.prototype.toString; Function.prototype.toString = function () { return original.apply(this, arguments) }
      const one = () => 1, read = (fn) => Function.prototype.toString.call(fn); log('>', read(one), read(btoa).includes('[native code]')); one()`,
    logs: ['> () => 1 true', 'one'],
  },
});

test('a library that only tests for built-ins stays as it is, and stops no hook', { tag: '@chromium' }, () => {
  const libraries = { 'jquery.js': JQUERY, 'sniffer.js': SNIFFER };
  const site = folderWith({
    ...libraries,
    'index.html': page(tags('jquery', 'sniffer') + APP),
    'app.js': 'const save = () => {}; isNative(save); $(save)',
    'hooks/pre-hooks.js': `hooks.addAction('save', () => {})`,
  });
  const built = readFiles(buildSite(site, '--strict').out);
  expect(built).toMatchObject(libraries);
  expect(built['app.js']).toContain('"save"');
});
