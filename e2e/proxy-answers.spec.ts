// Sites and answers that are awkward for a proxy.
import { once } from 'node:events';
import { get, type ServerResponse } from 'node:http';
import { networkInterfaces } from 'node:os';
import type { Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { constants, createGzip } from 'node:zlib';
import { ask, expect } from './support/dev.js';
import { HTML, hash, hookOn, SCRIPT, test } from './support/proxy.js';
import { CLI, folderWith, writeFiles } from './support/scratch.js';

const DRAW = '{ const draw = () => {}; draw(); }';
const drawing = (_, response) => response.writeHead(200, HTML).end(`<title>ran</title><script>${DRAW}</script>`);
const functionsAt = async (url) => JSON.parse((await ask(url, '/sitehooks/functions')).body).functions;

for (const encoding of ['identity', 'gzip'])
  test(`a page that is streamed as ${encoding} is shown as it comes, and each hook fires once`, async ({
    proxied,
    page,
  }) => {
    const late = '{ const wipe = () => {}; wipe(); }';
    let body: Writable;
    const { url, hooks } = await proxied(({ url: path }, response) => {
      if (path !== '/') return response.writeHead(200, SCRIPT).end(late);
      response.writeHead(200, { 'content-type': 'text/html; charset=utf-8', 'content-encoding': encoding });
      body = encoding === 'gzip' ? createGzip({ flush: constants.Z_SYNC_FLUSH }) : response;
      if (body !== response) body.pipe(response);
      body.write(
        `<!doctype html><head><title>ran</title></head><body><script>${DRAW}</script><p>one</p><script>function fill`,
      );
    }, ['draw', 'fill', 'wipe'].map(hookOn).join(''));
    writeFiles(hooks, { 'post-hooks.js': `document.title += ' ' + document.querySelectorAll('p').length;` });
    await expect.poll(async () => (await ask(url, '/hooks/post-hooks.js')).body).toContain('title');

    await page.goto(url, { waitUntil: 'commit' });
    await expect(page).toHaveTitle('ran draw');
    const leaf = Buffer.from('葉');
    body.write(Buffer.concat([Buffer.from('() {} fill();</script><p>two '), leaf.subarray(0, 1)]));
    await expect(page).toHaveTitle('ran draw fill');
    body.write(leaf.subarray(1));
    await expect(page.locator('p')).toHaveText(['one', 'two 葉']);
    body.end(`</p><script src="/late.js" integrity="${hash(late)}"></script><p>three</p></body>`);
    await expect(page).toHaveTitle('ran draw fill wipe 3');
  });

test('a page that never pauses is passed on too, and one that is cut off is not called whole', async ({ proxied }) => {
  let timer: NodeJS.Timeout;
  let sent: ServerResponse;
  const { url } = await proxied((_, response) => {
    sent = response.writeHead(200, HTML);
    sent.write('<!doctype html><body>');
    timer = setInterval(() => sent.write('<p>row</p>'), 10);
  });
  const [answer] = await once(get(url), 'response');
  await once(answer, 'data');
  clearInterval(timer);
  sent.destroy();
  await expect(once(answer.resume(), 'end')).rejects.toThrow('aborted');
});

for (const isStreamed of [false, true])
  test(`a page over the limit arrives whole${isStreamed ? ', after a start that was rewritten' : ''}`, async ({
    proxied,
  }) => {
    const rest = `${'x'.repeat(33 << 20)}</p>`;
    let sent: ServerResponse;
    const { url, said } = await proxied((_, response) => {
      sent = response.writeHead(200, { ...HTML, ...(!isStreamed && { 'content-length': rest.length + 9 }) });
      sent.write('<body><p>');
      if (!isStreamed) sent.end(rest);
    });
    const [answer] = await once(get(url), 'response');
    if (isStreamed) sent.end(rest);
    const page = await text(answer);
    expect([page.includes('data-sitehooks'), page.endsWith(`<body><p>${rest}`)]).toEqual([isStreamed, true]);
    await expect.poll(said).toContain('is over 32 MB');
  });

test('a script with integrity runs behind redirects, and is hooked', async ({ proxied, page }) => {
  let count = 0;
  const { url } = await proxied(({ url: path, headers: { host } }, response) => {
    if (path === '/')
      response
        .writeHead(200, HTML)
        .end(`<title>ran</title><script src="/latest.js" integrity="${hash(DRAW)}"></script>`);
    else if (path === '/latest.js') response.writeHead(301, { location: `http://${host}/v2.js` }).end();
    else if (path === '/v2.js') response.writeHead(302, { location: `v2/app.js?once=${count++}` }).end();
    else response.writeHead(200, SCRIPT).end(DRAW);
  }, hookOn('draw'));
  await page.goto(url);
  await expect(page).toHaveTitle('ran draw');
  expect((await functionsAt(url)).map(([name]) => name)).toEqual(['draw']);
});

test('a script whose hash is in another script still runs, and the terminal says why it is not hooked', async ({
  proxied,
  page,
}) => {
  const chunk = `{ const draw = () => { document.title += ' chunk'; }; draw(); }`;
  const loader = `document.head.append(Object.assign(document.createElement('script'), { src: '/chunk.js', integrity: '${hash(chunk)}' }));`;
  const { url, said } = await proxied(({ url: path }, response) => {
    if (path === '/') response.writeHead(200, HTML).end('<title>ran</title><script src="/loader.js"></script>');
    else response.writeHead(200, SCRIPT).end(path === '/chunk.js' ? chunk : loader);
  });
  await page.goto(url);
  await expect(page).toHaveTitle('ran chunk');
  await expect.poll(said).toContain('chunk.js is left as it is');
});

for (const status of [404, 200])
  test(`a page with status ${status} at a script's address is ignored`, async ({ proxied, page }) => {
    const missing = '<!doctype html><title>Not found</title><script>function search() {}</script>';
    const { url } = await proxied(({ url: path }, response) => {
      if (path === '/')
        response
          .writeHead(200, HTML)
          .end(`<title>ran</title><script src="/gone.js"></script><img src="/gone.png"><script>${DRAW}</script>`);
      else response.writeHead(status, HTML).end(missing);
    });
    await page.goto(url);
    expect((await ask(url, '/gone.js')).body).toBe(missing);
    expect((await functionsAt(url)).map(([name, place]) => [name, place])).toEqual([['draw', 'index.html:1']]);
  });

test('a script that PHP sends as text/html is hooked, and so is a 404 page that is opened', async ({
  proxied,
  page,
}) => {
  const { url } = await proxied(({ url: path }, response) => {
    if (path === '/app.php') response.writeHead(200, HTML).end(DRAW);
    else response.writeHead(404, HTML).end('<title>ran</title><script src="/app.php"></script>');
  }, hookOn('draw'));
  await page.goto(url);
  await expect(page).toHaveTitle('ran draw');
});

test('very large headers pass both ways, and those that no browser takes are named', async ({ proxied, page }) => {
  const large = 'x'.repeat(100_000);
  const { url } = await proxied(({ url: path, headers }, response) => {
    response.setHeader('x-debug', path === '/huge' ? large.repeat(3) : large);
    if (path === '/')
      response.writeHead(200, HTML).end(`<title>ran</title><script src="/app.js" integrity="${hash(DRAW)}"></script>`);
    else response.writeHead(200, SCRIPT).end(headers.cookie ? String(headers.cookie.length) : DRAW);
  }, hookOn('draw'));
  expect((await page.goto(url)).headers()['x-debug']).toBe(large);
  await expect(page).toHaveTitle('ran draw');
  const [echo] = await once(get(`${url}/echo`, { headers: { cookie: large }, maxHeaderSize: 1 << 20 }), 'response');
  expect(await text(echo)).toBe('100000');
  expect((await ask(url, '/huge')).body).toContain('the headers of its answer are over 256 KB');
});

test('an answer that only a browser would put up with, and bytes beyond ASCII in a header', async ({
  proxied,
  page,
}) => {
  const answers = {
    '/': 'HTTP/1.1 302 Found\r\nLocation: /page?é\r\nSet-Cookie: a=葉\r\nContent-Length: 0\r\n\r\n',
    '/page?%C3%A9': 'HTTP/1.1 200 OK\nX-Debug: a\x01\n\n<title>ran</title><script src="/app.js"></script>',
    '/app.js': `HTTP/1.1 200 OK\r\nContent-Type: text/plain\r\n\r\n${DRAW}`,
  };
  const { url } = await proxied(({ url: path, socket }) => socket.end(answers[path]), hookOn('draw'));
  await page.goto(url);
  await expect(page).toHaveTitle('ran draw');
  expect(await page.evaluate(() => document.cookie)).toBe('a=葉');
});

test('a site that has closed its idle connection still gets the next request', async ({ proxied }) => {
  const used = new WeakSet();
  const { url } = await proxied(({ socket }, response) => {
    if (used.has(socket)) socket.destroy();
    else response.end('saved');
    used.add(socket);
  });
  for (const note of ['one', 'two']) expect((await ask(url, '/', {}, note)).body).toBe('saved');
});

test('a site at [::1]', async ({ proxied, page }) => {
  test.skip(
    !Object.values(networkInterfaces())
      .flat()
      .some(({ address }) => address === '::1'),
    'There is no IPv6',
  );
  const { url, origin } = await proxied(
    ({ url: path, headers: { host } }, response) => {
      if (path === '/')
        response
          .writeHead(200, HTML)
          .end(`<title>${host}</title><script src="http://${host}/app.js" integrity="${hash(DRAW)}"></script>`);
      else response.writeHead(200, SCRIPT).end(DRAW);
    },
    hookOn('draw'),
    { host: '[::1]' },
  );
  await page.goto(url);
  await expect(page).toHaveTitle(`${new URL(origin).host} draw`);
});

test('a self-signed certificate is refused with the cause and the flag, and taken with the flag', async ({
  proxied,
  page,
}) => {
  const refused = await proxied(drawing, '', { isSecure: true });
  expect((await page.goto(refused.url)).status()).toBe(502);
  const advice = /certificate is not trusted \(self.signed certificate\).*--insecure/s;
  await expect(page.getByRole('main')).toContainText(advice);
  await expect.poll(refused.said).toMatch(advice);

  const { url } = await proxied(
    ({ url: path, headers: { host } }, response) => {
      const policy = { 'content-security-policy': 'default-src https:; upgrade-insecure-requests' };
      if (path === '/')
        response
          .writeHead(200, { ...HTML, ...policy })
          .end(`<title>ran</title><script src="https://${host}/app.js" integrity="${hash(DRAW)}"></script>`);
      else response.writeHead(200, SCRIPT).end(DRAW);
    },
    hookOn('draw'),
    { isSecure: true, flags: ['--insecure'] },
  );
  await page.goto(url);
  await expect(page).toHaveTitle('ran draw');
});

test('`test` says the same of that certificate', async ({ site, start }) => {
  const { origin } = await site(drawing, { isSecure: true });
  const run = async (...flags) =>
    (await start([CLI, 'test', origin, ...flags], { cwd: folderWith(), ready: /no journey yet/ })).said();
  expect(await run()).toContain('If the site is your own, add --insecure.');
  expect(await run('--insecure')).not.toContain('did not open');
});

test('a site that sends its visitors to another of its names gets advice, and no endless redirect', async ({
  proxied,
}) => {
  const { url, origin } = await proxied(({ url: path, socket }, response) =>
    response.writeHead(301, { location: `http://localhost:${socket.localPort}${path}` }).end(),
  );
  expect((await ask(url, '/')).body).toContain(`Run sitehooks dev ${origin.replace('127.0.0.1', 'localhost')} instead`);
});

test('a page in zstd', async ({ proxied, page }) => {
  const html = Buffer.from(`<title>ran</title><script>${DRAW}</script>`);
  // One frame of one block, which is stored as it is.
  const head = Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0x20, html.length, 0, 0, 0]);
  head.writeUIntLE((html.length << 3) | 1, 6, 3);
  const { url } = await proxied(
    (_, response) => response.writeHead(200, { ...HTML, 'content-encoding': 'zstd' }).end(Buffer.concat([head, html])),
    hookOn('draw'),
  );
  await page.goto(url);
  await expect(page).toHaveTitle('ran draw');
});

test('a page in XHTML is passed on as it is, and named', async ({ proxied, page }) => {
  const xhtml = '<html xmlns="http://www.w3.org/1999/xhtml"><head><title>Old</title></head><body/></html>';
  const { url, said } = await proxied((_, response) =>
    response.writeHead(200, { 'content-type': 'application/xhtml+xml' }).end(xhtml),
  );
  expect(await (await page.goto(`${url}/old`)).text()).toBe(xhtml);
  await expect.poll(said).toContain('/old is sent as XHTML');
});
