import { existsSync } from 'node:fs';
import iconv from 'iconv-lite';
import { afterAll, expect, test } from 'vitest';
import { folderWith, readFiles, removeScratch, sitehooks, startDev, writeFiles } from '../../../e2e/support/scratch.js';

afterAll(removeScratch);

const CONFIG = 'sitehooks.config.json';

const projectWith = (config, target = 'save') =>
  folderWith({
    [CONFIG]: typeof config === 'object' && !Buffer.isBuffer(config) ? JSON.stringify(config) : config,
    'public/index.html': '<!doctype html><script src="app.js"></script>',
    'public/app.js': 'const save = () => {}; const load = () => {};',
    'public/old.js': 'export const save = () => {};',
    'mine/post-hooks.js': `hooks.addAction('${target}', () => {});`,
  });

const USUAL = { site: 'public', out: 'built', hooks: 'mine', ignore: 'old.js' };

test('with the file, no command needs an argument, and each setting takes effect', async () => {
  const project = projectWith({ ...USUAL, base: 'docs', expose: ['load'], addons: ['gtm'], defer: true, strict: true });
  for (const command of ['build', 'check', 'list'])
    expect(sitehooks([command], project)).toMatchObject({ status: 0, stderr: '' });
  const built = readFiles(`${project}/built`);
  expect(built['index.html']).toMatch(/src="\/docs\/sitehooks\/gtm\.js\?v=\w+" defer/);
  expect(built['app.js']).toMatch(/"save".*"load"/);
  const dev = await startDev([], project);
  dev.stop();
  expect(dev.url).toMatch(/\/docs\/$/);
});

test('flags win over it', () => {
  const project = projectWith({ ...USUAL, site: 'missing', defer: true, base: '/docs' });
  expect(sitehooks(['build', 'public', '--in-place', '--no-defer', '--base', '/'], project).status).toBe(0);
  expect(readFiles(project)['public/index.html']).toMatch(/src="\/sitehooks\/addons\.js\?v=\w+">/);
  expect(existsSync(`${project}/built`)).toBe(false);
});

test('an out that is the site builds in place', () => {
  const project = projectWith({ ...USUAL, out: './public/' });
  expect(sitehooks(['build'], project).status).toBe(0);
  expect(readFiles(project)['public/app.js']).toContain('"save"');
});

const COMMENTED = '// café\r\n{ "site": "public", /* a */ "hooks": "mine", "ignore": ["old.js",], }\r\n';

test.each([
  `\ufeff${COMMENTED}`,
  iconv.encode(COMMENTED, 'utf16le', { addBOM: true }),
  iconv.encode(COMMENTED, 'cp1252'),
])('a BOM, comments, trailing commas and other encodings are fine: %#', (text) =>
  expect(sitehooks(['check'], projectWith(text)).stdout).toContain('1 hook: 1 fine'),
);

test.each([
  [{ deffer: true }, /unknown key "deffer"\. Did you mean "defer"/],
  [{ toString: 1 }, /unknown key "toString"\. Use one of: site, out/],
  [{ defer: 'yes' }, /"yes" for "defer"\. Give it true or false/],
  [{ ignore: [1] }, /for "ignore"\. Give it a list/],
  [{ addons: ['gtn'] }, /"addons" in .* has "gtn"/],
  [{ base: 'https://a.example' }, /"base" in .* takes a path/],
  ['{\n "site": public }', /config\.json:2 is not valid JSON/],
  ['[]', /must hold one object/],
  [{}, /Give the folder that you publish, or name it as "site"/],
])('%j is an error that names its cause', (config, message) => {
  expect(sitehooks(['check'], projectWith(config))).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(message),
  });
});

test('strict fails the build when check would fail, and writes nothing', () => {
  const project = projectWith({ ...USUAL, strict: true }, 'loader');
  expect(sitehooks(['build'], project)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/Did you mean "load"[\s\S]*--no-strict/),
  });
  expect(sitehooks(['build'], writeFiles(project, { 'mine/post-hooks.js': '(' })).stderr).toContain(
    'none of its hooks',
  );
  expect(existsSync(`${project}/built`)).toBe(false);
  expect(sitehooks(['build', '--no-strict'], project).status).toBe(0);
});

test("init writes it on a new site only, and never changes the owner's", () => {
  const configAfterInit = (files) => {
    const site = folderWith(files);
    expect(sitehooks(['init'], site).status).toBe(0);
    return readFiles(site)[CONFIG];
  };
  expect(JSON.parse(configAfterInit({ 'www/index.html': '' }))).toMatchObject({
    site: 'www',
    out: 'built',
    addons: 'auto',
    defer: true,
    strict: true,
  });
  expect(JSON.parse(configAfterInit({ '_config.yml': '' }))).toMatchObject({ site: '_site', out: '_site' });
  expect(configAfterInit({ [CONFIG]: '{ /* mine */ }' })).toBe('{ /* mine */ }');
  expect(configAfterInit({ 'hooks/post-hooks.js': '' })).toBeUndefined();
});

test("a hook file's URL follows its content, in a page with the snippet too, and one with no code gets no tag", () => {
  const project = projectWith(USUAL);
  writeFiles(project, {
    'public/pasted.html': '<!doctype html><script data-sitehooks data-post-hooks="/post-hooks.js"></script>',
    'mine/pre-hooks.js': '/* nothing */\n// yet',
  });
  const urls = (code) => {
    sitehooks(['build'], writeFiles(project, { 'mine/post-hooks.js': code }));
    const built = readFiles(`${project}/built`);
    return (built['index.html'] + built['pasted.html']).match(/(?<=src="[^"]*)(pre|post)-hooks\.js[^"]*/g);
  };
  const [first, second, again] = ['one()', 'two()', 'one()'].map(urls);
  expect(first).toEqual([expect.stringMatching(/^post-hooks\.js\?v=\w+$/), first[0]]);
  expect([second[0] === first[0], again]).toEqual([false, first]);
});
