import { afterAll, expect, test } from 'vitest';
import { folderWith, removeScratch, sitehooks } from '../../../e2e/support/scratch.js';

afterAll(removeScratch);

const siteWith = (hooks) =>
  folderWith({
    'index.html':
      '<!doctype html>\r\n<script src="//vendor.example/a.js"></script>\r\n<script>\r\nfunction boot() {}</script><script type="text/template">function not() {}</script>',
    'js/app.js': '\nconst addNote = () => {};\nclass Cart { #total() {} }',
    'hooks/post-hooks.js': hooks,
  });

test('check tells "cannot verify" from "wrong", and exits 1 only for the latter', () => {
  const fine = `hooks.addAction('addNote', f);\nhooks.addAction('Intercom', f);\n`;
  expect(sitehooks(['check', siteWith(fine)])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(
      /^✓ addNote +hooks\/post-hooks.js:1 +→ js\/app.js:2 +const: by the build step\n\? Intercom .*cannot verify.*\n\n2 hooks: 1 fine, 1 not verified\n$/,
    ),
  });
  const { status, stdout } = sitehooks(['check', siteWith(`${fine}hooks.addAction('addNotes', f);`), '--json']);
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    ok: false,
    hooks: [
      { target: 'addNote', status: 'ok', reach: 'build step', definedAt: ['js/app.js:2'] },
      { status: 'unverified' },
      { status: 'wrong', line: 3, suggestion: 'addNote' },
    ],
  });
});

test('a hook file that does not parse is a fault', () => {
  expect(sitehooks(['check', siteWith('hooks.addAction(')])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('none of its hooks will run'),
  });
});

test("a layout's inline script is one script, though each page fills it in differently", () => {
  const page = (n) => `<!doctype html><script>const track = () => ${n}</script>`;
  expect(
    sitehooks([
      'check',
      folderWith({ 'a.html': page(1), 'b.html': page(2), 'hooks/pre-hooks.js': `hooks.addAction('track', f)` }),
    ]).status,
  ).toBe(0);
});

test('list gives each name with its file and line', () => {
  const site = siteWith('');
  expect(JSON.parse(sitehooks(['list', site, '--json']).stdout).functions).toMatchObject([
    { name: 'boot', file: 'index.html', line: 4, reach: 'run time' },
    { name: 'addNote', file: 'js/app.js', line: 2, reach: 'build step' },
    { name: 'Cart', line: 3 },
    { name: 'Cart.prototype.#total', reach: 'build step', refusal: null },
  ]);
  expect(sitehooks(['list', site]).stdout).toMatch(/^addNote +js\/app.js:2 +const +build step$/m);
});

const statusesIn = (site) => JSON.parse(sitehooks(['check', site, '--json']).stdout).hooks.map(({ status }) => status);

test("a built-in's method is fine only if we know it", () => {
  const names = ['history.pushState', 'history.pushStat', 'navigator.somethingNew'];
  expect(statusesIn(siteWith(names.map((name) => `hooks.addAction('${name}', f);`).join('')))).toEqual([
    'ok',
    'wrong',
    'unverified',
  ]);
});

test('with templates that it cannot read, an unknown name is unverified', () => {
  const files = { 'index.html': '<!doctype html>', 'hooks/pre-hooks.js': `hooks.addAction('checkout', f);` };
  expect(statusesIn(folderWith(files))).toEqual(['wrong']);
  expect(statusesIn(folderWith({ ...files, 'footer.php': '<script>function checkout() {}</script>' }))).toEqual([
    'unverified',
  ]);
});

test('a hook that is on many pages is printed once', () => {
  const page = (n) => `<!doctype html><script>var page = ${n}; hooks.addAction('fetch', f);</script>`;
  const { stdout } = sitehooks(['check', folderWith({ 'a.html': page(1), 'b.html': page(2), 'c.html': page(3) })]);
  expect(stdout.match(/fetch/g)).toHaveLength(1);
});
