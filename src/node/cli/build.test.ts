import { existsSync, lstatSync, readdirSync, symlinkSync } from 'node:fs';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { transformSync } from 'esbuild';
import iconv from 'iconv-lite';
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

const OUR_TAGS = /(<script data-sitehooks="build".*?<\/script>|<meta data-sitehooks="build".*?>)+/gs;
const PAGE = '<!doctype html><script src="app.js"></script>';
const hookOn = (name) => ({ 'hooks/pre-hooks.js': `hooks.addAction('${name}', () => {});` });
const SITE = { 'index.html': PAGE, 'app.js': 'const save = () => {};', ...hookOn('save') };

// Each ◆ is a place where our tags must go.
const PAGES = {
  'plain.html': '<!doctype html><html><head><title>t</title><meta charset="utf-8">◆<script></script>◆</head></html>',
  'no-head.html': '<!DOCTYPE html>◆<p>text',
  'no-doctype.html': '◆<title>t</title><body><script>1</script>◆',
  'CAPITALS.HTM':
    '<HTML LANG=en>\r\n<HEAD>\r\n<META HTTP-EQUIV="Content-Type" CONTENT="text/html; charset=windows-1252">◆\r\n</HEAD>\r\n\x80 caf\xe9 \x81',
  'bom.html': '\xef\xbb\xbf<!doctype html>◆\xf0\x9f\x8c\xbf<script></script>◆',
  'bad-bytes.html': '<!doctype html><meta charset=utf-8>◆\xff\xe9 <script></script>◆',
  'shift-jis.html': '<!doctype html><title>\x95\x5c</title><meta charset=shift_jis>◆\x97\x74<script></script>◆',
  'late-charset.html': '<head>◆<script></script>◆<meta charset="windows-1252"></head>',
  'decoys.html':
    '<!doctype html><!-- <head><script> --><head data-a=">">◆<template><script></script></template><textarea><script></textarea>',
  'svg.html':
    '<!doctype html>◆<svg><title/><foreignObject><p></p></foreignObject><![CDATA[<p><script>]]><script></script></svg><svg><p><script></script>◆',
  'unclosed.html': '<!doctype html>◆<script>let a',
  'fragment.html': '<li>one<script>const save = () => {}</script><svg><title>t</title></svg>',
  'empty.html': '',
};

test('our tags go after the charset and ahead of the first script, and every other byte stays', () => {
  const files = Object.entries(PAGES).map(([path, text]) => [path, Buffer.from(text.replaceAll('◆', ''), 'latin1')]);
  const { out } = buildSite(folderWith({ ...Object.fromEntries(files), 'hooks/post-hooks.js': ';' }));
  const built = readFiles(out);
  for (const [path, expected] of Object.entries(PAGES)) expect(built[path].replace(OUR_TAGS, '◆'), path).toBe(expected);
  expect(built['late-charset.html']).toMatch(/^<head><meta data-sitehooks="build" charset="windows-1252">/);
  expect(readFiles(buildSite(out).out)).toEqual(built);
});

test('a UTF-16 page stays UTF-16', () => {
  const { out } = buildSite(
    folderWith({ 'index.html': iconv.encode('<!doctype html>葉', 'utf16be', { addBOM: true }) }),
  );
  expect(iconv.decode(Buffer.from(readFiles(out)['index.html'], 'latin1'), 'utf16').replace(OUR_TAGS, '◆')).toBe(
    '<!doctype html>◆葉',
  );
});

test('URLs are relative to each page, or under --base, and escaped', () => {
  const site = folderWith({ 'a/b/page.html': PAGE, 'my "hooks"/Pre-Hooks.js': ';' });
  const urls = (...args) =>
    readFiles(buildSite(site, '--hooks', `${site}/my "hooks"`, ...args).out)['a/b/page.html'].match(
      /(?<=build"[^>]* src=")[^"?]+/g,
    );
  expect(urls()).toEqual(['../../sitehooks/addons.js', '../../my%20%22hooks%22/Pre-Hooks.js']);
  expect(urls('--base', 'docs', '--addons', 'gtm')).toEqual([
    '/docs/sitehooks/gtm.js',
    '/docs/my%20%22hooks%22/Pre-Hooks.js',
  ]);
});

test('only the named function is touched, and a later build follows the hooks', () => {
  const source = 'const save = () => {};\nconst load = () => {};\n';
  const site = folderWith({ ...SITE, 'app.js': source });
  const rebuild = (files) => {
    sitehooks(['build', writeFiles(site, files), '--in-place']);
    return readFiles(site);
  };
  expect(rebuild({})['app.js']).toMatch(/^const save = .*hooks\.expose.*\nconst load = \(\) => {};\n$/);
  expect(rebuild({ 'hooks/init-hooks.js': 'first()' })['index.html']).toContain('>first()\n');
  const { 'app.js': app, 'index.html': page } = rebuild({ ...hookOn('fetch'), 'hooks/init-hooks.js': 'second()' });
  expect([app, page.match(/first\(\)|second\(\)/g)]).toEqual([source, ['second()']]);
});

test('a large script is searched for the hooked name, also under another, and a slip still gets its suggestion', () => {
  const padded = (code) => `${code}\n${'// padding\n'.repeat(1000)}`;
  const site = folderWith({
    'index.html': PAGE,
    'app.js': padded('const store = () => {}; const App = { save: store };'),
    'other.js': padded('const addNote = () => {};'),
  });
  const { out } = buildSite(writeFiles(site, hookOn('App.save')));
  expect(readFiles(out)['app.js']).toMatch(/^const store = .*"App\.save"/);
  expect(buildSite(writeFiles(site, hookOn('addNot'))).stderr).toContain('Did you mean "addNote"?');
});

test.each(['external', 'inline'])('an %s source map stays right through two different builds', (sourcemap) => {
  const source = `window.a = () => {\n  mark(1);\n};\nwindow.b = () => {\n  mark(2);\n};\n`;
  const { code, map } = transformSync(source, { minify: true, sourcemap, sourcefile: 'app.ts' });
  const site = folderWith({ 'app.js': map ? `${code}//# sourceMappingURL=maps/app.map` : code, 'maps/app.map': map });
  for (const name of ['a', 'b']) {
    sitehooks(['build', writeFiles(site, hookOn(name)), '--in-place']);
    const files = readFiles(site);
    const tracer = new TraceMap(files['maps/app.map'] || atob(files['app.js'].split('base64,')[1]));
    const origins = [1, 2].map((n) =>
      originalPositionFor(tracer, { line: 1, column: files['app.js'].indexOf(`mark(${n})`) }),
    );
    expect(files['app.js']).toContain(`("${name}",`);
    expect(origins).toMatchObject([
      { line: 2, column: 2 },
      { line: 5, column: 2 },
    ]);
  }
});

test('what cannot be read as a script is copied and named', () => {
  const files = {
    'broken.js': 'const = 1',
    'deep.js': `a = ${'['.repeat(1200)}${']'.repeat(1200)}`,
    'deeper.js': `save${'('.repeat(50_000)}`,
    'huge.js': ' '.repeat(33 * 2 ** 20),
    'long.js': `a = ${Array(3000).fill('b').join('+')}`,
  };
  const { out, stderr, stdout } = buildSite(folderWith({ ...SITE, ...files }));
  expect(stderr.trim().split('\n')).toEqual(
    [
      /huge\.js is over 32 MB/,
      /broken\.js does not parse.*1:6/,
      /deep\.js is nested too deeply/,
      /deeper\.js is nested too deeply/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
  const built = readFiles(out);
  for (const [path, text] of Object.entries(files)) expect(built[path] === text, path).toBe(true);
  expect(stdout).toContain('1 function made reachable in 1 script');
});

test.each([
  [{ 'main.3f2a9c1d.js': '' }, /main\.3f2a9c1d\.js changed.*content hash.*sitehooks\/vite/],
  [{ 'index-BxK_3q9Z.js': '' }, /content hash/],
  [{ 'app.js': '', 'sw.js': `precache([{ url: '/app.js', revision: '1' }])` }, /manifest sw\.js.*sitehooks\/esbuild/],
  [{ 'app.js': '', 'app.js.gz': '' }, /app\.js\.gz did not/],
  [{ 'site-settings.js': '' }, /^$/],
  [{ 'jquery.Carousel.js': '' }, /^$/],
])('a changed file that may be cached is warned of: %j', (files, warning) => {
  expect(
    buildSite(folderWith({ 'index.html': PAGE, ...hookOn('save'), ...files, [Object.keys(files)[0]]: SITE['app.js'] }))
      .stderr,
  ).toMatch(warning);
});

test('--ignore leaves files as they are, and --out deletes nothing', () => {
  const site = folderWith({ ...SITE, 'old/page.html': PAGE, 'lib/app.js': SITE['app.js'].replace('{}', '1') });
  const out = folderWith({ 'mine.txt': 'mine' });
  expect(sitehooks(['build', site, '--out', out, '--ignore', 'old', '--ignore', 'lib/*.js']).status).toBe(0);
  expect(readFiles(out)).toMatchObject({
    'mine.txt': 'mine',
    'old/page.html': PAGE,
    'lib/app.js': 'const save = () => 1;',
    'app.js': expect.stringContaining('expose'),
  });
});

test('of node_modules, only the packages that a page loads are part of the site', () => {
  const tools = { 'node_modules/tool/index.html': PAGE, 'node_modules/tool/index.js': 'export const save = () => 1' };
  const site = folderWith({
    ...tools,
    'index.html': PAGE.replace('app.js', 'node_modules/@a/lib/main.js'),
    'node_modules/@a/lib/main.js': SITE['app.js'],
    ...hookOn('save'),
  });
  expect(sitehooks(['build', site, '--in-place']).status).toBe(0);
  expect(readFiles(site)).toMatchObject({ ...tools, 'node_modules/@a/lib/main.js': expect.stringContaining('expose') });
});

test('links lead to no loop, and to no write outside the target', () => {
  const outside = folderWith({ 'page.html': PAGE });
  const site = folderWith(SITE);
  for (const [link, target] of Object.entries({ loop: '.', up: '..', self: 'self', out: outside, 'copy.js': 'app.js' }))
    symlinkSync(target, `${site}/${link}`);
  const built = readFiles(buildSite(site).out);
  expect(built).toMatchObject({
    'out/page.html': expect.stringContaining('data-sitehooks'),
    'copy.js': built['app.js'],
  });
  expect(sitehooks(['build', site, '--in-place'])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('out/page.html is a link'),
  });
  expect(lstatSync(`${site}/copy.js`).isSymbolicLink()).toBe(true);

  const out = folderWith();
  symlinkSync(outside, `${out}/hooks`);
  expect(sitehooks(['build', site, '--out', out])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('a link leads outside'),
  });
  expect([readFiles(outside), readdirSync(out)]).toEqual([{ 'page.html': PAGE }, ['hooks']]);
});

test.each([
  [['missing', '--out', 'out'], /missing does not exist/],
  [['site/app.js', '--out', 'out'], /is a file/],
  [['site'], /either --out/],
  [['site', '--out', 'out', '--in-place'], /either --out/],
  [['site', '--out', 'site/deep/out'], /inside the site/],
  [['site', '--out', 'alias/out'], /inside the site/],
  [['site', '--out', '.'], /contains the site/],
  [['site', '--out', 'file'], /Cannot write .*file: a file is in the way/],
  [['site', '--out', 'blocked'], /index\.html: it is a folder/],
  [['site', '--out', 'out', '--hooks', 'none'], /hooks folder none does not exist/],
  [['site', '--out', 'out', '--base', 'https://a.example'], /takes a path/],
  [['dangling', '--in-place'], /Cannot read z\.html/],
  [['tie', '--in-place'], /a\.js#save.*b\.js#save[\s\S]*Nothing was written/],
])('build %j fails clearly, and writes nothing', (args, message) => {
  const cwd = folderWith({ file: '', 'blocked/index.html/keep': '', 'dangling/a.html': PAGE });
  writeFiles(`${cwd}/site`, SITE);
  writeFiles(`${cwd}/tie`, {
    'index.html': PAGE,
    'a.js': 'export const save = () => 1',
    'b.js': 'export const save = () => 2',
    ...hookOn('save'),
  });
  symlinkSync('site', `${cwd}/alias`);
  symlinkSync('gone', `${cwd}/dangling/z.html`);
  const before = readFiles(cwd);
  const { status, stderr } = sitehooks(['build', ...args], cwd);
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect([readFiles(cwd), existsSync(`${cwd}/out`)]).toEqual([before, false]);
});
