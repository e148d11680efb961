// Pages that need more than our tags in their head, or less.
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import {
  buildSite,
  folderWith,
  readFiles,
  removeScratch,
  sitehooks,
  writeFiles,
} from '../../../e2e/support/scratch.js';

afterAll(removeScratch);

const APP = 'export const save = () => 1;';
const SITE = {
  'index.html': '<!doctype html><script src="app.js"></script>',
  'app.js': APP,
  'hooks/post-hooks.js': `hooks.addAction('save', () => {});`,
};
const digest = (text) => `sha512-${createHash('sha512').update(text).digest('base64')}`;

test('AMP and verification pages keep their bytes, lose the tags of an earlier build, and are named', () => {
  const pages = {
    'story.html': '<!doctype html><html AMP lang="en"><title>t</title>',
    'bolt.html': '<!doctype html><html ⚡><title>t</title>',
    'google0123456789abcdef.html': '<html>google-site-verification</html>',
    'yandex_0123456789abcdef.html': '<html><body>Verification: 0123456789abcdef</body></html>',
  };
  const earlier = { 'old.html': '<html amp><script data-sitehooks="build">1</script>' };
  const { out, stdout } = buildSite(
    folderWith({ ...SITE, ...pages, ...earlier, 'google-maps.html': '<title>t</title>' }),
  );
  const latin1 = Object.entries(pages).map(([path, text]) => [path, Buffer.from(text).toString('latin1')]);
  expect(readFiles(out)).toMatchObject({ ...Object.fromEntries(latin1), 'old.html': '<html amp>' });
  expect(stdout).toMatch(/2 pages: 2 given.*\n.*3 AMP pages left alone.*\n.*2 verification pages left alone/);
});

test.each([
  ['app.js', [], '/'],
  ['/manual/app.js', [], '/manual/'],
  ['/manual/app.js', ['--base', 'docs'], '/docs/'],
])('beside a script at %s, with %j, the 404 page finds our files under %s', (src, flags, base) => {
  const site = folderWith({ ...SITE, '404.html': `<!doctype html><script src="${src}"></script>` });
  const page = readFiles(buildSite(site, ...flags).out)['404.html'];
  for (const path of ['sitehooks/addons.js', 'hooks/post-hooks.js']) expect(page).toContain(`src="${base}${path}`);
});

test('an integrity hash is renewed in an import map with escaped slashes, and one that code sets is warned of', () => {
  const map = JSON.stringify({ integrity: { './app.js': digest(APP) } }).replaceAll('/', '\\/');
  const { out, stderr } = buildSite(
    folderWith({
      ...SITE,
      'index.html': `<!doctype html><script type="importmap">${map}</script>`,
      'lazy.js': `script.integrity = '${digest(APP)}';`,
    }),
  );
  const built = readFiles(out);
  const { integrity } = JSON.parse(/importmap">(.*?)<\/script/.exec(built['index.html'])[1]);
  expect(integrity).toEqual({ './app.js': digest(built['app.js']) });
  expect(stderr).toContain(
    `lazy.js holds its old integrity hash, so a browser will refuse it. Change that hash to ${integrity['./app.js']}`,
  );
});

test('every script tag of ours is marked for Rocket Loader, ahead of its src', () => {
  const jekyll = folderWith({ '_config.yml': '' });
  sitehooks(['init', jekyll]);
  const texts = [
    readFiles(buildSite(folderWith({ ...SITE, 'index.html': '<!doctype html>' })).out)['index.html'],
    sitehooks(['init', folderWith()]).stdout,
    readFiles(jekyll)['_includes/sitehooks.html'],
  ];
  for (const text of texts) {
    const starts = text.match(/<script.*?(>| src=)/g);
    expect(starts.length).toBeGreaterThan(2);
    expect(starts.filter((start) => !start.includes('data-cfasync="false"'))).toEqual([]);
  }
});

test('a page with the snippet is told what the build knows, and a later build takes that back', () => {
  const page = '<!doctype html><script data-sitehooks>/* pasted */</script>';
  const site = folderWith({ ...SITE, 'index.html': page });
  for (const _ of [1, 2]) sitehooks(['build', site, '--in-place']);
  expect(readFiles(site)['index.html']).toBe(
    page.replace('hooks>', 'hooks data-built="{&#34;save&#34;:&#34;passive&#34;}">'),
  );
  sitehooks(['build', writeFiles(site, { 'hooks/post-hooks.js': '' }), '--in-place']);
  expect(readFiles(site)['index.html']).toBe(page);
});

test.each([
  'window.hooks = window.hooks || [];',
  'const hooks = { addAction() {} };',
  'var hooks = createHooks();',
  'function hooks() {}',
  'let hooks; hooks = [];',
  '(function (root) { root.hooks = new Map(); })(window);',
])("the site's own global stops the build and fails check: %s", (code) => {
  const site = folderWith({ ...SITE, 'own.js': `\n${code}` });
  const fault = expect.stringMatching(/own\.js:2: .*global named hooks.*Rename it/);
  expect(sitehooks(['build', site, '--out', `${site}-out`])).toMatchObject({ status: 1, stderr: fault });
  expect(sitehooks(['check', site])).toMatchObject({ status: 1, stdout: fault });
  expect(existsSync(`${site}-out`)).toBe(false);
});

test.each([
  'const { hooks } = window;',
  'var hooks = window.hooks;',
  'window.hooks = window.hooks || { addAction() {} };',
  `import { hooks } from 'sitehooks'; window.hooks = hooks;`,
  'export const hooks = [];',
  'function f() { hooks = []; var hooks; }',
])('this is no such global: %s', (code) => {
  expect(sitehooks(['check', folderWith({ ...SITE, 'own.js': code })]).status).toBe(0);
});
