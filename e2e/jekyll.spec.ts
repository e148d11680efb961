import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { PROGRAMS } from '../scripts/programs.js';
import { examplesIn } from './support/doc-examples.js';
import { expect, test } from './support/fixtures.js';
import { PROBE } from './support/pages.js';
import { folderWith, sitehooks, startDev, writeFiles } from './support/scratch.js';
import { filesIn } from './support/serve.js';

test.skip(!PROGRAMS.Jekyll.find(), 'Jekyll is not installed');

const fromDocs = (language: string) =>
  examplesIn('docs/jekyll.md')
    .filter((example) => example.language === language)
    .map(({ code }) => code.trim());
const [PLAIN_INCLUDE, INCLUDE_WITH_NONCE] = fromDocs('liquid');
const NASTY = `</script><b a="{{ x }}">&amp;'`;

function jekyllSite(include: string, hookFiles = {}) {
  const site = folderWith({
    '_config.yml': `baseurl: /manual\n${fromDocs('yaml')[0]}\n  redact: [${JSON.stringify(NASTY)}]\n`,
    '_layouts/joined.html': '{{ content | strip_newlines }}',
    '_layouts/default.html': `---\nlayout: joined\n---\n<!doctype html>\n<html><head>\n<meta charset="utf-8">\n${include}\n</head><body>{{ content }}
      <script nonce="n0nce" src="{{ '/assets/site.js' | relative_url }}"></script><script nonce="n0nce" defer src="{{ '/assets/late.js' | relative_url }}"></script></body></html>`,
    'guide/page.md': '---\nlayout: default\nnonce: n0nce\n---\n# Hooks\n\n<button>Save</button>',
    'assets/site.js': `window.theme = () => {}; theme(); window.prepare = () => {}; addEventListener('DOMContentLoaded', () => prepare()); const tidy = () => {};`,
    'assets/late.js': `function save() {} document.querySelector('button').onclick = () => { save(); tidy(); };`,
  });
  writeFiles(site, hookFiles);
  const { stdout } = sitehooks(['init', site, '--csp']);
  const root = folderWith();
  execFileSync('jekyll', ['build', '--safe', '--quiet', '--source', site, '--destination', `${root}/manual`], {
    cwd: site,
    stdio: 'pipe',
  });
  return { root, hash: stdout.match(/'sha256-.*?'/g).join(' ') };
}

const withPolicy = (policy: string, root: string) => (request, response) =>
  filesIn(root)(request, response.setHeader('content-security-policy', policy));

const HOOK_FILES = {
  '_includes/init-hooks.html': `<script nonce="{{ include.nonce }}">\nhooks.addAction('theme', say('init'), 0, 'init');\n</script>`,
  'assets/js/pre-hooks.js': `hooks.addAction('prepare', say('pre'), 0, 'pre');`,
  'assets/js/post-hooks.js': `hooks.addActionEX(save, say('post'), 0, 'post');`,
};

test.beforeEach(({ page }) =>
  page.addInitScript(
    `${PROBE}; addEventListener('securitypolicyviolation', (event) => log('violation', event.violatedDirective));`,
  ),
);

test('one include gives all three phases, under --safe, a baseurl and a layout that joins lines', async ({
  open,
  page,
}) => {
  await open(filesIn(jekyllSite(PLAIN_INCLUDE, HOOK_FILES).root), '/manual/guide/page.html');
  await page.click('button');
  expect(await page.evaluate('[out, reports]')).toEqual([['init', 'pre', 'post'], []]);
  await page.evaluate(`void fireGTMTag({ event: 'held', [${JSON.stringify(NASTY)}]: 1 })`);
  expect(await page.evaluate('window.dataLayer')).toBeUndefined();
  expect(await page.evaluate('hooks.configure({ consent: true }), Object.values(dataLayer[1])[1]')).toBe('[redacted]');
});

test('the nonce reaches every script, under Trusted Types too', async ({ open, page }) => {
  await open(
    withPolicy(
      `script-src 'nonce-n0nce'; require-trusted-types-for 'script'`,
      jekyllSite(INCLUDE_WITH_NONCE, HOOK_FILES).root,
    ),
    '/manual/guide/page.html',
  );
  await page.click('button');
  await page.evaluate('hooks.inspect()');
  expect(await page.evaluate('[out, reports]')).toEqual([['init', 'pre', 'post'], []]);
});

test('with defer, no request blocks, and an early message is sent', async ({ open, page }) => {
  const { root, hash } = jekyllSite(PLAIN_INCLUDE, {
    ...HOOK_FILES,
    '_config.yml': 'baseurl: /manual\nsitehooks: { defer: true }',
    '_includes/init-hooks.html': `<script nonce="n0nce">hooks.gtm.track('theme', 'themed');</script>`,
  });
  await open(withPolicy(`script-src 'self' 'nonce-n0nce' ${hash}`, root), '/manual/guide/page.html');
  await page.click('button');
  expect(await page.evaluate('[out, reports, dataLayer[1].event]')).toEqual([['pre', 'post'], [], 'themed']);
  const requests =
    await page.evaluate(`performance.getEntriesByType('resource').filter(({ name }) => name.includes('/js/'))
    .map(({ name, renderBlockingStatus }) => new URL(name).search.slice(0, 3) + renderBlockingStatus).sort()`);
  expect(requests).toEqual(['?t=non-blocking', '?t=non-blocking', '?v=non-blocking', '?v=non-blocking']);
});

test('the starter files do nothing, and the printed hash is all that a CSP needs', async ({ open, page }) => {
  const { root, hash } = jekyllSite(PLAIN_INCLUDE);
  await open(withPolicy(`script-src 'self' ${hash}`, root), '/manual/guide/page.html');
  expect(await page.evaluate('[out, reports, hooks.list()]')).toEqual([[], [], []]);
  expect(sitehooks(['check', `${root}/manual`]).status).toBe(0);
});

test('build --in-place reaches a const and adds no second copy, and dev serves the result', async ({ open, page }) => {
  const { root } = jekyllSite(PLAIN_INCLUDE, { 'assets/js/post-hooks.js': `hooks.addActionEX(tidy, say('const'));` });
  const html = () => readFileSync(`${root}/manual/guide/page.html`, 'utf8');
  expect(sitehooks(['build', `${root}/manual`, '--in-place'])).toMatchObject({ status: 0, stderr: '' });
  expect(html().match(/<script data-sitehooks |addons\.js|src="[^"]*post-hooks\.js/g)).toHaveLength(3);
  await open(filesIn(root), '/manual/guide/page.html');
  await page.click('button');
  expect(await page.evaluate('out')).toEqual(['const']);

  const dev = await startDev([`${root}/manual`, '--base', '/manual']);
  await page
    .goto(`${dev.url}guide/page`)
    .finally(() => page.getByRole('button', { name: 'Save' }).click())
    .finally(dev.stop);
  await expect(page.getByRole('button', { name: 'inspector' })).toBeVisible();
  expect(await page.evaluate('out')).toEqual(['const']);
});
