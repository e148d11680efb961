// For the tests that run in Chromium alone, through Playwright's own page.
import type { RequestListener } from 'node:http';
import { test as base, expect } from '@playwright/test';
import { inline, pagesFrom, tags } from './pages.js';
import { serve } from './serve.js';

export const test = base.extend<{ open: (listener: RequestListener, path?: string) => Promise<string> }>({
  // A request for anywhere else fails the test.
  context: async ({ context }, use) => {
    const elsewhere = [];
    await context.route(
      (url) => url.hostname !== '127.0.0.1',
      (route) => {
        elsewhere.push(route.request().url());
        return route.abort();
      },
    );
    await use(context);
    expect(elsewhere).toEqual([]);
  },
  open: async ({ page }, use) => {
    const servers = [];
    await use(async (listener, path = '/') => {
      servers.push(await serve(listener));
      await page.goto(servers.at(-1).url + path);
      return servers.at(-1).url;
    });
    for (const server of servers) server.close();
  },
});

/** A page with the probe, the bootstrap and the add-ons, then the script. */
export const pageWith = (script = '', { before = '', files = {}, html = '' } = {}) =>
  pagesFrom({
    '/': `<!doctype html><html lang="en"><meta charset="utf-8"><title>Test</title>${tags('probe')}${before}${tags('bootstrap', 'addons')}${inline(script)}${html}`,
    ...files,
  });

export { expect };
