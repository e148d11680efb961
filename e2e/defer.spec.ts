// Pages with no render-blocking request of ours, which still lose no hook.
import { digest } from './support/built-cases.js';
import { expect, test } from './support/fixtures.js';
import { inline, PROBE } from './support/pages.js';
import { buildSite, folderWith } from './support/scratch.js';
import { filesIn } from './support/serve.js';

const GTM_SNIPPET = inline(`window.dataLayer = [{ event: 'gtm.js' }];`);
const PAGE = `<!doctype html><html><head><meta charset="utf-8">POLICY${GTM_SNIPPET}</head><body>
  ${inline(`const theme = () => 'dark'; log('theme', theme());`)}<button>Save</button><script defer src="app.js"></script></body></html>`;

const siteWith = (files: object, policy = '') =>
  folderWith({
    'index.html': PAGE.replace('POLICY', policy),
    'app.js': `const save = () => {}; document.querySelector('button').onclick = save;`,
    ...files,
  });

const HOOK_FILES = {
  'hooks/init-hooks.js': `hooks.addAction('theme', () => { const message = { event: 'themed' }; fireGTMTag(message); message.event = 'changed'; nrLog('themed'); }, 0, 'init');`,
  'hooks/pre-hooks.js': `hooks.gtm.track('theme', 'tracked'); hooks.addAction('save', say('saved'));`,
  'hooks/post-hooks.js': `hooks.gtm.track('save', 'saved');`,
};

const blockingRequests = (page) =>
  page.evaluate(
    `performance.getEntriesByType('resource').filter((each) => each.renderBlockingStatus === 'blocking').map(({ name }) => new URL(name).pathname)`,
  );

async function expectAllSent(page) {
  await page.click('button');
  expect(await page.evaluate('[dataLayer.flatMap(({ event }) => event ?? []), out, reports]')).toEqual([
    ['gtm.js', 'themed', 'tracked', 'saved'],
    ['theme dark', 'log themed', 'saved'],
    [],
  ]);
}

test.beforeEach(({ page }) =>
  page.addInitScript(`${PROBE}; window.newrelic = { log: (text) => log('log', text) };
    addEventListener('securitypolicyviolation', (event) => log('violation', event.violatedDirective));`),
);

test('a deferred page has no blocking request, and sends what its early hooks gave', async ({ open, page }) => {
  const site = siteWith(HOOK_FILES);
  await open(filesIn(buildSite(site).out));
  expect(await blockingRequests(page)).toEqual(['/sitehooks/addons.js', '/hooks/pre-hooks.js', '/hooks/post-hooks.js']);

  await open(filesIn(buildSite(site, '--defer').out));
  expect(await blockingRequests(page)).toEqual([]);
  await expectAllSent(page);
  expect(await page.evaluate(`hooks.explain('save')`)).toMatch(/pre-hooks\.js:1 ran once/);
  await page.evaluate('hooks.inspect()');
  await expect(page.getByRole('tab', { name: 'Hooks' })).toBeVisible();
});

test('an add-on that code needs during parsing is inlined, for those pages only', async ({ open, page }) => {
  const { out } = buildSite(
    siteWith({
      'hooks/pre-hooks.js': `hooks.addFilter('theme', (theme) => theme + '!'); hooks.newrelic.log('theme');`,
      'plugin.html': `<!doctype html>${inline(`log(hooks.use({ name: 'a' }).active)`)}`,
    }),
    '--defer',
  );
  await open(filesIn(out));
  expect([await blockingRequests(page), await page.evaluate('[out, reports]')]).toEqual([
    [],
    [['log theme', 'theme dark!'], []],
  ]);
  await open(filesIn(out), '/plugin.html');
  expect(await page.evaluate('[out, reports]')).toEqual([['true'], []]);
  const hasPlugins = async (path: string) =>
    (await page.evaluate(`fetch('${path}').then((r) => r.text())`)).includes('sitehooks:plugin:');
  expect([await hasPlugins('/'), await hasPlugins('/plugin.html')]).toEqual([false, true]);
});

test('code that the build could not see gets a message that names the setting, and its hook comes late', async ({
  open,
  page,
}) => {
  const site = siteWith({
    'index.html': `<!doctype html><script src="unread.js"></script>`,
    'unread.js': `hooks.addFilter('a:b', (n) => n + 1); log(hooks.applyFilters('a:b', 1));`,
  });
  await open(filesIn(buildSite(site, '--defer', '--ignore', 'unread.js').out));
  expect(await page.evaluate(`[out, hooks.applyFilters('a:b', 1), reports]`)).toEqual([
    ['1'],
    2,
    [expect.stringMatching(/addFilter.*"defer"/), expect.stringMatching(/applyFilters.*"defer"/)],
  ]);
});

const WAITING_LINK = `window.sent = fireGTMTag({ event: 'a', eventCallback: say('own'), event_callback: say('gtag style') });`;

test('where the add-ons do not load, that is said, and the promise and callbacks still come', async ({
  open,
  page,
}) => {
  await page.route('**/addons.js*', (route) => route.abort());
  await open(filesIn(buildSite(siteWith({ 'hooks/pre-hooks.js': WAITING_LINK }), '--defer').out));
  expect(await page.evaluate('sent.then(() => [out, reports])')).toEqual([
    ['theme dark', 'own', 'gtag style'],
    [expect.stringContaining('gtm add-on did not load')],
  ]);
});

test('a callback that the stand-ins have held is called once', async ({ open, page }) => {
  await page.clock.install();
  await open(filesIn(buildSite(siteWith({ 'hooks/pre-hooks.js': WAITING_LINK }), '--defer').out));
  await page.evaluate('dataLayer.at(-1).eventCallback()');
  await page.clock.runFor(4000);
  expect(await page.evaluate('out')).toEqual(['theme dark', 'own', 'gtag style']);
});

test('it works under a CSP header with the printed hashes and Trusted Types', async ({ open, page }) => {
  const site = siteWith(HOOK_FILES);
  const { out, stdout } = buildSite(site, '--defer');
  const own = digest(`window.dataLayer = [{ event: 'gtm.js' }];`);
  const policy = `script-src 'self' '${own}' ${stdout.match(/'sha256-.*?'/g).join(' ')}; require-trusted-types-for 'script'`;
  await open((request, response) => filesIn(out)(request, response.setHeader('content-security-policy', policy)));
  await expectAllSent(page);
});

for (const sources of [`'self' 'unsafe-inline'`, `'nonce-n0nce' 'strict-dynamic'`]) {
  test(`it works under a CSP in <meta>: ${sources}`, async ({ open, page }) => {
    const html = PAGE.replace('POLICY', `<meta http-equiv="content-security-policy" content="script-src ${sources}">`);
    const site = siteWith({ ...HOOK_FILES, 'index.html': html.replaceAll('<script', '<script nonce="n0nce"') });
    await open(filesIn(buildSite(site, '--defer').out));
    await expectAllSent(page);
  });
}
