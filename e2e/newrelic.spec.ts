// Against the real agent, asserting on what reaches the collector.
import { examplesIn } from './support/doc-examples.js';
import { test as base, expect, pageWith } from './support/fixtures.js';
import { agent, collectorBefore } from './support/newrelic.js';
import { tags } from './support/pages.js';

const test = base.extend({
  start: ({ open }, use) =>
    use(async (script, { before = tags('agent'), html = '', flags = {} } = {}) => {
      const { received, listener } = collectorBefore(
        pageWith(script, {
          before,
          html,
          files: { '/agent.js': agent, '/old-agent.js': () => agent('newrelic-agent-without-log'), '/away': '' },
        }),
        flags,
      );
      await open(listener, '/?token=private');
      return received;
    }),
});

const arrives = (read) => expect.poll(read, { timeout: 20_000 });
const messages = (received) => received.logs.map(({ message }) => message);
const addAgent = (page) => page.addScriptTag({ url: '/agent.js' });

/** Two harvests in a row, so that anything which the first one set off has arrived too. */
async function settle(page, received) {
  for (const mark of ['mark 1', 'mark 2']) {
    await page.evaluate(`NREUM.log('${mark}')`);
    await arrives(() => messages(received)).toContain(mark);
  }
  return messages(received).filter((message) => !message.startsWith('mark'));
}

test('a log has flat attributes, falsy results, and a level that the agent takes', async ({ start, page }) => {
  const received =
    await start(`hooks.configure({ newrelic: { attributes: () => ({ user: { id: 7 }, level: 'gold' }) } });
    nrLog('shown', 'show toast', 'warning', { functionName: 'showToast', result: false, args: ['a', 1], argsExtra: [{ cvv: 1 }] });
    ['fatal', 'log', null, 'DEBUG', 'nonsense'].forEach((level, n) => nrLog('level', 'a', level, { result: [0, '', NaN, null][n] })); nrLog('', 'no message');`);
  await arrives(() => received.logs.length).toBe(7);
  expect(received.logs[0]).toMatchObject({
    message: 'shown',
    attributes: {
      action: 'show toast',
      function: 'showToast',
      result: false,
      args: '["a",1]',
      argsExtra: '[{"cvv":"[redacted]"}]',
      permalink: page.url().split('?')[0],
      user: '{"id":7}',
      'site.level': 'gold',
    },
  });
  expect(received.logs.map(({ level }) => level.toLowerCase())).toEqual([
    'warn',
    'error',
    'info',
    'info',
    'debug',
    'info',
    'info',
  ]);
  expect(received.logs.slice(1, 6).map(({ attributes }) => attributes.result)).toEqual([
    0,
    '',
    'NaN',
    'null',
    undefined,
  ]);
  expect(received.logs[6].message).toBe('no message');
});

const AWKWARD = {
  cycle: [`(() => { const a = {}; a.a = a; return a; })()`, '{"a":"[circular]"}'],
  bigint: ['10n', '10'],
  symbol: [`Symbol('s')`, 'Symbol(s)'],
  window: ['window', '[Window]'],
  'cross-origin window': ['frames[0]', '[Window]'],
  'password field': [`document.querySelector('input')`, '[HTMLInputElement pw password]'],
  event: [`new KeyboardEvent('keydown', { key: 'hunter2' })`, '[KeyboardEvent keydown]'],
  'jQuery event': [`$.Event(new KeyboardEvent('keydown', { key: 'hunter2' }))`, '[KeyboardEvent keydown]'],
  jQuery: [`$('input')`, '[jQuery]'],
  'serialised form': [`[{ name: 'password', value: 'hunter2' }]`, '[{"name":"password","value":"[redacted]"}]'],
  file: [`new File(['hunter2'], 'a.txt')`, '[File a.txt]'],
  response: [`(window.response = new Response('hunter2'))`, '[Response default 200]'],
  error: [`new RangeError('far')`, expect.stringMatching(/^{"name":"RangeError","message":"far","stack"/)],
  map: [`new Map([['a', new Set([1])], ['password', 'hunter2']])`, '{"a":[1],"password":"[redacted]"}'],
  'throwing getter': ['{ get a() { throw 1; }, b: 1 }', '{"a":"[unreadable]","b":1}'],
  'revoked proxy': [
    '(() => { const { proxy, revoke } = Proxy.revocable({}, {}); revoke(); return proxy; })()',
    '[unreadable]',
  ],
  frozen: ['Object.freeze({ a: Object.freeze({}) })', '{"a":{}}'],
  '50 MB': [`'x'.repeat(5e7)`, `${'x'.repeat(3999)}…`],
};

test('each awkward value arrives as text, and so does the log after it', async ({ start, page }) => {
  const received = await start('', {
    before: tags('agent', 'jquery'),
    html: '<input id="pw" type="password" value="hunter2"><iframe sandbox srcdoc=""></iframe>',
  });
  for (const [name, [code]] of Object.entries(AWKWARD)) {
    await page.evaluate(
      `{ const value = ${code}; nrLog('${name}', value, 'warn', { result: value, args: [value, value] }); nrLog('after ${name}'); nrLog(value, value, value, value); }`,
    );
  }
  await settle(page, received);
  for (const [name, [, text]] of Object.entries(AWKWARD)) {
    expect(received.logs.find(({ message }) => message === name)?.attributes.result, name).toEqual(text);
    expect(messages(received)).toContain(`after ${name}`);
  }
  expect(JSON.stringify(received)).not.toContain('hunter2');
  expect(await page.evaluate('[response.bodyUsed, out, reports]')).toEqual([
    false,
    [],
    ['action', 'args', 'result', 'message'].map((name) => expect.stringContaining(`"${name}" was cut`)),
  ]);
});

test('the one-line forms log and track a call', async ({ start }) => {
  const received =
    await start(`window.showToast = async () => 'shown'; hooks.newrelic.log('showToast', { level: 'warn', args: ['extra'] });
    hooks.newrelic.track('showToast', 'toastShown', { fields: (result, [text]) => ({ result, long: text.repeat(300) }) }); showToast('a');`);
  await arrives(() => received.logs).toMatchObject([
    {
      message: 'showToast',
      attributes: { function: 'showToast', result: 'shown', args: '["a"]', argsExtra: '["extra"]' },
    },
  ]);
  await arrives(() => received.actions).toMatchObject([
    { actionName: 'toastShown', result: 'shown', long: `${'a'.repeat(254)}…` },
  ]);
  expect(received.actions[0]).not.toHaveProperty('args');
});

test('errors counts each throw and rejection once, caught or not', async ({ start, page }) => {
  const received =
    await start(`window.inner = (text) => { throw new Error(text); }; window.outer = (text) => inner(text); window.later = async (text) => outer(text);
    for (const name of ['inner', 'outer', 'later']) hooks.newrelic.errors(name); window.rejects = (text) => Promise.reject(text); hooks.newrelic.errors('rejects');`);
  await page.addScriptTag({
    content: `try { outer('caught'); } catch {} later('handled').catch(() => {}); rejects('text').catch(() => {}); later('unhandled'); setTimeout(outer, 0, 'uncaught');`,
  });
  await arrives(() => received.errors.length).toBeGreaterThanOrEqual(5);
  await settle(page, received);
  const counted = received.errors.map(({ params, metrics }) => `${params.message.split(' ').pop()} ${metrics.count}`);
  expect(counted.sort()).toEqual(['caught 1', 'handled 1', 'text 1', 'uncaught 1', 'unhandled 1']);
});

for (const [title, before] of Object.entries({ absent: '', "shadowed by an element's id": '<p id="newrelic"></p>' })) {
  test(`with the agent ${title}, the first 100 copies wait, and go in order when it comes`, async ({ start, page }) => {
    const received = await start(
      `const args = [0]; for (let n = 0; n < 130; n++) { args[0] = n; nrLog('early', 'a', 'warn', { args }); }`,
      { before },
    );
    expect(await page.evaluate('[out, reports]')).toEqual([[], [expect.stringContaining('100 waiting')]]);
    await addAgent(page);
    await settle(page, received);
    expect(received.logs.slice(0, -2).map(({ attributes }) => attributes.args)).toEqual(
      Array.from({ length: 100 }, (_, n) => `[${n}]`),
    );
  });
}

test('with the agent blocked, the page soon stops looking for it', async ({ open, page }) => {
  await page.clock.install();
  await open(
    pageWith(`window.looks = 0; Object.defineProperty(window, 'newrelic', { get() { looks++; } }); nrLog('lost');`),
  );
  await page.clock.runFor(21_000);
  const looks = await page.evaluate('looks');
  await page.clock.runFor(60_000);
  expect([looks > 2, await page.evaluate('looks')]).toEqual([true, looks]);
});

test('the switch and consent are obeyed', async ({ start, page }) => {
  const received =
    await start(`hooks.configure({ newrelic: { enabled: false } }); nrLog('off'); hooks.configure({ newrelic: { enabled: true }, consent: false }); nrLog('refused');
    hooks.configure({ consent: 'pending' }); nrLog('held');`);
  expect(await settle(page, received)).toEqual([]);
  await page.evaluate('hooks.configure({ consent: true })');
  await arrives(() => messages(received)).toEqual(['mark 1', 'mark 2', 'held']);
});

test('hooks on the network and the console do not feed themselves', async ({ start, page }) => {
  const received =
    await start(`for (const name of ['XMLHttpRequest.prototype.send', 'XMLHttpRequest.prototype.open', 'fetch', 'console.error'])
      hooks.addAction(name, () => { nrLog(name); console.error('again'); }, { await: true });
    const request = new XMLHttpRequest(); request.open('GET', '/probe.js'); request.send();`);
  await settle(page, received);
  const network = messages(received).filter((message) => /^XML|fetch/.test(message));
  expect(network).toEqual(['XMLHttpRequest.prototype.open', 'XMLHttpRequest.prototype.send']);
});

test("the docs' recipe reports each failure once", async ({ start, page }) => {
  const { code } = examplesIn('docs/new-relic.md').find(({ heading }) => heading.startsWith('Recipe'));
  const received = await start(code, { flags: { log: 5 } });
  await page.route('**/down', (route) => route.abort());
  await page.evaluate(`(async () => {
    console.error('broken', { a: 1 }); await fetch('/probe.js'); await fetch('/missing?a'); await fetch('/down').catch(() => {});
    const request = new XMLHttpRequest();
    for (const url of ['/probe.js', '/gone', '/down']) await new Promise((done) => { request.open('GET', url); request.onloadend = () => setTimeout(done); request.send(); });
  })()`);
  await settle(page, received);
  const failures = received.logs.filter(({ attributes }) => attributes.action === 'request');
  expect(failures.map(({ message }) => message)).toEqual([
    'fetch /missing: 404',
    'fetch /down: no answer',
    'XHR /gone: 404',
    'XHR /down: no answer',
  ]);
  expect(received.actions).toMatchObject([{ actionName: 'consoleError', text: 'broken' }]);
  expect(messages(received).filter((message) => message.includes('broken'))).toHaveLength(1);
});

test('an agent with no log still gets page actions and errors, and one warning', async ({ start, page }) => {
  const received = await start(
    `window.f = () => {}; window.g = () => { throw new Error('declined'); }; hooks.newrelic.log('f'); hooks.newrelic.track('f', 'used'); hooks.newrelic.errors('g');
    f(); f(); try { g(); } catch {}`,
    { before: tags('old-agent') },
  );
  // This agent's timers cannot be set short, but it harvests when the page is hidden.
  await arrives(async () => {
    await page.evaluate(
      `Object.defineProperty(document, 'visibilityState', { value: 'hidden', configurable: true }), document.dispatchEvent(new Event('visibilitychange'))`,
    );
    return [received.actions.map(({ actionName }) => actionName), received.errors.map(({ params }) => params.message)];
  }).toEqual([['used', 'used'], ['declined']]);
  expect(await page.evaluate(`[reports, hooks.diagnose('f').hooks[0].reason]`)).toEqual([
    [expect.stringContaining('need a newer one')],
    'vendor-too-old',
  ]);
});

test("errors from the page's last moments are sent once each, with their cause", async ({ start, page }) => {
  const received =
    await start(`window.f = (text) => { throw new Error(text, { cause: new Error('offline') }); }; hooks.newrelic.errors('f');
    window.caught = (text) => { try { f(text); } catch {} }; addEventListener('pagehide', () => caught('caught')); addEventListener('pagehide', () => f('uncaught'));`);
  await settle(page, received);
  await page.evaluate(`caught('before'), location.assign('/away')`);
  await arrives(() =>
    received.errors
      .map(({ params, metrics }) => `${params.message} ${metrics.count} ${/offline/.test(params.cause)}`)
      .sort(),
  ).toEqual(['before 1 true', 'caught 1 true', 'uncaught 1 true']);
});

test("errors gives the agent what a catch would: the error itself, each time, under that moment's route", async ({
  start,
  page,
}) => {
  const received = await start(`class Ignored extends Error { isExpected = true; }
    newrelic.setErrorHandler((error) => error instanceof Ignored && error.isExpected);
    window.raise = (error, depth) => { if (depth) raise(error, depth - 1); throw error; }; window.rejects = async (error) => { await 0; throw error; };
    window.caught = (error) => { try { raise(error, 2); } catch {} }; hooks.newrelic.errors('raise'); hooks.newrelic.errors('rejects');`);
  await settle(page, received);
  await page.addScriptTag({
    content: `caught(new Ignored('ignored')); const [again, shared, last] = ['again', 'shared', 'last'].map((text) => new Error(text));
      for (let n = 0; n < 5; n++) { caught(again); rejects(shared).catch(() => {}); }
      setTimeout(() => { caught(new Error('routed')); history.pushState(0, '', '/next'); caught(last); raise(last); });`,
  });
  function counted() {
    const counts = {};
    for (const { params, metrics } of received.errors) {
      const key = `${params.message} ${params.request_uri}`;
      counts[key] = (counts[key] ?? 0) + metrics.count;
    }
    return counts;
  }
  const expected = { 'again /': 5, 'shared /': 5, 'routed /': 1, 'last /next': 2 };
  // The agent holds an error until its route change has ended, so they may come in several harvests.
  await arrives(counted).toEqual(expected);
  await settle(page, received);
  expect(counted()).toEqual(expected);
});

test("a field that has the name of one of the agent's own arrives beside it", async ({ start, page }) => {
  const names = ['currentUrl', 'referrerUrl', 'timeSinceLoad', 'browserWidth', 'browserHeight'];
  const fields = Object.fromEntries(names.map((name) => [name, 'ours']));
  const received = await start(
    `window.f = () => {}; hooks.newrelic.track('f', 'used', { fields: ${JSON.stringify(fields)} }); f();`,
  );
  await arrives(() => received.actions.length).toBe(1);
  expect(received.actions[0]).toMatchObject({
    ...Object.fromEntries(names.map((name) => [`site.${name}`, 'ours'])),
    currentUrl: new URL('/', page.url()).href,
  });
});
