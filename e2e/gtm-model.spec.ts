// What GTM's tags see of our events, and what is left of the site's own data afterwards.
import fc from 'fast-check';
import { CONTAINER } from './support/container.js';
import { expect, pageWith, test } from './support/fixtures.js';

const ITEMS = `(count) => Array.from({ length: count }, (_, index) => Object.fromEntries(Array.from({ length: 27 }, (_, n) => ['field' + n, 'x'.repeat(90) + index])))`;

const CASES = {
  "fields reach neither our next event, nor the site's once the tags are done": [
    `hooks.configure({ gtm: { keep: ['userToken'] } }); fireGTMTag({ event: 'a', list: [1, 2], shop: { id: 1 }, 'cart.size': 2, userToken: 'u' });
    fireGTMTag({ event: 'b', list: [9] }); idle(); dataLayer.push({ event: 'own' });`,
    { event: 'a', list: [1, 2], shop: { id: 1 }, cart: { size: 2 }, userToken: 'u' },
    { event: 'b', list: [9], userToken: 'u' },
    { event: 'own', userToken: 'u' },
  ],
  'a tag with a setup tag sees the fields': [`fireGTMTag({ event: 'slow', value: 99 });`, { event: 'slow', value: 99 }],
  'state stays, and comes back after an event that hid it': [
    `dataLayer.push({ user: { id: 1 } }, { user: { plan: 'free' } }); fireGTMTag({ page: 'home' }); fireGTMTag({ event: 'a', user: 'none', page: 'x' }); fireGTMTag({ event: 'b' });`,
    { event: 'a', user: 'none', page: 'x' },
    { event: 'b', user: { id: 1, plan: 'free' }, page: 'home' },
  ],
  'a user who logged out is not brought back, even after the array is pruned': [
    `dataLayer.push({ id: 'first' }, { event: 'logout', id: null }); for (let n = 0; n < 400; n++) dataLayer.push({}); fireGTMTag({ event: 'a', id: 'x' }); idle(); dataLayer.push({ event: 'own' });`,
    { event: 'logout', id: null },
    { event: 'a', id: 'x' },
    { event: 'own', id: null },
  ],
  'what the site sets meanwhile stays, though it is the same as ours': [
    `fireGTMTag({ event: 'a', pushed: 1, set: 1, nested: { ours: 1, tag: 1 } }); dataLayer.push({ pushed: 1 }, function () { this.set('nested.tag', 2); });
    (function () { dataLayer.push(arguments); })('set', { set: 1 }); idle(); dataLayer.push({ event: 'own' });`,
    { event: 'a', pushed: 1, set: 1, nested: { ours: 1, tag: 1 } },
    { event: 'own', pushed: 1, set: 1, nested: { tag: 2 } },
  ],
  "ecommerce replaces the site's, which then comes back": [
    `dataLayer.push({ ecommerce: { items: [{ a: 1 }, { a: 2 }] } }); fireGTMTag({ event: 'add', ecommerce: { items: [{ c: 1 }] } }); fireGTMTag({ event: 'b' });`,
    { event: 'add', ecommerce: { items: [{ c: 1 }] } },
    { event: 'b', ecommerce: { items: [{ a: 1 }, { a: 2 }] } },
  ],
  'the fields stay until every container has answered': [
    `google_tag_manager['GTM-TWO'] = {}; fireGTMTag({ event: 'a', n: 1 }); idle(); dataLayer.push({ event: 'between' });
    dataLayer.find(({ event }) => event === 'a').eventCallback('GTM-TWO'); dataLayer.push({ event: 'after' });`,
    { event: 'a', n: 1 },
    { event: 'between', n: 1 },
    { event: 'after' },
  ],
  'with gtag.js as a second reader, no old value comes back': [
    `startGtag(); for (const message of [{ event: 'a', size: 8 }, { event: 'a', size: 9 }, { event: 'b' }]) { fireGTMTag(message); idle(); }`,
    { event: 'a', size: 8 },
    { event: 'a', size: 9 },
    { event: 'b' },
  ],
  "with gtag.js coming late, the site's value comes back": [
    `dataLayer.push({ size: 1 }); fireGTMTag({ event: 'a', size: 8 }); startGtag(); fireGTMTag({ event: 'a', size: 9 }); idle(); dataLayer.push({ event: 'own' });`,
    { event: 'a', size: 8 },
    { event: 'a', size: 9 },
    { event: 'own', size: 1 },
  ],
  'a container that reads another layer is not waited for': [
    `google_tag_manager['GTM-WIDGET'] = { dataLayer: { name: 'widgetLayer' } }; fireGTMTag({ event: 'a', size: 8 }); idle(); dataLayer.push({ event: 'own' });`,
    { event: 'a', size: 8 },
    { event: 'own' },
  ],
  'with no cleanup, fields stay for late readers, until undefined clears them': [
    `hooks.configure({ gtm: { cleanup: false } }); fireGTMTag({ event: 'slow', size: 8 }); fireGTMTag({ event: 'b' }); idle(); fireGTMTag({ event: 'c', size: undefined });`,
    { event: 'b', size: 8 },
    { event: 'slow', size: 8 },
    { event: 'c' },
  ],
};

for (const [title, [script, ...expected]] of Object.entries(CASES)) {
  test(title, async ({ open, page }) => {
    await open(pageWith(`startContainer(); ${script} idle();`, { before: CONTAINER }));
    expect(await page.evaluate('[models, out, reports]')).toEqual([expected, [], []]);
  });
}

test("the version 1 store gets the site's last push back, even after the array is pruned", async ({ open, page }) => {
  const ours = `fireGTMTag({ event: 'add', ecommerce: { items: ['ours'] }, size: 8 }); idle(); dataLayer.push({ event: 'own' });`;
  await open(
    pageWith(
      `startContainer(); startGtag(); ${ours} dataLayer.push({ ecommerce: { list: 1 } }, { ecommerce: { items: ['site'] } }); ${ours}
      dataLayer.push({ ecommerce: null }, { ecommerce: { items: ['old'] } }); for (let n = 0; n < 400; n++) dataLayer.push({}); ${ours}`,
      { before: CONTAINER },
    ),
  );
  expect(await page.evaluate(`oldStores.filter(({ event }) => event === 'own')`)).toEqual([
    { event: 'own' },
    { event: 'own', ecommerce: { items: ['site'] } },
    { event: 'own', ecommerce: { items: ['old'] } },
  ]);
});

test('the largest purchase that GA4 takes arrives whole, and so do an element and odd names', async ({
  open,
  page,
}) => {
  await open(
    pageWith(
      `startContainer(); window.given = { ecommerce: { items: (${ITEMS})(200), transaction_id: 'T' }, jquery: '3.7', constructor: 1 };
      window.buy = () => given; hooks.gtm.track('buy', 'purchase', { fields: (fields) => fields }); buy();
      fireGTMTag({ event: 'click', 'gtm.element': document.head }); log(helper.get('gtm.element') === document.head);`,
      { before: CONTAINER },
    ),
  );
  expect(await page.evaluate('models[0]')).toEqual(await page.evaluate(`({ ...given, event: 'purchase' })`));
  expect(await page.evaluate('[out, reports]')).toEqual([['true'], []]);
});

test('past a limit, the event and its plain fields stay, and a warning names the field', async ({ open, page }) => {
  await open(
    pageWith(
      `startContainer(); fireGTMTag({ ecommerce: { items: (${ITEMS})(5000), transaction_id: 'T' }, value: 9, event: 'purchase' });
      fireGTMTag({ ...Array(1500).fill(0), event: 'wide' });`,
      { before: CONTAINER },
    ),
  );
  expect(
    await page.evaluate('models.map(({ event, value, ecommerce }) => [event, value, ecommerce?.transaction_id])'),
  ).toEqual([
    ['purchase', 9, 'T'],
    ['wide', undefined, undefined],
  ]);
  expect((await page.evaluate('reports')).slice(0, 2)).toEqual([
    expect.stringContaining('"ecommerce.items" was cut'),
    expect.stringContaining('A message was cut'),
  ]);
});

const leaf = fc.constantFrom(1, 2, 'x', null);
const value = fc.oneof(
  leaf,
  fc.array(leaf, { maxLength: 3 }),
  fc.dictionary(
    fc.constantFrom('p', 'q'),
    fc.oneof(leaf, fc.array(fc.dictionary(fc.constantFrom('r', 's'), leaf), { maxLength: 2 })),
  ),
);
const fields = fc.dictionary(fc.constantFrom('a', 'b', 'b.p', 'ecommerce'), value, { maxKeys: 3 });
const step = fc.oneof(
  { weight: 3, arbitrary: fc.record({ do: fc.constant('our event'), fields, isSlow: fc.boolean() }) },
  { weight: 3, arbitrary: fc.record({ do: fc.constantFrom('our state', 'site state', 'site event'), fields }) },
  fc.record({ do: fc.constant('site function'), key: fc.constantFrom('a', 'b') }),
  { weight: 2, arbitrary: fc.record({ do: fc.constantFrom('finishSetup', 'answer', 'start', 'gtag') }) },
);

/** Runs in the page. The right values come from a second helper, which is given plain pushes. */
const PLAY = `(steps) => {
  const modelAfter = (pushes) => { const layer = []; const oracle = new DataLayerHelper(layer); layer.push(...pushes); return read(oracle); };
  const read = (from) => plain(Object.fromEntries(['a', 'b', 'ecommerce'].map((key) => [key, from.get(key)])));
  const layer = 'layer' + performance.now() + Math.random(); window[layer] = []; hooks.configure({ gtm: { layer } });
  const site = [], seen = [], wanted = []; let isStarted = false, hasGtag = false, latest; window.google_tag_manager = undefined; models.length = 0;
  const start = () => { if (!isStarted) startContainer(layer); isStarted = true; };
  const addGtag = () => { if (!hasGtag) startGtag(layer); hasGtag = true; };
  const lastPushed = (store) => plain(Object.fromEntries(['a', 'b', 'b.p', 'ecommerce'].map((key) => [key, store[key]])));
  const sitePush = (entry) => { site.push(entry); latest?.pushes.push(entry); };
  const expectTagOf = ({ event, pushes }) => wanted.push({ event, ...modelAfter(pushes) });
  const finish = () => { while (isStarted && setups.length) finishSetup(); if (latest?.isSlow) expectTagOf(latest); latest = undefined; };
  steps.forEach((step, index) => {
    if (step.do === 'our event') {
      // A slow tag that is overtaken by our next event is the one case that the rule leaves out.
      if (latest?.isSlow) { start(); finish(); }
      const event = (step.isSlow ? 'slow' : 'ours') + index;
      latest = { event, isSlow: step.isSlow, pushes: [...site, 'ecommerce' in step.fields ? { ecommerce: undefined } : {}, step.fields] };
      if (!step.isSlow) expectTagOf(latest);
      fireGTMTag({ event, ...step.fields });
    } else if (step.do === 'our state') { sitePush(step.fields); fireGTMTag(step.fields); }
    else if (step.do === 'site function') { const entry = function () { this.set(step.key, 'set' + index); }; sitePush(entry); window[layer].push(entry); }
    else if (step.do.startsWith('site')) { sitePush(step.fields); window[layer].push({ ...step.fields, ...(step.do === 'site event' && { event: 'site' }) }); }
    else if (step.do === 'answer') answer();
    else if (step.do === 'gtag') addGtag();
    else { start(); if (step.do === 'finishSetup') finish(); }
  });
  start(); finish(); idle(); addGtag(); idle();
  for (const { event, a, b, ecommerce } of models) if (event !== 'site') seen.push(plain({ event, a, b, ecommerce }));
  return [
    [seen, read(helper), read(gtagHelper), lastPushed(oldStore)],
    [wanted, modelAfter(site), modelAfter(site), lastPushed(Object.assign({}, ...site))],
  ];
}`;

test("in any mix with the site's pushes, each of our tags sees its own fields, and both readers end as the site left them", async ({
  open,
  page,
}) => {
  await page.clock.install();
  await open(pageWith(`window.play = ${PLAY}`, { before: CONTAINER }));
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 14, size: 'max' }), async (steps) => {
      await page.clock.fastForward(11_000); // Past the cap on rate.
      const [actual, expected] = await page.evaluate(`play(${JSON.stringify(steps)})`);
      expect(actual).toEqual(expected);
    }),
    { seed: 11, numRuns: 400 },
  );
});
