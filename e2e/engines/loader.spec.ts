// How the include and the snippet load post-hooks.js with no build step.
import { readFileSync } from 'node:fs';
import { runCases } from '../support/cases.js';
import { inline } from '../support/pages.js';

const code = ['bootstrap', 'loader'].map((name) => readFileSync(`dist/${name}.js`, 'utf8')).join('');
const SNIPPET = `<script data-sitehooks nonce="n" data-post-hooks="/post-hooks.js">${code}</script>`;

const APP = `function start() { log('start', hooks.phase); }
  for (const target of [window, document]) target.addEventListener('DOMContentLoaded', (event) => log(event.target === document, document.readyState));
  addEventListener('DOMContentLoaded', () => start()); addEventListener('load', say('load'));`;
const STARTED = ['true interactive', 'true interactive', 'start pre'];
const SITE = { load: [], before: SNIPPET, html: '<script nonce="n" defer src="/app.js"></script>' };
const FILES = { '/app.js': APP, '/post-hooks.js': `hooks.addActionEX(start, say('hook'), 0, 'pre');` };

runCases([], {
  "it runs after the site's deferred scripts, and ahead of its DOMContentLoaded listeners": {
    ...SITE,
    files: FILES,
    logs: [...STARTED, 'hook', 'load'],
  },
  'it runs under Trusted Types, with our policy in the list': {
    ...SITE,
    files: FILES,
    headers: {
      'content-security-policy': `script-src 'self' 'nonce-n'; require-trusted-types-for 'script'; trusted-types sitehooks`,
    },
    logs: [...STARTED, 'hook', 'load'],
  },
  'if it is missing, that is said, and the site starts': {
    ...SITE,
    files: { '/app.js': APP },
    logs: [...STARTED, 'load'],
    reports: [/post-hooks.js did not load/],
  },
  'if it throws, the site starts': {
    ...SITE,
    files: { ...FILES, '/post-hooks.js': `throw new Error('slip');` },
    logs: ['uncaught slip', ...STARTED, 'load'],
  },
  "it runs ahead of jQuery's ready callbacks": {
    ...SITE,
    html: `<script src="/jquery.js"></script>${inline(`function start() {} $(() => { start(); log('ready'); });`)}`,
    files: FILES,
    logs: ['hook', 'ready'],
  },
});
