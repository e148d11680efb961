// Life beside the browser's cache, a navigation library, and vendors that patch the same functions.
import { text } from 'node:stream/consumers';
import { expect } from '@playwright/test';
import { clickWhenLoaded, expectOutput, test, until } from '../support/cases.js';
import { agent, collectorBefore } from '../support/newrelic.js';
import { bundled, inline, pagesFrom, tags } from '../support/pages.js';

const START = `<!doctype html><meta charset="utf-8">${tags('probe')}`;

test('a page restored from the back-forward cache keeps its hooks, once each, and its phase', async ({ visit }) => {
  const script = `window.save = () => {}; for (const type of ['init', 'pre', 'post']) hooks.addAction('save', say(type), 0, type);
    addEventListener('pageshow', (event) => { if (event.persisted) { log('restored'); save(); } });`;
  const driver = await visit(
    pagesFrom({
      '/': `${START}${tags('bootstrap', 'addons')}${inline(script)}<button onclick="save(); setTimeout(() => location.assign('/away'), 100)">go</button>`,
      '/away': inline(`addEventListener('load', () => setTimeout(() => history.back(), 200))`),
    }),
  );
  await clickWhenLoaded()(driver);
  await expectOutput(driver, ['post', 'restored', 'post']);
});

test('Turbo runs the hook file and the site again, and no hook doubles', async ({ visit }) => {
  const page = (next: string) =>
    `${START}${tags('bootstrap', 'turbo')}<body><a href="${next}">next</a>${tags('site', 'post-hooks', 'use')}</body>`;
  const driver = await visit(
    pagesFrom({
      '/': page('/two'),
      '/two': page('/three'),
      '/three': page('/'),
      '/site.js': 'function save() {}',
      '/post-hooks.js': `window.once ??= hooks.addAction('other', () => {}); hooks.addAction('save', say('by name')); hooks.addActionEX(save, say('by object'));`,
      '/use.js': 'save(); log(location.pathname);',
    }),
  );
  for (const lines of [3, 6]) {
    await until(driver, `out.length >= ${lines}`);
    await clickWhenLoaded('a')(driver);
  }
  await expectOutput(
    driver,
    ['/', '/two', '/three'].flatMap((path) => ['by name', 'by object', path]),
  );
});

const OUR_HOOKS = `${tags('bootstrap', 'addons')}${inline(`const isOurs = (result, args) => args.some((each) => /^.?mine/.test(each));
  for (const name of ['fetch', 'XMLHttpRequest.prototype.open', 'history.pushState', 'console.info']) hooks.addAction(name, say(name), { when: isOurs });`)}`;
const USE = `fetch('/mine?fetch'); const request = new XMLHttpRequest(); request.open('GET', '/mine?xhr'); request.send(); history.pushState(0, '', '/mine'); console.info('mine');`;
const EACH_ONCE = ['fetch', 'XMLHttpRequest.prototype.open', 'history.pushState', 'console.info'];

for (const order of ['before', 'after']) {
  const page = (vendor: string) =>
    `${START}${order === 'before' ? tags(vendor) + OUR_HOOKS : OUR_HOOKS + tags(vendor)}${inline(`window.use = () => { ${USE} }`)}`;

  test(`Sentry, loaded ${order} us, and our hooks each see a call once`, async ({ visit }) => {
    const sentry = () =>
      bundled(
        `import * as Sentry from '@sentry/browser'; Sentry.init({ dsn: 'http://key@' + location.host + '/1' }); window.capture = Sentry.captureMessage;`,
      );
    const pages = pagesFrom({ '/': page('sentry'), '/sentry.js': sentry, '/mine': '' });
    const events = [];
    const driver = await visit(async (request, response) => {
      if (request.method !== 'POST') return pages(request, response);
      events.push(
        ...(await text(request))
          .split('\n')
          .filter(Boolean)
          .map((line) => JSON.parse(line)),
      );
      response.end('{}');
    });
    await driver.evaluate(`(use(), setTimeout(capture, 1000, 'done'))`);
    await expect
      .poll(
        () =>
          events
            .find(({ message }) => message === 'done')
            ?.breadcrumbs.map(({ category }) => category)
            .sort(),
        { timeout: 15_000 },
      )
      .toEqual(['console', 'fetch', 'navigation', 'xhr']);
    await expectOutput(driver, EACH_ONCE);
  });

  test(`New Relic's agent, loaded ${order} us, and our hooks each see a call once`, async ({ visit }) => {
    const { received, listener } = collectorBefore(pagesFrom({ '/': page('agent'), '/agent.js': agent, '/mine': '' }), {
      log: 5,
    });
    const driver = await visit(listener);
    await driver.evaluate(`(use(), nrLog('done'))`);
    await expect
      .poll(() => received.logs.map(({ message }) => message).filter((message) => /^(mine|done)$/.test(message)), {
        timeout: 20_000,
      })
      .toEqual(['mine', 'done']);
    await expectOutput(driver, EACH_ONCE);
  });
}
