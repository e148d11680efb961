// `dev` in front of a running site.
import { once } from 'node:events';
import { get } from 'node:http';
import { text } from 'node:stream/consumers';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { WebSocketServer } from 'ws';
import { ask, expect } from './support/dev.js';
import { freePort } from './support/ports.js';
import { HTML, hash, hookOn, SCRIPT, test } from './support/proxy.js';
import { CLI, folderWith, sitehooks, writeFiles } from './support/scratch.js';

for (const [encoding, pack] of Object.entries({ gzip: gzipSync, br: brotliCompressSync, deflate: deflateSync }))
  test(`hooks run under ${encoding}, a CSP header with hashes, and integrity`, async ({ proxied, page }) => {
    const [inline, script] = [
      'const boot = () => {}; boot();',
      '{ const draw = () => {}, wipe = () => {}; draw(); wipe(); }',
    ];
    const { url, hooks } = await proxied(({ url: path, headers: { host } }, response) => {
      const policy = `default-src 'none'; script-src '${hash(inline)}' http://${host}/app.js`;
      const html = `<title>ran</title><script>${inline}</script><script src="http://${host}/app.js" integrity="${hash(script)}"></script>`;
      const headers = path === '/' ? { ...HTML, 'content-security-policy': policy } : SCRIPT;
      response.writeHead(200, { ...headers, 'content-encoding': encoding }).end(pack(path === '/' ? html : script));
    }, hookOn('boot') + hookOn('draw'));
    await page.goto(url);
    await expect(page).toHaveTitle('ran boot draw');
    writeFiles(hooks, { 'pre-hooks.js': hookOn('wipe') });
    await expect(page).toHaveTitle('ran wipe');
  });

test('a form is posted, redirected and given a cookie as it would be', async ({ proxied, page }) => {
  const { url } = await proxied(async (request, response) => {
    const { host, cookie, origin: from } = request.headers;
    if (request.method !== 'POST')
      return response
        .writeHead(200, HTML)
        .end(
          `<title>${cookie}</title><form method="post" action="http://${host}/in"><input name="a" value="b"></form>`,
        );
    const cookies = [`got=${await text(request)}; Domain=site.example; Path=/`, `isOwn=${from === `http://${host}`}`];
    response.writeHead(303, { location: `http://${host}/done`, 'set-cookie': cookies }).end();
  });
  await page.goto(url);
  await page.locator('[name=a]').press('Enter');
  await expect(page).toHaveURL(`${url}/done`);
  await expect(page).toHaveTitle('got=a=b; isOwn=true');
});

test('WebSockets pass, and all else is streamed untouched', async ({ proxied, page }) => {
  const packed = gzipSync('{"code":"const a = () => {}"}');
  const { url, server } = await proxied((request, response) => {
    if (request.url === '/stream') response.writeHead(200, { 'content-type': 'text/event-stream' }).write('first');
    else if (request.url === '/data') response.writeHead(200, { 'content-encoding': 'gzip', etag: '"1"' }).end(packed);
    else
      response
        .writeHead(200, HTML)
        .end(
          `<title></title><script>new WebSocket('ws://' + location.host + '/live').onmessage = ({ data }) => { document.title = data; };</script>`,
        );
  });
  new WebSocketServer({ server }).on('connection', (socket, request) => socket.send(request.url));
  await page.goto(url);
  await expect(page).toHaveTitle('/live');
  expect(await ask(url, '/data')).toMatchObject({ bytes: packed, headers: { etag: '"1"' } });
  const [stream] = await once(get(`${url}/stream`), 'response');
  expect(String(await once(stream, 'data'))).toBe('first');
  stream.destroy();
});

test('it forwards to the one origin only, and keeps the Host check', async ({ proxied, open }) => {
  const asked = [];
  const other = await open((request, response) => response.end(String(asked.push(request.url))));
  const { host } = new URL(other);
  const { url } = await proxied((_, response) =>
    response.writeHead(200, HTML).end(`<title>own</title><script src="${other}/a.js"></script>`),
  );
  for (const path of [`//${host}/b`, `/\\${host}/b`, `/@${host}/b`])
    expect((await ask(url, path)).body).toContain('<title>own');
  expect((await ask(url, `${other}/b`)).status).toBe(400);
  expect((await ask(url, '/', { host })).body).toContain('<title>own');
  expect((await ask(url, '/', { host: 'site.example' })).status).toBe(403);
  expect(asked.filter((path) => path !== '/favicon.ico')).toEqual(['/']);
});

test('a site that is down gets a page that says so', async ({ dev, page }) => {
  const origin = `http://127.0.0.1:${await freePort()}`;
  expect((await page.goto(await dev(origin))).status()).toBe(502);
  await expect(page.getByRole('main')).toContainText(`could not reach ${origin}: nothing is listening there`);
});

test("the site's own port is refused", async () => {
  const port = await freePort();
  expect(sitehooks(['dev', `localhost:${port}`, '--port', port])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("is the site's own"),
  });
});

test("the terminal says what a server's templates will lack in production", async ({ site, start }) => {
  const cwd = folderWith({ 'public/index.php': '', 'public/filed/index.html': '' });
  const snippet = sitehooks(['init', 'public'], cwd)
    .stdout.match(/^<(script|link).*/gm)
    .join('');
  writeFiles(cwd, { 'public/hooks/pre-hooks.js': ['filed', 'served', 'servedGlobal'].map(hookOn).join('') });
  const { origin } = await site(({ url: path }, response) => {
    const name = path.slice(1);
    const script = `<script>{ const ${name} = () => {}; } function ${name}Global() {}</script>`;
    response
      .writeHead(200, HTML)
      .end(`<title>a</title>${name === 'served' ? snippet : ''}<body>${/^\w+$/.test(name) ? script : ''}`);
  });
  const { url, said } = await start([CLI, 'dev', origin, '--port', '0'], { cwd });
  for (const path of ['/filed', '/served', '/bare']) await ask(url, path);
  await expect
    .poll(() => said().match(/^warning.*/gm))
    .toEqual([
      expect.stringMatching(/"served" .*cannot get.*no file in public.*move the function to a script file/),
      expect.stringContaining('has no snippet'),
    ]);
});

test('a function of the page before does not make a name ambiguous', async ({ proxied, page }) => {
  const { url } = await proxied(({ url: path }, response) => {
    if (path.endsWith('.js')) response.writeHead(200, SCRIPT).end(`{ const draw = () => '${path}'; draw(); }`);
    else response.writeHead(200, HTML).end(`<title>${path}</title><script src="${path}.js"></script>`);
  }, hookOn('draw'));
  for (const path of ['/one', '/two']) {
    await page.goto(url + path);
    await expect(page).toHaveTitle(`${path} draw`);
  }
});

test('a page keeps the encoding that its header gives', async ({ proxied, page }) => {
  const html = Buffer.from('<title>葉</title><script>const draw = () => {}; draw();</script>', 'utf16le');
  const { url } = await proxied(
    (_, response) => response.writeHead(200, { 'content-type': 'text/html; charset=utf-16le' }).end(html),
    hookOn('draw'),
  );
  await page.goto(url);
  await expect(page).toHaveTitle('葉 draw');
});
