// The guard against feedback, and the trace that every undelivered message leaves.
import { CONTAINER } from './support/container.js';
import { expect, pageWith, test } from './support/fixtures.js';

const start = (script: string) => pageWith(script, { before: CONTAINER });
const events = (page) => page.evaluate('models.map(({ event, to }) => [event, to].filter(Boolean).join(" "))');

const VENDORS = [
  '/g/collect?v=2',
  '/metrics/ga/g/c?v=2',
  '/x/ag/g/c',
  '/ccm/collect',
  '/ins/1/key?a=1&sa=1&v=1',
  '/browser/logs?browser_monitoring_key=k',
];
const SITES = [
  '/g/collections/shoes',
  '/watch?a=1&v=2',
  '/blog/googletagmanager',
  '/go?to=/g/collect',
  '/api/1/cart?a=1&v=2',
];

const WAYS = {
  fetch: 'fetch(url)',
  'self.fetch': 'fetch(new Request(url))',
  'Navigator.prototype.sendBeacon': 'navigator.sendBeacon(url)',
  'XMLHttpRequest.prototype.open': `new XMLHttpRequest().open('GET', url)`,
  // Another request is opened between this one's open and its send.
  'XMLHttpRequest.prototype.send': `const request = new XMLHttpRequest(); request.open('GET', url); new XMLHttpRequest().open('GET', '/g/collect'); request.send()`,
};

for (const [target, request] of Object.entries(WAYS)) {
  test(`a hook on ${target} reports the site's requests, and not the vendors'`, async ({ open, page }) => {
    await open(
      start(`startContainer(); let url; hooks.gtm.track('${target}', 'net', { await: false, fields: () => ({ to: url }) });
        for (url of ${JSON.stringify([...VENDORS, ...SITES])}) { ${request}; }`),
      '/?googletagmanager',
    );
    expect(await events(page)).toEqual(SITES.map((url) => `net ${url}`));
    expect(await page.evaluate(`[hooks.list().length, hooks.diagnose('${target}').hooks[0].reason, reports]`)).toEqual([
      1,
      'feedback',
      [],
    ]);
  });
}

test("a site's own send, open and fetch, and a message that names a vendor, are no feedback", async ({
  open,
  page,
}) => {
  await open(
    start(`startContainer(); window.contact = { send() {}, open() {}, fetch() {} }; const heard = []; hooks.addAction('*', (name) => heard.push(name));
      hooks.addAction('XMLHttpRequest.prototype.send', () => {}); new XMLHttpRequest().open('POST', '/g/collect');
      for (const key in contact) { hooks.gtm.track('contact.' + key, key); contact[key]('/g/collect', '/g/collect'); }
      fireGTMTag({ event: 'link', to: 'https://www.googletagmanager.com/' }); log(heard);`),
  );
  expect(await events(page)).toEqual(['send', 'open', 'fetch', 'link https://www.googletagmanager.com/']);
  expect(await page.evaluate('out')).toEqual(['contact.send,contact.open,contact.fetch']);
});

test('a hook on dataLayer.push that sends to GTM reports each message once', async ({ open, page }) => {
  await open(
    start(`startContainer(); hooks.gtm.track('dataLayer.push', 'echo');
      dataLayer.push({ event: 'own' }); idle(); fireGTMTag({ event: 'ours' }); idle();`),
  );
  expect(await events(page)).toEqual(['own', 'echo', 'ours', 'echo']);
});

test('with dataLayer.push hooked and GTM late, the cap holds and the queue survives a new array', async ({
  open,
  page,
}) => {
  await open(
    start(`window.dataLayer = []; hooks.addAction('dataLayer.push', () => {});
      for (let to = 1; to <= 150; to++) fireGTMTag({ event: 'e', to }); window.dataLayer = [];`),
  );
  await page.evaluate(`startContainer(); void fireGTMTag({ event: 'after' })`);
  expect(await events(page)).toEqual([...Array.from({ length: 100 }, (_, n) => `e ${n + 1}`), 'after']);
  expect(await page.evaluate('reports')).toEqual([expect.stringMatching(/100 waiting.*GTM was not found/)]);
});

for (const [cause, script, sentence, badge] of [
  [
    'consent',
    'hooks.configure({ consent: false }); save()',
    '1 message for GTM got dropped, since consent',
    'dropped: consent',
  ],
  ['consent', `hooks.configure({ consent: 'pending' }); save()`, 'must wait, since consent', 'held: consent'],
  ['disabled', 'hooks.configure({ gtm: { enabled: false } }); save()', 'switched off', 'dropped: disabled'],
  [
    'cap',
    'startContainer(); for (let n = 0; n < 199; n++) fireGTMTag({}); save(); tick().then(save)',
    'the cap is 200 in 10 s',
    'dropped: cap',
  ],
  ['vendor-absent', 'save()', 'must wait, since GTM was not found', 'sent: vendor absent'],
  ['no-config', `hooks.configure({ gtm: { mode: 'gtag' } }); save()`, "gtag('config')", 'held: no config'],
]) {
  test(`explain and the timeline give the reason: ${badge}`, async ({ open, page }) => {
    await open(start(`window.save = () => {}; hooks.gtm.track('save', 'saved');`));
    await page.evaluate('hooks.inspect()');
    await page.getByRole('tab', { name: 'Timeline' }).click();
    await page.evaluate(script);
    expect(await page.evaluate(`hooks.diagnose('save').hooks[0].reason`)).toBe(cause);
    expect(await page.evaluate(`hooks.explain('save')`)).toContain(sentence);
    await expect(page.locator('summary .badge', { hasText: badge })).toHaveCount(1);
  });
}
