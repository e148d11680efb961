// Through the proxy, a site receives what it would have without us. The right value is what a direct visit sends.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { WebSocketServer } from 'ws';
import { ask, expect } from './support/dev.js';
import { click, journey, navigate, RECORDED_AT, sitehooksTest } from './support/journeys.js';
import { HTML, hookOn, SCRIPT, test } from './support/proxy.js';
import { buildSite, folderWith } from './support/scratch.js';
import { filesIn } from './support/serve.js';

const JQUERY = readFileSync('node_modules/jquery/dist/jquery.min.js');

/** A site that notes each request for /got…, whole. `pageOf` is given its origin. */
function recording(pageOf, files = {}) {
  const got = [];
  async function listener(request, response) {
    const { method, url, rawHeaders } = request;
    const headers = Object.fromEntries(rawHeaders.flatMap((name, at) => (at % 2 ? [] : [[name, rawHeaders[at + 1]]])));
    const origin = `http://${request.headers.host}`;
    const body = (await buffer(request)).toString('latin1');
    if (url.startsWith('/got'))
      got.push(JSON.stringify({ method, url, headers, body }).replace(/WebKitFormBoundary\w+/g, ''));
    if (url.startsWith('/got/moved')) response.writeHead(303, { location: `${origin}/got/end?from=${origin}/` }).end();
    else if (files[url]) response.writeHead(200, url.endsWith('.js') ? SCRIPT : HTML).end(files[url](origin));
    else
      response
        .writeHead(200, HTML)
        .end(`<!doctype html><title>${url === '/' ? 'start' : 'next'}</title>${url === '/' ? pageOf(origin) : ''}`);
  }
  return {
    listener,
    take: () =>
      got
        .splice(0)
        .map((each) => JSON.parse(each))
        .sort((a, b) => a.url.localeCompare(b.url)),
  };
}

/** Takes the steps at both addresses. Each time, the site must get `count` requests, and the same ones. */
async function expectSameRequests({ proxied, page }, { listener, take }, count, steps) {
  const { origin, url } = await proxied(listener);
  const visits = [];
  for (const address of [origin, url]) {
    const got = [];
    await page.context().clearCookies();
    await page.goto(address);
    await steps(url);
    await expect.poll(() => got.push(...take())).toBe(count);
    visits.push(got.sort((a, b) => a.url.localeCompare(b.url)));
    for (const each of page.context().pages()) expect(new URL(each.url()).origin).toBe(address);
    for (const each of page.context().pages().slice(1)) await each.close();
  }
  expect(visits[1]).toEqual(visits[0]);
}

for (const enctype of ['application/x-www-form-urlencoded', 'multipart/form-data', 'text/plain'])
  test(`a form as ${enctype}, with signed state, an editor and a redirect`, async ({ proxied, page }) => {
    const site = recording(
      (
        origin,
      ) => `<form method="post" enctype="${enctype}" action="${origin}/got/moved?back=${encodeURIComponent(origin)}">
        <input name="siteurl" value="${origin}"><textarea name="text">See ${origin}/a and //${origin.slice(7)}/b</textarea>
        <input type="hidden" name="state" value="${btoa(JSON.stringify({ origin }))}"><input type="file" name="file">
        <input type="hidden" name="here"><input type="hidden" name="rich"><button>Save</button></form>
        <div contenteditable><a href="${origin}/a">a</a><img src="${origin}/a.png"></div>
        <div id="plain"><a href="${origin}/a">a</a><img src="${origin}/a.png" srcset="${origin}/b.png 2x"></div>
        <script>document.forms[0].onsubmit = ({ target }) => {
          target.here.value = location.href;
          target.rich.value = [...document.querySelectorAll('div')].map((each) => each.innerHTML);
        };</script>`,
    );
    await expectSameRequests({ proxied, page }, site, 2, async (proxy) => {
      await page.setInputFiles('[type=file]', {
        name: 'a.txt',
        mimeType: 'text/plain',
        buffer: Buffer.from(`${proxy} é`),
      });
      await page.getByRole('button', { name: 'Save', exact: true }).click();
      await expect(page).toHaveTitle('next');
    });
  });

test('what scripts send, to whole addresses and with what they have read', async ({ proxied, page }) => {
  const site = recording(
    (origin) => `<a href="/relative"></a><a href="${origin}/whole"></a><script src="${origin}/jquery.js"></script>
      <script type="application/json">${JSON.stringify({ origin }).replaceAll('/', '\\/')}</script>
      <script>
        const site = '${origin}', json = document.querySelector('[type$=json]').text;
        const seen = { site, json, links: [...document.links].map((a) => [a.href, a.host]), page: location.href, host: location.host };
        const body = JSON.stringify(seen), method = 'POST';
        document.cookie = 'last=' + encodeURIComponent(location.href);
        fetch(site + '/got/json', { method, body, headers: { 'content-type': 'application/json', 'X-Page': location.href } });
        fetch(new Request(new URL('/got/base64', site), { method, body: btoa(body) }));
        fetch(site + '/got/digest', { method, body: [...site + json].map((letter) => letter.charCodeAt(0)) });
        fetch('/got/query?' + new URLSearchParams({ next: '/in?' + new URLSearchParams(seen) }));
        crypto.subtle.digest('SHA-256', new TextEncoder().encode(body)).then((body) => fetch('/got/signed', { method, body }));
        new Response(new Blob([body]).stream().pipeThrough(new CompressionStream('gzip'))).bytes().then((body) => fetch('/got/packed', { method, body }));
        const [own, given] = [new URL(location.origin), new URL(site)];
        // As axios decides whether to send its token against forgery.
        const isOwn = ['protocol', 'host', 'port'].every((part) => own[part] === given[part]);
        fetch('/got/parts', { method, body: [isOwn, new Blob([]).constructor === Blob, given.protocol + '//' + given.hostname + ':' + given.port] });
        navigator.sendBeacon(site + '/got/beacon', body);
        $.post(site + '/got/jquery', seen);
        new Image().src = site + '/got/pixel?' + location.href;
        new Worker(site + '/worker.js');
        history.replaceState(null, '', site + '/');
      </script><img src="${origin}/got/image"><iframe src="${origin}/got/frame"></iframe>`,
    {
      '/jquery.js': () => JQUERY,
      '/worker.js': (origin) => `// Strict, if this stays first.
   'use strict'
   importScripts('${origin}/got/imported.js');
   fetch('${origin}/got/worker', { method: 'POST', body: [btoa(location.href), (function () { return this; })()] });`,
      '/got/imported.js': () => '',
    },
  );
  await expectSameRequests({ proxied, page }, site, 14, async () => {});
});

const WAYS_ON = {
  'a link': (to) => `<a id="go" href="${to}">go</a>`,
  'a link to a new tab': (to) => `<a id="go" target="_blank" href="${to}" onclick="event.stopPropagation()">go</a>`,
  'setting location': (to) => `<button id="go" onclick="location.href = '${to}'">go</button>`,
  'window.open': (to) => `<button id="go" onclick="window.open('${to}')">go</button>`,
  'a link that is not in the page': (to) =>
    `<button id="go" onclick="Object.assign(document.createElement('a'), { href: '${to}', target: '_blank' }).click()">go</button>`,
  'form.submit()': (to) =>
    `<form method="post" action="${to}"><b id="go" onclick="this.parentNode.submit()">go</b></form>`,
  'an action that is set at the last moment': (to) =>
    `<form method="post" onsubmit="this.action = '${to}'"><button id="go">go</button></form>`,
  formaction: (to) => `<form method="post"><button id="go" formaction="${to}">go</button></form>`,
};
test('each way to another page stays with the proxy', async ({ proxied, page }) => {
  const ways = Object.values(WAYS_ON);
  const site = recording((origin) =>
    ways.map((way, index) => way(`${origin}/got/${index}`).replace('"go"', `"go${index}"`)).join(''),
  );
  await expectSameRequests({ proxied, page }, site, ways.length, async () => {
    const start = page.url();
    for (const index of ways.keys()) {
      await page.goto(start);
      await page.click(`#go${index}`);
      await expect
        .poll(() =>
          page
            .context()
            .pages()
            .map((each) => each.url()),
        )
        .toContain(`${start}got/${index}`);
    }
  });
});

test("the proxy's address is kept where the owner types it", async ({ proxied, page }) => {
  const site = recording(() => '<form method="post" action="/got"><input name="note"></form>');
  await expectSameRequests({ proxied, page }, site, 1, async (proxy) => {
    await page.locator('[name=note]').pressSequentially(`at ${proxy}/a`);
    await page.keyboard.press('Enter');
    await expect(page).toHaveTitle('next');
  });
});

test("and where the site's own data has it, or a client that is no browser", async ({ proxied, page }) => {
  let stored = '';
  const site = recording(() => `<form method="post" action="/got"><input name="note" value="${stored}"></form>`);
  const { url, said } = await proxied(site.listener);
  stored = url;
  await ask(url, '/got', { 'content-type': 'text/plain' }, url);
  await page.goto(url);
  await page.locator('[name=note]').press('Enter');
  await expect(page).toHaveTitle('next');
  expect(site.take().map(({ body }) => decodeURIComponent(body))).toEqual([url, `note=${url}`]);
  await expect.poll(said).toContain("The site has sent a page with the proxy's address");
});

test("a script's cookie for the site's domain is kept, and a program's address is asked once", async ({
  proxied,
  page,
}) => {
  const site = recording(
    () => `<script>document.cookie = 'a=b; Domain=localhost'; document.cookie = 'c=d; Domain=other.example';</script>
      <script>document.write('<img src="/got/pixel">')</script><script src="/got/count.php"></script>`,
  );
  await page.goto((await proxied(site.listener, '', { host: 'localhost' })).url);
  const [count, pixel, ...more] = site.take();
  expect([count.url, pixel.headers.Cookie, more]).toEqual(['/got/count.php', 'a=b', []]);
});

test('the terminal says what the proxy cannot keep from the site', async ({ proxied, page }) => {
  const { url, origin, said } = await proxied(({ url: path, headers: { host } }, response) => {
    if (path === '/away') response.writeHead(302, { location: 'http://127.0.0.1:1/' }).end();
    else if (path === '/a.css')
      response.writeHead(200, { 'content-type': 'text/css' }).end(`p { background: url(http://${host}/a.png) }`);
    else
      response
        .writeHead(200, HTML)
        .end(`<title>a</title><p>a</p>${path === '/styled' ? '<link rel="stylesheet" href="/a.css">' : ''}`);
  });
  await page.goto(url);
  await page.evaluate(() => fetch('/whole', { method: 'POST', body: location.href }));
  await page.evaluate(() => fetch('/split', { method: 'POST', body: JSON.stringify({ port: location.port }) }));
  await page.goto(`${url}/styled`);
  await ask(url, '/away', { accept: 'text/html' });
  await expect
    .poll(() =>
      said()
        .match(/^warning.*/gm)
        ?.sort(),
    )
    .toEqual([
      expect.stringMatching(`POST /split has "${new URL(url).port}" in it.*location.port.*--open`),
      expect.stringMatching('loaded /a.png straight from the site.*--open'),
      expect.stringContaining(`${origin}/away sends the browser on to http://127.0.0.1:1,`),
    ]);
});

test('a WebSocket to a whole address', async ({ proxied, page }) => {
  const { url, origin, server } = await proxied(
    recording(
      (origin) =>
        `<script>const socket = new WebSocket('ws${origin.slice(4)}/live'); socket.onopen = () => socket.send(location.href);</script>`,
    ).listener,
  );
  const got = new Promise((resolve) =>
    new WebSocketServer({ server }).on('connection', async (socket, { headers }) =>
      resolve([headers.origin, String((await once(socket, 'message'))[0])]),
    ),
  );
  await page.goto(url);
  expect(await got).toEqual([origin, `${origin}/`]);
});

for (const [name, mapOf] of Object.entries({
  'no import map': () => '',
  'an import map': (origin) => `<script type="importmap">{ "imports": { "b": "${origin}/b.js" } }</script>`,
}))
  test(`scripts at whole addresses are hooked, with ${name}`, async ({ proxied, page }) => {
    const files = Object.fromEntries(
      ['a', 'b', 'c', 'd'].map((name) => [`/${name}.js`, () => `{ const ${name} = () => {}; ${name}(); }`]),
    );
    const { listener } = recording(
      (origin) => `${mapOf(origin)}<script>document.write('<script src="${origin}/a.js"><\\/script>')</script>
        <script type="module">import '${mapOf(origin) ? 'b' : `${origin}/b.js`}'; const site = '${origin}'; await import(site + '/c.js');
        document.head.append(Object.assign(document.createElement('script'), { src: site + '/d.js' }));</script>`,
      files,
    );
    await page.goto((await proxied(listener, ['a', 'b', 'c', 'd'].map(hookOn).join(''))).url);
    await expect(page).toHaveTitle('start a b c d');
  });

const MARKUP = '<!doctype html><html><head></head><script>function draw() {}</script>';

test('JSON that is sent as text/html stays as it is, whoever asks', async ({ proxied }) => {
  const bodies = {
    '/object': JSON.stringify({ MARKUP }),
    '/list': `\ufeff\n${JSON.stringify([MARKUP])}`,
    '/text': JSON.stringify(MARKUP),
  };
  const { url } = await proxied(({ url: path }, response) =>
    response.writeHead(200, { ...HTML, 'content-encoding': 'gzip', etag: '"1"' }).end(gzipSync(bodies[path] ?? '')),
  );
  for (const [path, body] of Object.entries(bodies)) {
    for (const headers of [{}, { accept: 'text/html' }, { 'sec-fetch-dest': 'iframe' }])
      expect(await ask(url, path, headers)).toMatchObject({ bytes: gzipSync(body), headers: { etag: '"1"' } });
  }
});

test('a page that is downloaded stays as it is, and keeps its name', async ({ proxied, page }) => {
  const name = Buffer.from('é葉.html').toString('latin1');
  const { url } = await proxied(({ url: path }, response) => {
    if (path === '/') return response.writeHead(200, HTML).end('<title>a</title><a download href="/a">plain</a>');
    const named = path === '/named' ? `Content-Disposition: attachment; filename="${name}"\r\n` : '';
    response.socket.end(
      `HTTP/1.1 200 OK\r\nContent-Type: text/html\r\nContent-Length: ${MARKUP.length}\r\n${named}\r\n${MARKUP}`,
      'latin1',
    );
  });
  await page.goto(url);
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByText('plain').click()]);
  expect(readFileSync(await download.path(), 'utf8')).toBe(MARKUP);
  expect((await ask(url, '/named')).headers['content-disposition']).toContain(name);
});

test('markup or code that a script fetches stays as it is, unless a hook is on it', async ({ proxied, page }) => {
  const files = {
    '/template': (origin) => `${MARKUP}<img src="${origin}/a.png">`,
    '/code.js': () => 'function wipe() {}',
    '/part': () => '<script>{ const fill = () => {}; fill(); }</script>',
  };
  const { url, origin } = await proxied(recording(() => '', files).listener, hookOn('fill'));
  await page.goto(url);
  const fetched = (path) => page.evaluate(async (path) => (await fetch(path)).text(), path);
  for (const path of ['/template', '/code.js']) expect(await fetched(path)).toBe(files[path](origin));
  await page.evaluate(
    (html) => document.body.append(document.createRange().createContextualFragment(html)),
    await fetched('/part'),
  );
  await expect(page).toHaveTitle('start fill');
});

test('`test` gives a running site neither the address that a journey was recorded at, nor a false date', async ({
  site,
}) => {
  test.setTimeout(240_000);
  const { out } = buildSite(
    folderWith({
      'index.html': `<!doctype html><title>Shop</title><button>Order</button><script>window.dataLayer = [];
        const order = (day) => [{ day }, { at: Date.now() }].map((body) => fetch('/order' + location.search, { method: 'POST', body: new URLSearchParams(body) })) && day;
        document.querySelector('button').onclick = () => order(new Date().toLocaleDateString());</script>`,
      'hooks/pre-hooks.js': `hooks.gtm.track('order', 'ordered', { fields: (day) => ({ day }) });`,
    }),
  );
  const got = [];
  const { origin } = await site(async (request, response) => {
    if (request.method === 'POST') response.end(String(got.push([request.url, String(await buffer(request))])));
    else filesIn(out)(request, response);
  });
  const steps = [navigate(`/?next=${encodeURIComponent(RECORDED_AT)}`), click('button')];
  const project = folderWith({ 'journeys/order.json': journey('Order', ...steps) });
  expect(await sitehooksTest(project, [origin, '--update'])).toMatchObject({ status: 0 });

  expect(new Set(got.map(([url]) => url))).toEqual(new Set([`/order?next=${encodeURIComponent(origin)}`]));
  const dates = got.map(([, body]) => decodeURIComponent(body).split('=')[1]).map((each) => new Date(+each || each));
  expect(dates.filter((date) => !(Math.abs(date - Date.now()) < 48 * 3600_000))).toEqual([]);
  // That the day varies has been learnt all the same.
  expect(readFileSync(`${project}/journeys/order.accepted.json`, 'utf8')).toMatch(/"day": "[^"]*<\w/);
});
