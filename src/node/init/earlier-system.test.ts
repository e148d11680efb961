import { afterAll, expect, test } from 'vitest';
import { folderWith, removeScratch, sitehooks } from '../../../e2e/support/scratch.js';

afterAll(removeScratch);

/** The places under each of the two headings. */
function listedFor(files) {
  const { stdout } = sitehooks(['init'], folderWith(files));
  const under = (heading) =>
    stdout
      .split('\n\n')
      .find((paragraph) => paragraph.startsWith(heading))
      ?.match(/(?<=^ {2})\S+:\d+/gm) ?? [];
  return { toChange: under('Change these first'), takenOver: under('These lines call') };
}

const SYSTEM = `const hooks = { all: {}, addAction() {}, doAction() {}, run() {} };
function whenReady() {}
const globUtils = { bindArgsAtEnd() {}, debounce() {} };
function fireGTMTag() {}`;

test('each leftover is listed with its line, wherever a Jekyll site keeps code', () => {
  const lines = (...all) => all.join('\r\n');
  expect(
    listedFor({
      '_config.yml': '',
      'assets/js/hooks.js': SYSTEM,
      '_layouts/default.html': lines(
        `\ufeff<script src="{{ '/assets/js/hooks.js' | relative_url }}"></script>`,
        '<!-- <script>hooks.run()</script> -->',
        '<script>hooks.run({{ page.id | jsonify }});',
        `hooks.addAction('save', alert);`,
        `['pre-hooks.js'].forEach(load);</script>`,
      ),
      '_includes/menu.HTML': lines(
        `<a href="javascript:whenReady(go)">hooks.run()</a>`,
        `<button ONCLICK="window.hooks?.run('{{ "a" | escape }}'); return false">`,
        `<button onclick='fireGTMTag({})'>`,
      ),
      '_posts/news.md': lines(
        '```html',
        '<script>hooks.run()</script>',
        '```',
        'Call `<a onclick="hooks.run()">` or hooks.run().',
        '<script>hooks.all[`a`] = [];</script>',
      ),
      'assets/js/app.js': lines(
        '---',
        '---',
        `function save() { hooks.doAction('save', {{ site.id }}); }`,
        `hooks.doAction('cart:updated');`,
        '// hooks.run(), in "post-hooks.js"',
        `ready((hooks) => hooks.run(), 'hooks.run()', wp.hooks.run());`,
      ),
      'assets/js/post-hooks.js': lines(
        `hooks.addActionEX(save, globUtils.bindArgsAtEnd(fireGTMTag, []));`,
        `hooks.addAction('save', globUtils.debounce(alert));`,
      ),
    }),
  ).toEqual({
    toChange: [
      '_includes/menu.HTML:1',
      '_includes/menu.HTML:2',
      '_layouts/default.html:1',
      '_layouts/default.html:3',
      '_layouts/default.html:5',
      '_posts/news.md:5',
      'assets/js/app.js:3',
      'assets/js/hooks.js:1',
      'assets/js/post-hooks.js:2',
    ],
    takenOver: ['_layouts/default.html:4', 'assets/js/app.js:4'],
  });
});

test('an include that holds the old system is followed, in PHP too', () => {
  const files = {
    'parts/system.php': '<script>window.hooks = { run() {} };</script>',
    'index.php': `<?php include 'parts/menu.php';\nrequire_once __DIR__ . '/parts/system.php'; ?>`,
  };
  expect(listedFor(files).toChange).toEqual(['index.php:2', 'parts/system.php:1']);
});

test("in the site's main script, the other globals are not taken for the old system's", () => {
  const files = {
    'app.js': `var hooks = { all: {} };\nfunction fire(name) { hooks.all[name](); }\nfunction a() {} function b() {} function c() {}`,
    'index.html': `<script src="app.js"></script>\n<a onclick="a()"></a>\n<a onclick=fire(1)></a>`,
  };
  expect(listedFor(files).toChange).toEqual(['app.js:1', 'index.html:3']);
});

test('a system under another name is found', () => {
  const files = {
    'events.js': 'var Events = { addAction() {}, doAction() {} };',
    'app.js': `const toolbar = { addAction() {} };\nEvents.doAction('save');`,
  };
  expect(listedFor(files).toChange).toEqual(['app.js:2', 'events.js:1']);
});

test.each([
  ['function add_action() {} function do_action() {}', 'do_action()'],
  ['var Hooks = { register() {}, trigger() {} };', 'Hooks.trigger()'],
  ['class HookManager { add() {} run() {} }', 'new HookManager()'],
])('%s is a system', (system, call) => {
  const files = { 'core.js': system, 'app.js': `${call};\n$.getScript('/core.js?v=1');` };
  expect(listedFor(files).toChange).toEqual(['app.js:1', 'app.js:2', 'core.js:1']);
});

test('a script that has more than the system is kept, and its own calls are listed', () => {
  const files = {
    'app.js': 'var App = {};\nApp.hooks = { addAction() {}, doAction() {} };',
    'main.js': `const hooks = { run() {} };\nfunction save() { hooks.run(); }\nready(() => hooks.doAction('load'));`,
    'index.html': `<script src="app.js"></script><script src="main.js"></script>
      <a onclick="App.start(); save()">
      <a onclick="App.hooks.doAction()">`,
  };
  expect(listedFor(files).toChange).toEqual(['app.js:2', 'index.html:3', 'main.js:1', 'main.js:2', 'main.js:3']);
});

test('a call is found in any kind of source, and under another name', () => {
  const callers = {
    'a.mjs': '\nhooks.run();',
    'amd.js': `\nrequire(['a'], () => hooks.run());`,
    'copied.js': 'const h = window.hooks;\nh.run();',
    'given.js': '((hooks) => {\nhooks.run(); })(window.hooks);',
    'printed.js': `// <a onclick="hooks.run()">\nlist.innerHTML = '<a onclick="hooks.run()">';`,
    'src/A.svelte': '\n<a on:click={() => hooks.run()} />',
    'src/A.tsx': '\nexport const A = (): Node => <a onClick={() => hooks.run()} />;',
    'src/A.vue': '<script setup lang="ts">\nhooks.run(1 as number);</script>',
    'taken.js': '\nconst { run } = hooks;',
    'views/a.pug': 'script.\n  hooks.run()',
  };
  const others = {
    'src/own.js': 'const hooks = { run() {} }; hooks.run(); export { hooks };',
    'tool.js': `const hooks = require('./a'); hooks.run('post-hooks.js');`,
    'z.ts': '(window as any).hooks = { run() {} };',
  };
  const places = Object.keys(callers).map((path) => `${path}:2`);
  expect(listedFor({ ...callers, ...others }).toChange).toEqual([...places, 'z.ts:1']);
});

test("on WordPress, the themes are looked through, and WordPress's own hooks are left alone", () => {
  const theme = 'wp-content/themes/shop';
  const files = {
    'wp-load.php': '',
    [`${theme}/app.js`]: 'wp.hooks.run();\nhooks.run();',
    [`${theme}/functions.php`]: `<?php wp_enqueue_script('a', get_theme_file_uri('/old.js'));`,
    [`${theme}/old.js`]: 'window.hooks = { run() {} };',
  };
  expect(listedFor(files).toChange).toEqual(
    ['app.js:2', 'functions.php:1', 'old.js:1'].map((end) => `${theme}/${end}`),
  );
});

test('once the old system is gone, only what ours lacks is listed', () => {
  const files = {
    'sw.js': `caches.open('a').then((cache) => cache.add('/hooks/post-hooks.js'));`,
    'vite.config.js': `export default { plugins: [sitehooks({ hooks: 'hooks/post-hooks.js' })] };`,
    'utils.js': 'var globUtils = { debounce() {} };',
    'app.js': `hooks.doAction('save'); globUtils.debounce(); hooks.gtm.fire({});\nhooks.run();`,
  };
  expect(listedFor(files)).toEqual({ toChange: ['app.js:2'], takenOver: [] });
});
