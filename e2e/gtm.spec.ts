import { CONTAINER } from './support/container.js';
import { expect, pageWith, test } from './support/fixtures.js';
import { inline } from './support/pages.js';

const withHelper = (script: string, before = '') => pageWith(script, { before: before + CONTAINER });
const models = (page) => page.evaluate('models');
const reports = (page) => page.evaluate('reports');

test('what is pushed is a redacted copy, and the given object is untouched', async ({ open, page }) => {
  await open(
    withHelper(`startContainer(); hooks.configure({ redact: ['IBAN'] }); const given = { event: 'a', myIban: 'x', user: { password: 'x' } }; given.self = given;
      fireGTMTag(Object.freeze(given)); log(dataLayer.includes(given), Object.keys(given)); for (const bad of [undefined, 'text', [], 1n]) fireGTMTag(bad);`),
  );
  expect(await models(page)).toEqual([
    { event: 'a', myIban: '[redacted]', user: { password: '[redacted]' }, self: '[circular]' },
  ]);
  expect(await page.evaluate('out')).toEqual(['false event,myIban,user,self']);
  expect(await reports(page)).toEqual(Array(4).fill(expect.stringContaining('Give it an object')));
});

test('track awaits, sends only the fields named, and gives a handle', async ({ open, page }) => {
  await open(
    withHelper(`startContainer('shopLayer'); hooks.configure({ gtm: { layer: 'shopLayer' } }); window.add = async (text) => !!text;
      window.handle = hooks.gtm.track('add', 'Added', { when: (saved) => saved, fields: (saved, [text]) => ({ size: text.length }) }); hooks.gtm.track('add').remove();`),
  );
  await page.evaluate(`add('').then(() => add('secret')).then(() => (handle.remove(), add('x')))`);
  expect(await models(page)).toEqual([{ event: 'Added', size: 6 }]);
  expect(await page.evaluate('window.dataLayer')).toBeUndefined();
  expect(await reports(page)).toEqual([expect.stringContaining('a name to send, not undefined')]);
});

test("gtag mode waits for the site's config, carries state, and sends no function", async ({ open, page }) => {
  await open(
    pageWith(`hooks.configure({ gtm: { mode: 'gtag' } }); window.dataLayer = []; function gtag() { dataLayer.push(arguments); }
      fireGTMTag({ plan: 'pro' }); fireGTMTag({ event: 'a', size: 1, method() {}, items: [{ draw() {} }], event_callback: say('called back') });
      log(dataLayer.length); tick(50).then(() => { gtag('config', 'G-1'); gtag('config', 'AW-1'); });`),
  );
  await page.waitForFunction('dataLayer.length === 5');
  expect(await page.evaluate(`dataLayer.slice(2).map((push) => push + JSON.stringify([...push]))`)).toEqual([
    '[object Arguments]["set",{"plan":"pro"}]',
    '[object Arguments]["config","G-1",{"plan":"pro","update":true}]',
    '[object Arguments]["event","a",{"plan":"pro","size":1,"items":[{}]}]',
  ]);
  expect(await page.evaluate('Object.keys(dataLayer[4][2])')).toEqual(['plan', 'size', 'items', 'event_callback']);
  await page.evaluate('dataLayer[4][2].event_callback()');
  expect(await page.evaluate('[out, reports]')).toEqual([['0', 'called back'], []]);
});

test('with no cleanup an event is one push, and its promise and callback wait for the container', async ({
  open,
  page,
}) => {
  await page.clock.install();
  await open(withHelper('hooks.configure({ gtm: { cleanup: false } }); startContainer(); startGtag();'));
  await page.clock.pauseAt(Date.now() + 60_000);
  await page.evaluate(`fireGTMTag({ event: 'a', size: undefined, password: 'x', eventCallback: say('own') }).then(say('promise'));
    void fireGTMTag({ event: 'buy', ecommerce: { value: 1 } })`);
  expect(await page.evaluate('out')).toEqual([]);
  await page.evaluate('idle()');
  expect(await page.evaluate('[out, reports, plain(dataLayer), Object.keys(dataLayer[0])]')).toEqual([
    ['own', 'promise'],
    [],
    [{ event: 'a', password: '[redacted]' }, { ecommerce: null }, { event: 'buy', ecommerce: { value: 1 } }],
    ['event', 'size', 'password', 'eventCallback'],
  ]);
});

for (const [title, setUp, reason, warnings] of [
  ['only gtag.js', '', 'no-container', [expect.stringContaining(`mode: 'gtag'`)]],
  ['gtag.js, and a container that is late', `dataLayer = [{ 'gtm.start': 1 }];`, 'vendor-absent', []],
  [
    'only gtag.js, in its mode',
    `hooks.configure({ gtm: { mode: 'gtag' } }); dataLayer = [['config', 'G-1']];`,
    'ran',
    [],
  ],
]) {
  test(`what a site is told that has ${title}`, async ({ open, page }) => {
    await open(withHelper(`${setUp} window.save = () => {}; hooks.gtm.track('save', 'saved'); save(); startGtag();`));
    expect(await reports(page)).toEqual(warnings);
    expect(await page.evaluate(`hooks.diagnose('save').hooks[0].reason`)).toBe(reason);
    expect(await page.evaluate(`hooks.explain('save').includes("mode: 'gtag'")`)).toBe(warnings.length > 0);
  });
}

test('explain makes no data layer on a site that sends nothing', async ({ open, page }) => {
  await open(pageWith(`window.f = () => {}; hooks.addAction('f', () => {}); f(); hooks.explain('f');`));
  expect(await page.evaluate(`'dataLayer' in window`)).toBe(false);
});

test('what GA4 would drop is warned of once, and sent uncut', async ({ open, page }) => {
  await open(
    withHelper(`startContainer(); for (const n of [1, 2]) fireGTMTag({ event: 'Add note', ga_id: 1, long: 'x'.repeat(101), who: 'a@b.example', fine: 'x'.repeat(100) });
      fireGTMTag({ event: 'many', ...Object.fromEntries(Array.from({ length: 26 }, (_, n) => ['f' + n, n])) });`),
  );
  expect((await reports(page)).map((text) => /"(.*?)"/.exec(text)[1])).toEqual([
    'Add note',
    'ga_id',
    'long',
    'who',
    'f25',
  ]);
  expect((await models(page))[0].long).toHaveLength(101);
});

test("the promise and the site's own callback wait for GTM, or for our timer", async ({ open, page }) => {
  await page.clock.install();
  await open(pageWith());
  await page.clock.pauseAt(Date.now() + 60_000);
  await page.evaluate(
    `fireGTMTag({ event: 'answered' }).then(say('answered')); void fireGTMTag({ event: 'blocked', eventCallback: say('own') }).then(say('blocked'))`,
  );
  expect(await page.evaluate('out')).toEqual([]);
  await page.evaluate('dataLayer[1].eventCallback(), dataLayer[1].eventCallback()');
  expect(await page.evaluate('out')).toEqual(['answered']);
  await page.clock.runFor(1999);
  expect(await page.evaluate('out')).toEqual(['answered', 'own', 'blocked']);
});

test('with GTM late or blocked, the first 100 wait in order, even if the site replaces the array', async ({
  open,
  page,
}) => {
  await open(
    withHelper(`for (let n = 0; n < 150; n++) fireGTMTag({ event: 'e', n }); window.dataLayer = [{ page: 'home' }];`),
  );
  await page.evaluate(`startContainer(); void fireGTMTag({ event: 'e', n: 'after' })`);
  expect((await models(page)).map(({ n }) => n)).toEqual([...Array(100).keys(), 'after']);
  expect(await reports(page)).toEqual([expect.stringContaining('100 waiting')]);
});

test('at most 200 go out in 10 s', async ({ open, page }) => {
  await page.clock.install();
  await open(withHelper('startContainer();'));
  await page.clock.pauseAt(Date.now() + 60_000);
  const burst = `for (let n = 0; n < 300; n++) fireGTMTag({ event: 'e' }); models.length`;
  expect(await page.evaluate(burst)).toBe(200);
  await page.clock.runFor(10_001);
  expect(await page.evaluate(burst)).toBe(400);
});

test('consent holds, sends and drops, and the switch drops', async ({ open, page }) => {
  await open(
    withHelper(`startContainer(); const fire = (event) => fireGTMTag({ event });
      hooks.configure({ consent: 'pending' }); fire('refused'); hooks.configure({ consent: false }); fire('dropped');
      hooks.configure({ consent: 'pending' }); fire('held'); log(dataLayer.length); hooks.configure({ consent: true });
      hooks.configure({ gtm: { enabled: false } }); fire('off'); hooks.configure({ gtm: { enabled: true } }); fire('on');`),
  );
  expect(await page.evaluate('out')).toEqual(['0']);
  expect(await models(page)).toEqual([{ event: 'held' }, { event: 'on' }]);
});

test("elements' ids shadow nothing, and a site's own function stays", async ({ open, page }) => {
  await open(
    withHelper(
      `fireGTMTag({ event: 'a' }); startContainer(); nrLog();`,
      `<p id="dataLayer"></p><p id="fireGTMTag"></p>${inline(`var nrLog = say('own');`)}`,
    ),
  );
  expect(await models(page)).toEqual([{ event: 'a' }]);
  expect(await page.evaluate('out')).toEqual(['own']);
});
