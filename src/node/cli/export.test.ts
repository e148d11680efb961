import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { eventsIn } from '../../../e2e/support/container-file.js';
import { folderWith, readFiles, removeScratch, sitehooks } from '../../../e2e/support/scratch.js';
import { VENDORS } from '../../shared/addons.js';
import { hookText } from '../../shared/hook-text.js';

afterAll(removeScratch);

const GTM = ['export', 'gtm', '--measurement-id', 'G-7Q2LM4K9ZD'];
const track = (event) => `hooks.gtm.track('f', '${event}');`;
const fire = (event) => `fireGTMTag({ event: '${event}' });`;

function exported(files, ...args) {
  const project = folderWith(files);
  const ran = sitehooks([...GTM, ...args], project);
  expect(ran.status, ran.stderr).toBe(0);
  const text = readFileSync(join(project, 'container.json'), 'utf8');
  return { ...ran, project, text, events: eventsIn(text), warnings: ran.stderr.split('\n').filter(Boolean) };
}

const journey = (name, messages, site = []) => ({
  [`journeys/${name}.json`]: JSON.stringify({ title: 'Shop', steps: [{ type: 'change', valueFromEnv: 'NOT_SET' }] }),
  [`journeys/${name}.accepted.json`]: JSON.stringify({ format: 1, steps: [{ step: 1, messages, site }] }),
});

test.each([
  [
    'a folder',
    {
      'sitehooks.config.json': '{ "site": "public", "ignore": ["old.js"] }',
      'public/hooks/post-hooks.js': `hooks.gtm.track('f', EVENTS.a); hooks.addAction('g', () => send('b'));`,
      'public/js/names.js': `var EVENTS = { a: 'a' };\nfunction send(event) { post({ event }); } function post(m) { fireGTMTag(m); }`,
      'public/index.html': `<a onclick="send('c'); return false">x</a><pre>="${fire('no')}"</pre><script>${fire('d')}</script>`,
      'public/old.js': fire('no'),
      'public/sitehooks/post-hooks.js': track('no'),
      'drafts/app.js': fire('no'),
    },
  ],
  [
    "Jekyll's source",
    {
      '_config.yml': 'title: x',
      'sitehooks.config.json': '{ "site": "_site" }',
      'assets/js/post-hooks.js': `---\n---\n{% if site.x %}${track('a')}{% endif %}`,
      '_includes/init-hooks.html': `{% comment %}<script>${track('no')}</script>{% endcomment %}<script>${track('b')}</script>`,
      '_layouts/page.html': `<script>const title = {{ page.title | jsonify }}; ${fire('c')}</script>`,
      'a.md': `---\n---\n<script>${fire('d')}</script>\n\n\`\`\`html\n<script>${fire('no')}</script>\n\`\`\``,
      '_site/index.html': `<script>${track('b')}</script>`,
      '_site/assets/js/post-hooks.js': track('no'),
    },
  ],
  [
    'a Jekyll site in docs/ that has not been built',
    {
      'docs/_config.yml': 'title: x',
      'sitehooks.config.json': '{ "site": "docs/_site" }',
      'docs/assets/js/post-hooks.js': track('a') + track('b') + track('c'),
      'docs/index.html': `<script>{% if page.x %}${fire('d')}{% endif %}</script>`,
      'lib/other.js': fire('no'),
    },
  ],
  [
    "a bundler's project that has not been built",
    {
      'vite.config.js': '',
      'sitehooks.config.json': '{ "site": "dist", "out": "dist" }',
      'hooks/post-hooks.js': track('a'),
      'src/names/index.ts': `export enum Events { B = 'b' }\nexport { default as table } from './table.json';`,
      'src/names/table.json': '{ "c": "c" }',
      'src/report.ts': `import { hooks as h } from 'sitehooks'; export default (event: string) => h.gtm.fire({ event } as any);`,
      'src/App.tsx': `import send from '@/report'; import { Events, table } from './names';
        export const App = () => <a onClick={() => send(Events.B)} onBlur={() => send(table.c)} />;`,
      'src/Cart.vue': `<template><a @click="send('d')" /></template><script setup>import send from './report.js';</script>`,
      'src/App.test.tsx': fire('no'),
      'node_modules/x/index.js': fire('no'),
    },
  ],
  [
    "a bundler's project with an old build",
    {
      'webpack.config.js': '',
      'sitehooks.config.json': '{ "site": "dist" }',
      'src/names.cjs': `module.exports = ['a', 'b', 'c', 'd'];`,
      'src/main.js': `const { hooks } = require('sitehooks'); for (const name of require('./names')) hooks.gtm.track('f', name);`,
      'dist/main.js': fire('a'),
    },
  ],
  [
    'a project whose site is an address',
    {
      'sitehooks.config.json': '{ "site": "http://127.0.0.1:1/" }',
      'public/hooks/pre-hooks.js': track('a') + track('b'),
      'views/cart.php': `<?php if ($a > 1) { ?><script>const n = <?= $n ?>; ${fire('c')}</script><?php } ?>`,
      'views/cart.erb': `<script>const n = <%= n %>; ${fire('d')}</script>`,
    },
  ],
  [
    'WordPress',
    {
      'wp-config.php': '<?php',
      'hooks/post-hooks.js': track('a') + track('b'),
      'wp-content/themes/shop/app.js': `${fire('c')} wp.hooks.addAction('x', 'shop', () => dataLayer.push({ event: 'no' }));`,
      'wp-content/plugins/cart/view.php': `<script>const n = <?php echo $n; ?>; ${fire('d')}</script>`,
      'wp-content/mu-plugins/sitehooks/built/app.js': fire('no'),
      'wp-content/cache/all.js': fire('no'),
      'wp-includes/js/a.js': fire('no'),
    },
  ],
  [
    "VitePress's Markdown",
    {
      'docs/.vitepress/config.mjs': '',
      'docs/.vitepress/utils/send.ts': `export function send(event: string): void;
        export function send(event) { fireGTMTag({ event }); }`,
      'docs/.vitepress/cache/old.js': fire('no'),
      'docs/index.md': [
        `<script setup lang="ts">import { send } from './.vitepress/utils/send'; ${track('a')} send('b');</script>`,
        `<button @click="send('c')">{{ count }}</button> and \`<a onclick="${fire('no')}">\``,
        `~~~html\n<script>${fire('no')}</script>\n~~~`,
        `As in:\n\n    <script>${fire('no')}</script>`,
        `<div>\n    <a onclick="fireGTMTag({ event: \`d\` })">x</a>\n</div>`,
      ].join('\n\n'),
    },
  ],
  [
    "a framework's components, and what it imports by itself",
    {
      'nuxt.config.ts': '',
      'utils/send.ts': `export const send = (event: string) => fireGTMTag({ event }); send('a');`,
      'pages/vendors/index.vue': `<script setup>send('b');</script>`,
      'docs/page.mdx': `<a style={{ top: 0 }} onClick={() => {\n  send('c');\n}}>x</a>`,
      'Menu.svelte': `<a on:click={() => {\n  send('d');\n}}>x</a>`,
    },
  ],
  [
    'any folder that a bundler may be led to',
    {
      'vite.config.js': '',
      'hooks/post-hooks.js': '',
      'tracking/post-hooks.js': track('a'),
      'src/sitehooks/events.ts': `import '../../build/more'; namespace Events { ${track('b')} }`,
      'build/more.js': `${track('c')} ((api) => api.gtm.track('f', 'd'))(window.hooks);`,
      'build/tool.js': fire('no'),
    },
  ],
  [
    "a server's templates, beside its public folder",
    {
      'sitehooks.config.json': '{ "site": "static" }',
      'static/vendor/shop.js': fire('a'),
      'templates/cart.html': `{# <script>${fire('no')}</script> #}<script>const n = {{ n }}; ${fire('b')}</script>`,
      'views/cart.pug': `script.\n  ${fire('c')}`,
      'views/cart.php': `<script>const id = <?php the_ID(); ?>; ${fire('d')}</script>`,
    },
  ],
  [
    'globals that other files write to, and minified callers',
    {
      'hooks/post-hooks.js': `hooks.addAction('f', () => send(page.name));`,
      'app.js': 'var page = {}; function send(event) { fireGTMTag({ event }); }',
      'a.html': `<script>page.name = 'a'; request.send('no');</script><a onclick=send('c')>`,
      'b.html': `<script>page.name = 'b';</script>`,
      'menu.min.js': `/*! Menu */function q(){send("d")}`,
    },
  ],
  [
    "calls of the site's own fireGTMTag",
    {
      'utils.js': `function fireGTMTag(name, result, args, event) { window.dataLayer.push({ event }); }
        fireGTMTag(0, 0, 0, 'a'); dataLayer.push({ event: 'no' });`,
      'hooks/post-hooks.js': `for (const event of ['b', 'c']) hooks.addAction('f', fireGTMTag, [event]);`,
      'index.html': `<a onclick="fireGTMTag(0, 0, 0, 'd')">`,
    },
  ],
])('it reads %s', (_, files) => {
  const { events, warnings } = exported(files);
  expect([Object.keys(events), warnings]).toEqual([['a', 'b', 'c', 'd'], []]);
});

test("it reads a workspace's packages, and no others", () => {
  const root = folderWith({
    'web/package.json': '{ "dependencies": { "ui": "*", "other": "*" } }',
    'ui/package.json': '{}',
    'ui/index.js': fire('a'),
    'web/node_modules/other/package.json': '{}',
    'web/node_modules/other/index.js': fire('no'),
  });
  mkdirSync(join(root, 'node_modules'));
  symlinkSync(join(root, 'ui'), join(root, 'node_modules/ui'));
  expect(sitehooks(['export', 'plan'], join(root, 'web')).stdout.match(/^\| \w+ \| GTM/gm)).toEqual(['| a | GTM']);
});

test('it names an event that only the published site has, and a helper that is called out of sight', () => {
  const { events, warnings } = exported({
    'webpack.config.js': '',
    'sitehooks.config.json': '{ "site": "dist" }',
    'dist/index.html': `<a onclick="${fire('by_hand')}">`,
    'src/service.ts': `export class Service { constructor() { this.track('a'); } track(event) { fireGTMTag({ event }); } }`,
    'src/cart.ts': `export class Cart { constructor(private service: Service) {} buy() { this.service.track('b'); } }`,
    'src/App.jsx': `const send = (event) => fireGTMTag({ event }); send('c'); export default <Menu onPick={send} />;`,
    'src/list.js': `const names = ['d'];\nnames.unshift('e'); for (const name of names) hooks.gtm.track('f', name);`,
  });
  expect(Object.keys(events)).toEqual(['a', 'c', 'd']);
  const expected = ['track at src/cart.ts:1', '"by_hand" is left out', 'src/App.jsx:1', 'src/list.js:2'];
  expect(warnings).toEqual(expected.map((words) => expect.stringContaining(words)));
});

test('what Save hook writes is exported whole, and the three steps are printed', () => {
  const values = [
    { field: 'text', path: ['args', 0] },
    { field: 'id', path: ['result', 'id'] },
  ];
  const saved = hookText({ kind: VENDORS[0].label, name: 'click@#row > a', type: 'post', event: 'saved', values });
  const { events, warnings, stdout } = exported({ 'hooks/post-hooks.js': saved });
  expect([events, warnings]).toEqual([{ saved: { id: 'id', text: 'text' } }, []]);
  expect(stdout).toMatch(/\n1\. .*Import Container.*\n2\. .*Merge.*Overwrite.*\n3\. .*Preview.*\n$/);
});

test('it names what the source does not show', () => {
  const hooks = [
    `hooks.gtm.track('f', 'whole', { fields: (result) => result });`,
    `hooks.gtm.track('f', 'keyed', { fields: (result) => ({ a: 1, [result]: 2 }) });`,
    `hooks.addAction('f', () => { const message = { event: 'handed' }; addMore(message); fireGTMTag(message); });`,
    `hooks.addAction('f', (name, result) => fireGTMTag({ event: 'on_' + result }));`,
    `function unused(message) { fireGTMTag(message); }`,
    `let step = 0; hooks.addAction('f', () => fireGTMTag({ event: 'step_' + (step += 1) }));`,
    `fireGTMTag({ plan: 'pro' }); hooks.configure({ gtm: { enabled: false } });`,
    `${track('{{x}}')} document.write('<a onclick="fireGTMTag(a)">');`,
    `load().then(fireGTMTag);`,
  ];
  const { events, warnings } = exported({
    'hooks/post-hooks.js': hooks.join('\n'),
    'broken.js': 'fireGTMTag({',
    'page.php': `<?php\necho "<script>${fire('no')}</script>";`,
  });
  expect(events).toEqual({ handed: {}, keyed: { a: 'a' }, whole: {} });
  const expected = [
    'broken.js does not parse',
    'call at hooks/post-hooks.js:8 cannot be read',
    'call at page.php:2 cannot be read',
    'gtm.enabled is false',
    ...Object.entries({ handed: 3, keyed: 2, whole: 1 }).map(
      ([name, line]) => `fields of "${name}" (hooks/post-hooks.js:${line}) cannot all be known`,
    ),
    '"{{x}}" is left out',
    'No tag sends "plan"',
    ...[4, 5, 6, 9].map((line) => `event at hooks/post-hooks.js:${line} cannot be known`),
  ];
  expect(warnings).toEqual(expected.map((words) => expect.stringContaining(words)));
});

test("it adds what journeys have seen from hooks, but not the site's own pushes", () => {
  const fields = { item: { id: '<any number>', '<any key 2>': 1 }, raw: { '<json>': { a: 1 } }, gone: '<undefined>' };
  const { events, warnings, project } = exported({
    'hooks/post-hooks.js': `hooks.gtm.track('f', 'added', { fields: (item) => ({ item, size: 1 }) });`,
    ...journey(
      'shop',
      [
        { to: 'gtm', name: 'added', fields, from: 'f' },
        { to: 'gtm', name: 'old', fields: { a: 1 }, from: 'g' },
        { to: 'gtm', name: 'at <any>', fields: {} },
        { to: 'newrelic', method: 'noticeError', name: { message: 'x' }, fields: { function: 'h' }, from: 'h' },
      ],
      [{ what: 'dataLayer', with: { event: 'of_site' } }],
    ),
  });
  expect(events).toEqual({ added: { item_id: 'item.id', raw: 'raw', size: 'size' }, old: { a: 'a' } });
  expect(warnings).toEqual([expect.stringContaining('in "item" cannot all be'), expect.stringContaining('varies')]);
  expect(sitehooks(['export', 'plan'], project).stdout.split('\n').slice(4)).toEqual([
    '| added | GTM | event | f | (others in item that are not known), item.id (as item_id), raw, size | Shop (shop.json) |',
    '| old | GTM | event | g | a | Shop (shop.json) |',
    '| (a computed name) | GTM | event | (no hook) |  | Shop (shop.json) |',
    '| (each error) | New Relic | error | h | function | Shop (shop.json) |',
    '',
  ]);
});

test('the same hooks give the same bytes, in any order, file, encoding or line ending', () => {
  const lines = [`hooks.gtm.track('f', 'é', { fields: { b: 1, a: 1 } });`, track('z'), track('Z')];
  const others = ['// A comment', lines[2], lines[0].replace('b: 1, a: 1', 'a: 1, b: 1')].join('\r\n');
  const [one, other] = [
    { 'hooks/post-hooks.js': lines.join('\n') },
    { 'hooks/PRE-HOOKS.JS': Buffer.from(others, 'latin1'), 'a.js': Buffer.from(`\ufeff${lines[1]}`, 'utf16le') },
  ].map((files) => exported(files));
  const planOf = ({ project }) => sitehooks(['export', 'plan', '--format', 'csv'], project).stdout;
  expect([other.text, planOf(other)]).toEqual([one.text, planOf(one)]);
  expect(Object.keys(one.events)).toEqual(['Z', 'z', 'é']);
});

test("a script that is not UTF-8 is read in its pages' encoding", () => {
  const hooks = Buffer.from(track('\xe4\xe0'), 'latin1');
  const { events } = exported({ 'index.html': '<meta charset="windows-1251">', 'hooks/post-hooks.js': hooks });
  expect(Object.keys(events)).toEqual(['да']);
});

test('it replaces its own file, and any other only with --force', () => {
  const { project, text } = exported({ 'hooks/post-hooks.js': track('a'), 'notes.csv': 'a,b' });
  const run = (...args) => sitehooks(args, project).status;
  const plan = ['export', 'plan', '--out'];
  expect([run(...GTM), run(...plan, 'new/plan.CSV'), run(...plan, 'new/plan.CSV')]).toEqual([0, 0, 0]);
  writeFileSync(join(project, 'container.json'), text.replaceAll('"accountId": "0"', '"accountId": "61"'));
  const before = readFiles(project);
  expect([run(...GTM), run(...plan, 'notes.csv'), run(...plan, 'hooks', '--force')]).toEqual([1, 1, 1]);
  expect(readFiles(project)).toEqual(before);
  expect([run(...plan, 'notes.csv', '--force'), readFiles(project)['notes.csv']]).toEqual([0, before['new/plan.CSV']]);
});

test.each([
  ['no event', { 'hooks/post-hooks.js': '' }, [], 'No GTM event was found'],
  [
    'a hook file that does not parse',
    { 'hooks/post-hooks.js': `${track('a')}\n(` },
    [],
    'post-hooks.js does not parse',
  ],
  ['a missing site', { 'hooks/post-hooks.js': track('a') }, ['missing'], 'missing does not exist'],
  ['damaged results', { ...journey('a', []), 'journeys/a.accepted.json': '{' }, [], 'is not valid JSON'],
])('with %s, it says so and writes nothing', (_, files, args, words) => {
  const project = folderWith(files);
  expect(sitehooks([...GTM, ...args], project)).toMatchObject({ status: 1, stderr: expect.stringContaining(words) });
  expect(Object.keys(readFiles(project)).sort()).toEqual(Object.keys(files).sort());
});

test("the demo's plan has each function, and the journeys that guard it", () => {
  const { stdout, stderr } = sitehooks(['export', 'plan'], resolve('demo-site'));
  expect(stderr).toBe('');
  expect(stdout).toContain('| Add_Custom_Note | GTM | event | addNote | size | Add a note, export it and delete it (');
  expect(stdout).toMatch(/^\| a file was offered for import \| New Relic \| log \| loadLocal.* \| \(none\) \|$/m);
});
