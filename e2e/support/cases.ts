// Runs the same cases in whichever engine the Playwright project names.
import type { RequestListener } from 'node:http';
import { test as base, expect } from '@playwright/test';
import { PROGRAMS } from '../../scripts/programs.js';
import { type Driver, LAUNCHERS } from './drivers.js';
import { inline, pagesFrom, tags } from './pages.js';
import { freePort } from './ports.js';
import { serve } from './serve.js';

export const test = base.extend<
  { visit: (listener: RequestListener, path?: string) => Promise<Driver> },
  { driver: Driver }
>({
  driver: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
    async ({}, use, { project }) => {
      const driver = PROGRAMS[project.name].find() && (await LAUNCHERS[project.name]());
      await use(driver);
      await driver?.close();
    },
    { scope: 'worker', timeout: 120_000 },
  ],
  // A new port is a new origin, so no test sees another's storage.
  visit: async ({ driver }, use, info) => {
    info.skip(!driver, `${info.project.name} is not installed`);
    const servers = [];
    await use(async (listener, path = '/') => {
      servers.push(await serve(listener, Number(await freePort())));
      await driver.open(servers.at(-1).url + path);
      return driver;
    });
    for (const server of servers) server.close();
  },
});

/** Waits until the expression holds in the page. */
export async function until(driver: Driver, expression: string) {
  const holds = () => driver.evaluate(`!!(${expression})`).catch(() => false);
  await expect.poll(holds, { message: expression, intervals: [10, 20, 50], timeout: 15_000 }).toBe(true);
}

export async function expectOutput(driver: Driver, lines: string[], reports: RegExp[] = []) {
  await until(driver, `window.out && out.length >= ${lines.length} && reports.length >= ${reports.length}`).catch(
    () => {},
  );
  // Time for a line too many to show.
  await new Promise((resolve) => setTimeout(resolve, 40));
  expect(await driver.evaluate('({ lines: out, reports })')).toEqual({
    lines,
    reports: reports.map((pattern) => expect.stringMatching(pattern)),
  });
}

export interface Case {
  /** One script, or several in a row. */
  js?: string | string[];
  /** Markup after the scripts, and ahead of the bootstrap. */
  html?: string;
  before?: string;
  /** Our files, in place of the suite's. */
  load?: string[];
  files?: Record<string, string | (() => string)>;
  headers?: Record<string, string>;
  act?: (driver: Driver) => Promise<unknown>;
  logs: string[];
  /** All that the console may be told. */
  reports?: RegExp[];
}

/** With today's bootstrap, and in Chromium with that of a pasted snippet of 0.1.0 too. */
export function runAddonCases(cases: Record<string, Case>) {
  runCases(['bootstrap', 'addons'], cases);
  test.describe('under the bootstrap of 0.1.0', { tag: '@chromium' }, () =>
    runCases(['bootstrap-0.1.0', 'addons'], Object.fromEntries(Object.entries(cases).filter(([, { load }]) => !load))),
  );
}

export function runCases(ours: string[], cases: Record<string, Case>) {
  for (const [
    title,
    { js = [], html = '', before = '', load = ours, files, headers, act, logs, reports },
  ] of Object.entries(cases)) {
    test(title, async ({ visit }) => {
      const page = `<!doctype html><meta charset="utf-8">${tags('probe')}${before}${tags(...load)}${inline(...[js].flat())}${html}`;
      const driver = await visit(pagesFrom({ '/': page, ...files }, headers));
      await act?.(driver);
      await expectOutput(driver, logs, reports);
    });
  }
}

export const clickWhenLoaded =
  (selector = 'button') =>
  async (driver: Driver) => {
    await until(driver, `hooks.phase === 'post'`);
    await driver.click(selector);
  };
