// `dev --open`: a browser at the site's own address.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { chromium } from '@playwright/test';
import { chromiumOptions } from '../scripts/programs.js';
import { ask, expect, record, saveHook } from './support/dev.js';
import { HTML, SCRIPT, test } from './support/proxy.js';
import { CLI, folderWith } from './support/scratch.js';

const textIn = (path) => (existsSync(path) ? readFileSync(path, 'utf8') : '');

/** The real browser with no window, which notes its arguments and lets the test in. */
function windowlessBrowser() {
  const { executablePath, args } = chromiumOptions();
  const flags = args.filter((flag) => !flag.startsWith('--host-resolver-rules')).map((flag) => `'${flag}'`);
  const folder = folderWith({
    browser: `#!/bin/sh\necho "$@" > "$0.args"\nexec '${executablePath}' --headless --remote-debugging-port=0 --disable-background-networking --disable-component-update ${flags.join(' ')} "$@"`,
  });
  chmodSync(`${folder}/browser`, 0o755);
  return `${folder}/browser`;
}

for (const isSecure of [false, true])
  test(`on ${isSecure ? 'HTTPS' : 'HTTP'}, a page has its own address, and a saved hook fires`, async ({ site }) => {
    test.skip(process.platform === 'win32', 'It starts the browser through a shell script');
    const got = [];
    const { origin } = await site(
      async (request, response) => {
        const { url, headers } = request;
        if (url === '/save') response.end(String(got.push([headers.origin, await text(request)])));
        else if (url === '/')
          response
            .writeHead(200, HTML)
            .end(`<title>Notes</title><button>Add</button><script src="${origin}/app.js"></script>`);
        else
          response.writeHead(200, SCRIPT).end(`window.dataLayer = [];
        const addNote = () => fetch('/save', { method: 'POST', body: [...location.href].reverse().join('') });
        document.querySelector('button').onclick = () => addNote();`);
      },
      { isSecure },
    );
    const program = windowlessBrowser();
    const dev = spawn(process.execPath, [CLI, 'dev', origin, '--port', '0', '--open', '--insecure'], {
      cwd: folderWith(),
      env: { ...process.env, CHROME_PATH: program, DISPLAY: 'unused' },
    });
    let profile = '';
    try {
      await expect.poll(() => textIn(`${program}.args`), { timeout: 30_000 }).toContain(origin);
      const args = textIn(`${program}.args`);
      profile = /--user-data-dir=(\S+)/.exec(args)[1];
      const portNote = () => textIn(`${profile}/DevToolsActivePort`);
      await expect.poll(portNote, { timeout: 30_000 }).toMatch(/^\d+\n/);
      const browser = await chromium.connectOverCDP(`http://127.0.0.1:${Number.parseInt(portNote(), 10)}`);
      const [context] = browser.contexts();
      const page = context.pages()[0] ?? (await context.waitForEvent('page'));
      const add = () => page.getByRole('button', { name: 'Add', exact: true }).click();
      await record(page);
      await add();
      await saveHook(page, 'addNote');
      await add();
      await page.waitForFunction(() => window.dataLayer.some(({ event }) => event === 'it_happened'));
      expect(page.url()).toBe(`${origin}/`);
      expect(got[0]).toEqual([origin, [...`${origin}/`].reverse().join('')]);
      if (!isSecure)
        expect(
          (await ask(`http://${/ (127\S+) /.exec(args.replace(/MAP \S+/, ''))[1]}`, '/', { host: 'site.example' }))
            .status,
        ).toBe(403);
    } finally {
      dev.kill();
      await once(dev, 'exit');
    }
    expect(existsSync(profile)).toBe(false);
  });

test('with no display, or for a folder, it says why not', () => {
  test.skip(process.platform !== 'linux', 'Other systems always have a display');
  const env = { ...process.env, DISPLAY: '', WAYLAND_DISPLAY: '' };
  const refusalOf = (site) =>
    spawnSync(process.execPath, [CLI, 'dev', site, '--open'], { cwd: folderWith(), env, encoding: 'utf8' });
  expect(refusalOf('127.0.0.1:1')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('--open needs a display'),
  });
  expect(refusalOf('.')).toMatchObject({ status: 1, stderr: expect.stringContaining('--open is for a running site') });
});
