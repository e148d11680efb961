// What `check` and `build` say of a script that comes ahead of the snippet.
import { afterAll, expect, test } from 'vitest';
import { buildSite, folderWith, readFiles, removeScratch, sitehooks } from '../../../e2e/support/scratch.js';

afterAll(removeScratch);

const SNIPPET = `<script data-sitehooks data-post-hooks="hooks/post-hooks.js"></script>`;
const pageWith = (between = '', script = 'app.js') =>
  `<!doctype html>\n<script src="${script}"></script>${between}${SNIPPET}`;
const siteWith = (files, app = 'window.save = () => {};') =>
  folderWith({ 'app.js': app, 'hooks/post-hooks.js': `hooks.addAction('save', () => {});`, ...files });
const checked = (site) => JSON.parse(sitehooks(['check', site, '--json']).stdout);

test('it fails the check of a site that may have no build step, until it is built', () => {
  const site = siteWith({ 'a.html': pageWith(), 'b.html': pageWith() });
  const fault = /^a\.html:2: app\.js runs ahead of our bootstrap, as on 1 more page.*Move .*or run sitehooks build/;
  expect(checked(site)).toMatchObject({ ok: false, faults: [expect.stringMatching(fault)] });
  const { out, stderr } = buildSite(site, '--strict');
  expect([stderr, checked(out)]).toMatchObject(['', { ok: true, warnings: [] }]);
  expect(readFiles(out)['a.html']).toMatch(/data-sitehooks .*post-hooks\.js\?v=\w+"><\/script><script src="app\.js">/);
});

test('it is only a warning where the hooks need the build anyway', () => {
  const site = siteWith({ 'a.html': pageWith() }, '{ const save = () => {}; }');
  expect(checked(site)).toMatchObject({ ok: true, warnings: [expect.stringContaining('app.js runs ahead')] });
});

test('nothing is said of a script that no hook needs', () => {
  const site = siteWith({ 'a.html': pageWith('', 'other.js'), 'other.js': 'window.other = () => {};' });
  expect(checked(site)).toMatchObject({ ok: true, warnings: [] });
});

test.each([
  ['header.php', pageWith('<?php wp_head(); ?>'), 'it does not change this file'],
  ['a.html', pageWith('<base href="/">'), 'their URLs depend on the <base>'],
])('it fails where the build cannot move the snippet, as in %s', (page, text, reason) => {
  const site = siteWith({ [page]: text }, '{ const save = () => {}; }');
  const fault = expect.stringMatching(`${page}:2: app.js runs ahead.*Move the include or the snippet.*${reason}`);
  expect(checked(site)).toMatchObject({ ok: false, faults: [fault] });
  expect(sitehooks(['build', site, '--in-place', '--strict'])).toMatchObject({ status: 1, stderr: fault });
});

test("a snippet that names another post-hooks.js than the site's hook file goes on loading it", () => {
  const page = `<!doctype html>${SNIPPET.replace('hooks/', 'js/')}`;
  const { out } = buildSite(siteWith({ 'a.html': page, 'js/post-hooks.js': 'console.log(1);' }));
  expect(readFiles(out)['a.html'].replace(/ data-built=".*?"/, '')).toBe(page);
});
