import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import {
  change,
  click,
  follow,
  inWholeBrowser,
  journey,
  navigate,
  press,
  RECORDED_AT,
  sitehooksTest,
} from './support/journeys.js';
import { buildSite, folderWith, readFiles, writeFiles } from './support/scratch.js';
import { filesIn, serve } from './support/serve.js';

test.describe.configure({ timeout: 240_000 });

const page = (body) => `<!doctype html><meta charset="utf-8"><title>Shop</title><body>${body}`;
const acceptedIn = (project, name) => JSON.parse(readFileSync(join(project, `journeys/${name}.accepted.json`), 'utf8'));
const messagesOf = ({ steps }) =>
  steps.flatMap(({ step, messages = [] }) => messages.map((each) => ({ step, ...each })));
const failuresOf = ({ stdout }) => JSON.parse(stdout).journeys.flatMap(({ failures }) => failures);

/** Serves a folder, and notes each request. */
async function staging(folder) {
  const requests = [];
  const server = await serve((request, response) => {
    requests.push(`${request.method} ${request.url.replace(/\?.*/, '')}`);
    if (request.method === 'POST') response.end('{}');
    else filesIn(folder)(request, response);
  });
  return { ...server, requests };
}

test("the demo's journeys pass with no arguments, and the site is not written to", async () => {
  const before = readFiles('demo-site');
  const { status, stdout } = await sitehooksTest('demo-site', [], inWholeBrowser());
  expect(stdout).toContain('2 of 2 journeys passed.');
  expect(stdout).toMatch(
    /No journey reached 1 hook:\n {2}loadLocalStorageKeyFromJsonFile +action +hooks\/post-hooks.js:\d+\n$/,
  );
  expect([status, readFiles('demo-site')]).toEqual([0, before]);
});

const SHOP = `
  const show = (text) => document.querySelector('ul').append(Object.assign(document.createElement('li'), { textContent: text }));
  const price = () => '10 EUR';
  const add = (item) => show(item.name + ' costs ' + price() + ', as order ' + crypto.randomUUID() + ' at ' + Date.now());
  const rate = (stars) => stars;
  const share = () => 'shared';
  const search = () => 3;
  const leave = () => {};
  const onClick = (id, listener) => document.getElementById(id).addEventListener('click', listener);
  onClick('add', () => add({ name: 'Fern', size: 2 }));
  onClick('rate', () => rate(5));
  const worker = new Worker(URL.createObjectURL(new Blob(['onmessage = () => setTimeout(() => postMessage(0), 300)'])));
  worker.onmessage = () => share();
  onClick('share', () => worker.postMessage(0));
  onClick('search', () => setTimeout(search, 2500));
  addEventListener('pagehide', () => leave());
  localStorage.setItem('visit-' + crypto.randomUUID(), JSON.stringify({ at: Date.now() }));
  (window.dataLayer ??= []).push({ event: 'view', at: performance.now() });
  setInterval(() => fetch('index.html?t=' + Date.now()), 2000);
  show(Math.random() < 0.5 ? 'Variant A' : 'Variant B');`;

const SHOP_HOOKS = `hooks.gtm.track('add', 'Add', { fields: (_, [{ name, size }]) => ({ item: name, size, id: crypto.randomUUID(), year: new Date().getFullYear(), isHeads: Math.random() < 0.5 }) });
hooks.gtm.track('rate', 'Rate');
hooks.newrelic.track('share', 'Share');
hooks.addAction('search', (_, found) => dataLayer.push({ event: 'Search', found }));
hooks.gtm.track('leave', 'Leave');
`;

test('on a folder, what varies is no difference, and each kind of break is one', async () => {
  const buttons = ['add', 'rate', 'share', 'search'];
  const project = folderWith({
    'sitehooks.config.json': '{ "site": "public", "out": "public" }',
    'public/index.html': page(
      `${buttons.map((id) => `<button id="${id}">${id}</button>`).join('')}<ul></ul><script src="shop.js"></script>`,
    ),
    'public/shop.js': SHOP,
    'public/help.html': page(`<script>function ask() {} hooks.gtm.track('ask', 'Ask')</script>`),
    'hooks/post-hooks.js': SHOP_HOOKS,
    'journeys/buy.json': journey(
      'Buy',
      navigate(),
      buttons.map((id) => click(`#${id}`)),
    ),
  });
  const site = readFiles(join(project, 'public'));

  expect(await sitehooksTest(project, ['--update'])).toMatchObject({ status: 0 });
  const accepted = acceptedIn(project, 'buy');
  const varying = { id: '<any string>', year: '<any number>', isHeads: '<any boolean>' };
  expect(messagesOf(accepted)).toEqual([
    { step: 2, to: 'gtm', name: 'Add', fields: { item: 'Fern', size: 2, ...varying }, from: 'add' },
    { step: 3, to: 'gtm', name: 'Rate', fields: {}, from: 'rate' },
    { step: 4, to: 'newrelic', method: 'addPageAction', name: 'Share', fields: {}, from: 'share' },
    { step: 6, to: 'gtm', name: 'Search', fields: { found: 3 }, from: 'search' },
    { step: 6, to: 'gtm', name: 'Leave', fields: {}, from: 'leave' },
  ]);
  expect(accepted.steps.flatMap(({ site = [] }) => site)).toEqual([]);
  expect(await sitehooksTest(project)).toMatchObject({ status: 0, stdout: expect.not.stringContaining('note:') });
  expect(readFiles(join(project, 'public'))).toEqual(site);

  writeFiles(project, {
    'public/shop.js': SHOP.replace('size: 2', 'amount: 2')
      .replace('rate(5)', 'rate(5) && rate(5)')
      .replace('=> share()', '=> {}'),
    'hooks/post-hooks.js': `${SHOP_HOOKS}hooks.addFilter('price', () => '12 EUR');
      hooks.addAction('search', () => { localStorage.searched = 1; fetch('/searched'); });`,
  });
  const broken = await sitehooksTest(project, ['--json']);
  const failures = failuresOf(broken);
  expect([broken.status, failures.map(({ step, message, hooks }) => `${step} ${message} ${hooks.at(-1)}`)]).toEqual([
    1,
    [
      '2 The GTM message "Add" differs: the field "size" is gone. hooks/post-hooks.js:1',
      '2 The filter on price ran once, which is new. hooks/post-hooks.js:6',
      '2 The visible text changed with sitehooks. hooks/post-hooks.js:1',
      '3 The GTM message "Rate" came 2 times, and was expected once. hooks/post-hooks.js:2',
      '3 The action on rate ran 2 times, and was expected once. hooks/post-hooks.js:2',
      '4 The New Relic message "Share" did not come. hooks/post-hooks.js:3',
      '4 The action on share did not run. Its function may no longer be called. hooks/post-hooks.js:3',
      '6 The action on search ran 2 times, and was expected once. hooks/post-hooks.js:7',
      "6 The site's requests changed with sitehooks. hooks/post-hooks.js:5",
      "6 The site's storage changed with sitehooks. hooks/post-hooks.js:5",
    ],
  ]);
  expect(JSON.parse(broken.stdout)).toMatchObject({
    ok: false,
    journeys: [{ file: 'journeys/buy.json', title: 'Buy', status: 'failed', messages: 5, warnings: [] }],
    unreached: [
      { kind: 'action', target: 'share', place: 'hooks/post-hooks.js:3' },
      { kind: 'never added', target: 'ask', place: 'help.html:1' },
    ],
  });
  expect(failures[2]).toMatchObject({
    kind: 'site',
    action: 'click #add',
    expected: [expect.stringContaining('costs 10 EUR')],
    actual: [expect.stringContaining('costs 12 EUR')],
  });
  expect(readFileSync(failures[2].screenshot).toString('latin1', 1, 4)).toBe('PNG');
});

test("with 0.2.0's snippet in the page, the site without us has no hook, and a filter's change is accepted", async () => {
  const released = 'e2e/released/0.2.0/snippet';
  const [head] = /^.*<\/head>/s.exec(readFileSync(`${released}/index.html`, 'utf8'));
  const project = folderWith({
    ...Object.fromEntries(Object.entries(readFiles(released)).map(([path, text]) => [`public/${path}`, text])),
    'public/index.html': `${head}<p></p><script>function greet() { return 'Hello' }</script><script>document.querySelector('p').append(greet())</script>`,
    'public/hooks/pre-hooks.js': `hooks.addFilter('greet', (text) => text + ', gardener'); hooks.gtm.track('greet', 'Greet');`,
    'public/hooks/post-hooks.js': '',
    'journeys/open.json': journey('Open', navigate()),
  });
  expect(await sitehooksTest(project, ['public', '--update'])).toMatchObject({ status: 0 });
  expect(acceptedIn(project, 'open').steps[0].site).toEqual([
    { what: 'text', without: 'Hello', until: 2 },
    { what: 'text', with: 'Hello, gardener', until: 2 },
  ]);
  expect(messagesOf(acceptedIn(project, 'open'))).toMatchObject([{ name: 'Greet' }]);
  expect(await sitehooksTest(project, ['public'])).toMatchObject({ status: 0 });
});

test("our pushes are never taken for the site's own, in either mode, or when the site's code sends them", async () => {
  const buy = `dataLayer.push({ event: 'own' }); fireGTMTag({ event: 'purchase', ecommerce: { value: 1 } });`;
  const project = folderWith({
    'public/index.html': page(`<script>window.dataLayer = []; ${buy} ${buy}
      hooks.configure({ gtm: { cleanup: false } }); ${buy}
      hooks.configure({ consent: 'pending' }); nrLog('held')</script>
      <button onclick="hooks.configure({ consent: true })">Agree</button>`),
    'journeys/buy.json': journey('Buy', navigate(), click('button')),
  });
  expect(await sitehooksTest(project, ['public', '--update', '--addons', 'gtm,newrelic'])).toMatchObject({ status: 0 });
  expect(acceptedIn(project, 'buy').steps).toEqual([
    {
      step: 1,
      action: 'navigate /',
      messages: [{ to: 'gtm', name: 'purchase', fields: { ecommerce: { value: 1 } }, count: 3 }],
    },
    { step: 2, action: 'click button', messages: [expect.objectContaining({ to: 'newrelic', name: 'held' })] },
  ]);
});

test('at an address, a journey is replayed once, keeps its password, and reaches no collector', async () => {
  const collect = `navigator.sendBeacon('/g/collect?v=2'); new Image().src = '/1/key?a=1&v=2&t=3';`;
  const { out } = buildSite(
    folderWith({
      'index.html': page(`<input type="password"><a href="${RECORDED_AT}/next.html">Go</a><script>
        window.dataLayer = []; function gtag() { dataLayer.push(arguments) } gtag('config', 'G-1');
        const logIn = (word) => fetch('/log-in', { method: 'POST', keepalive: true }) && word;
        document.querySelector('a').onclick = () => { logIn(document.querySelector('input').value); ${collect} };
        addEventListener('pagehide', () => { ${collect} });</script>`),
      'next.html': page('Welcome'),
      'hooks/pre-hooks.js': `hooks.configure({ gtm: { mode: 'gtag' } });
        hooks.gtm.track('logIn', 'Log_In', { fields: (typed) => ({ typed, at: location.href }) });`,
    }),
    ...['--addons', 'gtm', '--defer'],
  );
  const typing = { ...change('input', ''), valueFromEnv: 'SHOP_PASSWORD' };
  const project = folderWith({ 'journeys/in.json': journey('Log in', navigate(), typing, follow('a')) });
  const env = { SHOP_PASSWORD: 'moss & fern' };
  const [first, second] = [await staging(out), await staging(out)];
  try {
    expect(await sitehooksTest(project, [first.url, '--update'], env)).toMatchObject({ status: 0 });
    expect(messagesOf(acceptedIn(project, 'in'))).toEqual([
      { step: 3, to: 'gtm', name: 'Log_In', fields: { typed: '<SHOP_PASSWORD>', at: '<site>/' }, from: 'logIn' },
    ]);
    expect(await sitehooksTest(project, [second.url], env)).toMatchObject({ status: 0 });
    expect(second.requests.filter((each) => !/\.(js|ico)$/.test(each)).sort()).toEqual([
      'GET /',
      'GET /next.html',
      'POST /log-in',
    ]);
  } finally {
    first.close();
    second.close();
  }
});

test('with no journey, the start page must have the bootstrap, its hook files, and no hook that throws', async () => {
  const source = folderWith({
    'index.html': page('<script>const draw = () => {}; draw()</script>'),
    'hooks/pre-hooks.js': `\nhooks.addAction('draw', () => { throw new Error('no such field') });`,
    'hooks/post-hooks.js': 'window.isLoaded = true;',
  });
  const { out } = buildSite(source);
  const unbuilt = await staging(source);
  const built = await serve((request, response) =>
    request.url.includes('post-hooks') ? response.writeHead(404).end() : filesIn(out)(request, response),
  );
  const [missing, faulty] = await Promise.all([unbuilt, built].map(({ url }) => sitehooksTest(folderWith(), [url])));
  unbuilt.close();
  built.close();
  expect(missing).toMatchObject({ status: 1, stdout: expect.stringContaining('/ has no sitehooks bootstrap') });
  expect(faulty.status).toBe(1);
  expect(faulty.stdout).toContain('/hooks/post-hooks.js did not load: the server answered 404.');
  expect(faulty.stdout).toMatch(
    /A hook on "draw" threw: Error: no such field\n +hook: +hooks\/pre-hooks.js:2\n +screenshot: /,
  );
});

const FORM = `<style>li button { display: none } li:hover button { display: inline } #box { height: 20px; overflow: auto }</style>
  <label>Name <input id="name" value="Ann"></label><input id="mail" type="email" value="a@"><input id="day" type="date">
  <select><option>red<option value="g">green</select><div id="rich" contenteditable>old</div><input id="file" type="file">
  <ul><li>Row <button onclick="log('row')">Remove</button></ul>
  <button onclick="log('icon')"><img alt="Save" width="20" height="20"></button>
  <b ondblclick="log('twice')" oncontextmenu="log('menu')">Bold words</b><button id="ask" onclick="log(confirm('Sure?'))">Ask</button>
  <div id="host"></div><div id="box" onscroll="log('scrolled')"><p style="height: 200px"></div>
  <iframe srcdoc="<button onclick=parent.log('framed')>In</button>"></iframe><a href="tab.html" target="_blank">Tab</a>
  <script>
    const seen = [];
    function log(text) { seen.push(text) }
    host.attachShadow({ mode: 'open' }).innerHTML = '<button onclick="log(\\'shadow\\')">Deep</button>';
    addEventListener('keydown', ({ key }) => key === 'Escape' && log(key));
    setTimeout(() => document.body.append(Object.assign(document.createElement('output'), { id: 'late' })), 12000);
  </script>`;

test("each of the Recorder's steps and selectors is replayed", async () => {
  const inTab = { target: `${RECORDED_AT}/tab.html` };
  const values = `[...document.querySelectorAll('input, select')].map((each) => each.value), rich.textContent, innerWidth`;
  const expected = [
    ...['Zoé', 'a@b.example', '2030-01-02', 'g', 'C:\\fakepath\\notes.txt', 'new', 700],
    ...['row', 'icon', 'twice', 'menu', true, 'shadow', 'shadow', 'scrolled', 'Escape', 'framed', 'tab'],
  ];
  const project = folderWith({
    'index.html': page(FORM),
    'tab.html': page(`<button onclick="localStorage.tab = 'tab'">There</button>`),
    'journeys/notes.txt': 'text',
    'journeys/all.json': journey(
      'All',
      { type: 'setViewport', width: 700, height: 600, deviceScaleFactor: 1, isMobile: false, hasTouch: false },
      { type: 'navigate', url: 'chrome://new-tab-page/' },
      navigate(),
      change('aria/Name', 'Zoé'),
      change('#mail', 'a@b.example'),
      change('xpath///*[@id="day"]', '2030-01-02'),
      change('select', 'g'),
      change('#rich', 'new'),
      change('#file', 'C:\\fakepath\\notes.txt'),
      click('#gone', '::nonsense(', 'li > button'),
      click(['aria/Save[role="button"]', 'aria/[role="image"]']),
      { ...click('text/Bold wor'), type: 'doubleClick' },
      { ...click('b'), button: 'secondary' },
      { ...click('#ask'), duration: 300 },
      click(['#host', 'button']),
      click('pierce/#host button'),
      { type: 'scroll', selectors: ['#box'], y: 50 },
      press('Escape'),
      { ...click('button'), frame: [0] },
      { type: 'keyUp', key: 'é' },
      click('a'),
      { ...click('button'), ...inTab },
      { type: 'close', ...inTab },
      { type: 'waitForElement', selectors: ['output'], attributes: { id: 'late' }, operator: '==', count: 1 },
      {
        type: 'waitForExpression',
        expression: `{ const got = String([${values}, seen, localStorage.tab]); if (got !== ${JSON.stringify(String(expected))}) throw got; true }`,
      },
    ),
  });
  const server = await staging(buildSite(project).out);
  const ran = await sitehooksTest(project, [server.url, '--json']).finally(server.close);
  expect([failuresOf(ran), ran.status]).toEqual([[], 0]);
});

test('a page that hangs, and an element that is gone, end in a timeout that names the step', async () => {
  const project = folderWith({
    'public/index.html': page('<button onclick="for (;;);">Loop</button>'),
    'journeys/gone.json': journey('Gone', navigate(), { ...click('#gone'), timeout: 500 }),
    'journeys/hang.json': journey('Hang', navigate(), click('button')),
  });
  const { status, stdout } = await sitehooksTest(project, ['public', '--update']);
  expect(stdout).toContain('Step 2 (click #gone): Timeout: the element was not found for 0.5 s');
  expect(stdout).toContain('Step 2 (click button): Timeout: the page did not answer for 10 s.');
  expect([status, Object.keys(readFiles(join(project, 'journeys')))]).toEqual([1, ['gone.json', 'hang.json']]);
});

test('with no browser, it says how to get one', async () => {
  const project = folderWith({ 'index.html': page('') });
  const { status, stderr } = await sitehooksTest(project, ['.'], { CHROME_PATH: join(project, 'chrome') });
  expect([status, stderr]).toEqual([1, expect.stringContaining('Install Chrome, Chromium or Edge')]);
});
