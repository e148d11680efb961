// Three engines behind one small interface. Playwright drives only Chromium here: it cannot drive a stock Firefox.
import { spawn } from 'node:child_process';
import { chromium, expect } from '@playwright/test';
import puppeteer from 'puppeteer-core';
import { chromiumOptions, PROGRAMS } from '../../scripts/programs.js';
import { FEATURES_OFF } from '../../src/node/journeys/browser.js';
import { freePort } from './ports.js';

export interface Driver {
  /** Returns at DOMContentLoaded. */
  open(url: string): Promise<unknown>;
  /** A real click, which the page sees as trusted. */
  click(selector: string): Promise<unknown>;
  evaluate(expression: string): Promise<unknown>;
  close(): Promise<unknown>;
}

async function launchChromium(): Promise<Driver> {
  const ignoreDefaultArgs = ['--disable-back-forward-cache'];
  const browser = await chromium.launch({ ...chromiumOptions(FEATURES_OFF), ignoreDefaultArgs });
  const page = await browser.newPage();
  // Playwright loses track of a page that comes back from the back-forward cache. The protocol does not.
  const session = await page.context().newCDPSession(page);
  return {
    open: (url) => page.goto(url, { waitUntil: 'domcontentloaded' }),
    click: (selector) => page.click(selector),
    evaluate: async (expression) =>
      (await session.send('Runtime.evaluate', { expression, returnByValue: true })).result.value,
    close: () => browser.close(),
  };
}

async function launchFirefox(): Promise<Driver> {
  const browser = await puppeteer.launch({ browser: 'firefox', executablePath: PROGRAMS.Firefox.find() });
  const page = await browser.newPage();
  return {
    open: (url) => page.goto(url, { waitUntil: 'domcontentloaded' }),
    click: (selector) => page.click(selector),
    evaluate: (expression) => page.evaluate(expression),
    close: () => browser.close(),
  };
}

async function launchWebKit(): Promise<Driver> {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const server = spawn('xvfb-run', ['-a', 'WebKitWebDriver', `--port=${port}`], {
    detached: true,
    stdio: 'ignore',
  });
  async function command(path: string, body?: object, method = body ? 'POST' : 'GET') {
    const { value } = await (await fetch(url + path, { method, body: JSON.stringify(body) })).json();
    if (value?.error) throw new Error(`${value.error}: ${value.message}`);
    return value;
  }
  await expect(() => command('/status')).toPass({ timeout: 30_000 });
  const { sessionId } = await command('/session', { capabilities: { alwaysMatch: { pageLoadStrategy: 'none' } } });
  const session = `/session/${sessionId}`;
  const evaluate = (expression) => command(`${session}/execute/sync`, { script: `return ${expression}`, args: [] });
  return {
    // Its other strategies wait for `load`, which some cases hold back.
    async open(url) {
      await command(`${session}/url`, { url });
      const isParsed = () =>
        evaluate(`location.href === '${url}' && document.readyState !== 'loading'`).catch(() => false);
      await expect.poll(isParsed, { intervals: [10, 20, 50], timeout: 15_000 }).toBe(true);
    },
    async click(selector) {
      const [id] = Object.values(await command(`${session}/element`, { using: 'css selector', value: selector }));
      await command(`${session}/element/${id}/click`, {});
    },
    evaluate,
    async close() {
      await command(session, undefined, 'DELETE').finally(() => process.kill(-(server.pid as number)));
    },
  };
}

export const LAUNCHERS = { Chromium: launchChromium, Firefox: launchFirefox, WebKit: launchWebKit };
