// A hook runs once for each call, whatever the order in which a site loads.
import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { expectOutput, test, until } from '../support/cases.js';
import type { Driver } from '../support/drivers.js';
import { inline, PROBE, pagesFrom } from '../support/pages.js';
import { buildSite, folderWith, readFiles, sitehooks } from '../support/scratch.js';
import { filesIn } from '../support/serve.js';

interface Case {
  head?: string;
  body?: string;
  post?: string;
  files?: Record<string, string>;
  /** Left out, the site is built with no flag. */
  flags?: string[] | 'no build';
  policy?: string;
  notIn?: [engine: string, reason: string];
  act?: (driver: Driver) => Promise<unknown>;
  logs: string[];
}

/** Stands for the tags that `init` prints today. */
const SNIPPET = '<!-- snippet -->';
const snippetOf = (release: string) =>
  /<script data-sitehooks.*pre-hooks.js"><\/script>/s
    .exec(readFileSync(`e2e/released/${release}/snippet/index.html`, 'utf8'))[0]
    .replaceAll('"/hooks/sitehooks/', '"/old/sitehooks/');
const OLD_ADDONS = { 'old/sitehooks/addons.js': readFileSync('dist/addons.js', 'utf8') };

const page = (body = '', head = '') =>
  `<!doctype html><html><head><meta charset="utf-8">${head}</head><body>${body}</body></html>`;
const script = (url: string, more = '') => `<script src="${url}"${more}></script>`;
const hook = (name: string, label = 'hook', options = '{}') =>
  `hooks.addAction('${name}', () => log('${label}'), ${options});`;

const STARTS = `function start() { log('start'); } addEventListener('DOMContentLoaded', (event) => { start(); log(event.isTrusted); });`;
const SAVES = `function save() { log('saved'); } document.addEventListener('click', () => save());`;
/** Clicks while `/held` holds the page up. A page that fetches post-hooks.js ahead is given time for that. */
const CLICKS = inline(`const timer = setInterval(() => {
  if (document.querySelector('link') && !performance.getEntriesByType('resource').some(({ name }) => name.includes('post-hooks'))) return;
  clearInterval(timer); document.body.click(); log('released'); fetch('/release'); }, 50);`);
const TRUSTED_TYPES = `require-trusted-types-for 'script'; trusted-types site`;

const swapping = (how: string, head = ''): Case => ({
  head: head + script('/jquery.js'),
  body: `<main></main>${inline(SAVES)}`,
  post: `${hook('save', 'by name')} const shown = 'by itself'; hooks.addActionEX(save, () => log(shown));`,
  files: {
    'two.html': page(`<main>${inline('window.two = true;')}</main>`, head),
    'hooks/pre-hooks.js': hook('save', 'pre'),
    ...OLD_ADDONS,
  },
  async act(driver) {
    await until(driver, `document.readyState === 'complete'`);
    await driver.evaluate(`void $.get('/two.html', (html) => { ${how}; setTimeout(save, 200); })`);
  },
  logs: ['saved', 'pre', 'by name', 'by itself'],
});
const PART = `$('main').html($('<div>').append($.parseHTML(html, document, true)).find('main').contents())`;
const WHOLE = `$('main').html(html)`;

const CASES: Record<string, Case> = {
  ...Object.fromEntries(
    ['0.1.0', '0.2.0'].map((release) => [
      `a script ahead of the snippet of ${release} is hooked, also at DOMContentLoaded`,
      {
        head: script('app.js') + snippetOf(release),
        files: {
          'app.js': `(() => { const boot = () => {}; boot(); })(); ${STARTS}`,
          'hooks/pre-hooks.js': hook('boot', 'boot'),
          ...OLD_ADDONS,
        },
        post: `${hook('start', 'by name')} hooks.addActionEX(start, () => log('by itself'));`,
        logs: ['boot', 'start', 'by name', 'by itself', 'true'],
      },
    ]),
  ),
  "so is one ahead of today's, and a hook by name sees a call that is made as the page is parsed": {
    head: script('app.js') + SNIPPET,
    files: { 'app.js': `${STARTS} start();` },
    post: hook('start', 'any') + hook('start', 'init', `{ type: 'init' }`) + hook('start', 'post', `{ type: 'post' }`),
    logs: ['start', 'any', 'init', 'start', 'any', 'true'],
  },
  ...Object.fromEntries(
    [script('../app.js', ' defer'), inline(STARTS)].map((body, index) => [
      `a call at DOMContentLoaded under a <base> and Trusted Types, from ${index ? 'an inline' : 'a deferred'} script`,
      {
        head: '<base href="/elsewhere/">',
        body,
        files: { 'app.js': index ? '' : STARTS },
        post: `hooks.addActionEX(start, () => log('hook'));`,
        policy: TRUSTED_TYPES,
        logs: ['start', 'hook', 'true'],
      },
    ]),
  ),
  'where only the bootstrap can load the file, a policy in <meta> is told of it': {
    head: `<meta http-equiv="content-security-policy" content="${TRUSTED_TYPES}"><base href="/elsewhere/">`,
    body: `<script type="module">window.start = () => {}; addEventListener('DOMContentLoaded', () => start());</script>`,
    post: `hooks.addActionEX(start, () => log('hook'));`,
    logs: ['hook'],
  },
  'a built page with the snippet needs no Trusted Types policy': {
    head: snippetOf('0.2.0'),
    body: inline(STARTS),
    files: OLD_ADDONS,
    post: `hooks.addActionEX(start, () => log('hook'));`,
    policy: TRUSTED_TYPES,
    logs: ['start', 'hook', 'true'],
  },
  ...Object.fromEntries(
    [' defer', ''].map((waits) => [
      `a click while a ${waits ? 'deferred' : 'blocking'} script holds up the page`,
      {
        body: inline(SAVES) + CLICKS + script('/held', waits) + script('late.js', ' defer'),
        files: {
          'late.js': `const user = 'Ann'; function leave() {} addEventListener('load', () => { save(); leave(); });`,
        },
        post: `${hook('save', 'at once', `{ type: 'post' }`)} ${hook('save', 'once', '{ once: true }')}
          const greeting = 'for ' + user; hooks.addAction('save', () => log(greeting), 0, 'post'); hooks.addActionEX(leave, () => log('left'));`,
        flags: waits ? ['--defer'] : [],
        logs: ['saved', 'at once', 'once', 'released', 'for Ann', 'saved', 'at once', 'for Ann', 'left'],
      },
    ]),
  ),
  'with no build step, such a click reaches its hook once the file has run': {
    head: SNIPPET,
    body: inline(SAVES) + CLICKS + script('/held', ' defer'),
    post: `${hook('save', 'post', `{ type: 'post' }`)}\n// ${hook('absent')}\nlog('absent' in window);`,
    flags: 'no build',
    logs: ['saved', 'released', 'false', 'post'],
  },
  'with no build step, a call at DOMContentLoaded reaches its hook, and load comes after it': {
    head: SNIPPET,
    body: script('app.js', ' defer'),
    files: { 'app.js': `${STARTS} addEventListener('load', say('load'));` },
    post: `hooks.addActionEX(start, () => log('hook'));`,
    flags: 'no build',
    logs: ['start', 'hook', 'false', 'load'],
  },
  'where the pasted tags are deferred, a click while a blocking script holds up the page is not lost': {
    head: snippetOf('0.2.0').replaceAll(' src=', ' defer src='),
    body: inline(SAVES) + CLICKS + script('/held'),
    files: OLD_ADDONS,
    post: hook('save'),
    logs: ['saved', 'released', 'hook'],
  },
  'a filter in post-hooks.js is there for the first call, with defer too': {
    body: inline(`const price = () => 1; log(price());`),
    post: `hooks.addFilter('price', (price) => price * 2);`,
    flags: ['--defer'],
    logs: ['2'],
  },
  'a hook that waits for the site gets an earlier promise, and an earlier event': {
    body: inline(`const load = async () => 'loaded'; load(); hooks.doAction('a:b', 'fired');`, `const isOn = true;`),
    post: `if (isOn) { hooks.addAction('load', (name, value) => log(value), { await: true }); hooks.addAction('a:b', (name, _, [text]) => log(text)); }`,
    logs: ['fired', 'loaded'],
  },
  'a recursion 2,500 deep, with a hook that is in place and one that waits': {
    body: inline(`function size(node) { return node ? 1 + size(node.next) : 0; }
      let list, runs = 0; for (let n = 0; n < 2500; n++) list = { next: list }; log(size(list), runs);`),
    post: `hooks.addAction('size', () => { runs++; }); if (!runs) hooks.addAction('size', () => {});`,
    notIn: ['Firefox', 'It allows only about 650 nested calls of any proxy'],
    logs: ['2500 2501'],
  },
  'a hook that needs a name from elsewhere goes early if the page has it by then, and runs once': {
    body: inline(`const price = () => 1; log(price());`),
    post: `const shown = say('hook'); hooks.addAction('price', shown); hooks.addFilter('price', (n) => n * 2);`,
    logs: ['hook', '2'],
  },
  'jQuery swaps in a part of the next page': swapping(PART),
  'jQuery swaps in the whole of it': swapping(WHOLE),
  'jQuery swaps in a page with the snippet of 0.2.0': swapping(WHOLE, snippetOf('0.2.0')),
  "jQuery swaps in a page with today's, and there is no build step": { ...swapping(WHOLE, SNIPPET), flags: 'no build' },
};

function siteFor({ head, body, post = '', files }: Case) {
  const all = { 'index.html': page(body, head), 'hooks/post-hooks.js': post, ...files };
  const site = folderWith({ 'hooks/init-hooks.js': '', 'hooks/pre-hooks.js': '', ...all });
  if (!head?.includes(SNIPPET)) return site;
  const [snippet] = /<script data-sitehooks.*<link .*?>/s.exec(sitehooks(['init', site]).stdout);
  const pasted = Object.entries(readFiles(site)).map(([path, text]) => [path, text.replace(SNIPPET, () => snippet)]);
  return folderWith(Object.fromEntries(pasted));
}

/** The probe goes in as pages are served, so that the build does not take it for a script of the site's. */
function withProbe(root: string, policy = '') {
  const probe = `${PROBE}; addEventListener('securitypolicyviolation', (event) => log(event.violatedDirective));`;
  const index = readFiles(root)['index.html'].replace('<meta charset="utf-8">', (meta) => meta + inline(probe));
  const [made, onDisk] = [pagesFrom({ '/': index }, { 'content-security-policy': policy }), filesIn(root)];
  return (request, response) => (/^\/(held|release|jquery\.js|)$/.test(request.url) ? made : onDisk)(request, response);
}

for (const [title, given] of Object.entries(CASES)) {
  test(title, async ({ visit }) => {
    const { flags = [], policy, act, logs, notIn } = given;
    test.skip(test.info().project.name === notIn?.[0], notIn?.[1]);
    const root = flags === 'no build' ? siteFor(given) : buildSite(siteFor(given), ...flags).out;
    const driver = await visit(withProbe(root, policy));
    await act?.(driver);
    await expectOutput(driver, logs);

    // A second build changes nothing. That is the same in every engine.
    if (flags === 'no build' || test.info().project.name !== 'Chromium') return;
    const built = readFiles(root);
    expect(sitehooks(['build', root, '--in-place', ...flags]).status).toBe(0);
    expect(readFiles(root)).toEqual(built);
  });
}
