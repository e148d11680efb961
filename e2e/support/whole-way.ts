// The whole way on one stack: from its dev server's inspector to one proven event in production.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { expect, panelOf, record, rowsOf, saveHook, test } from './dev.js';
import { sitehooksTest } from './journeys.js';
import { addFern } from './stacks.js';

export interface Running {
  readonly url: string;
  stop?(): unknown;
}

/**
 * The start page has a field labelled Title and an Add button, which calls the function with the title and then shows
 * it in a list item. The site has no hook yet.
 */
export interface Way {
  /** Where the hook files and the journeys go, and where `sitehooks test` runs. */
  readonly project: string;
  /** The function's name in Find. Default `addTodo`. */
  readonly name?: string;
  /** The hook file that Save hook must write, in the project. Default `hooks/post-hooks.js`. */
  readonly hookFile?: string;
  dev(): Promise<Running>;
  /** Builds, and serves what was built. */
  production(): Promise<Running>;
  /** Waits until the page answers a click. By default, until the site has set `data-ready` on any element. */
  ready?(page: Page): Promise<unknown>;
  /** Goes to another page and back with no load. By default by the links Other and Home. `false` where it cannot. */
  navigate?: false | ((page: Page) => Promise<unknown>);
}

const PATIENCE = 120_000;

const whenMarked = (page) => page.locator('[data-ready]').first().waitFor({ state: 'attached', timeout: PATIENCE });

async function byLinks(page) {
  await page.getByRole('link', { name: 'Other', exact: true }).click();
  await page.getByLabel('Title').waitFor({ state: 'detached' });
  await page.getByRole('link', { name: 'Home', exact: true }).click();
}

/** Gathers the page's errors, and whatever it says of hydration or of us. */
export function complaintsOf(page: Page): string[] {
  const complaints = [];
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('console', (message) => {
    const isComplaint = ['warning', 'error'].includes(message.type());
    if (isComplaint && /hydrat|mismatch|sitehooks/i.test(message.text())) complaints.push(message.text());
  });
  return complaints;
}

const titlesSent = (page) =>
  page.evaluate(() =>
    (window.dataLayer ?? []).filter(({ event }) => event === 'it_happened').map((sent) => Object.values(sent)),
  );

async function expectEvents(page, count: number) {
  await addFern(page);
  await expect(page.getByRole('listitem').filter({ hasText: 'fern' }).first()).toBeVisible();
  await expect.poll(() => titlesSent(page)).toEqual(Array(count).fill(expect.arrayContaining(['fern'])));
}

export async function wholeWay(page: Page, way: Way) {
  const { project, name = 'addTodo', hookFile = 'hooks/post-hooks.js', ready = whenMarked, navigate = byLinks } = way;
  test.setTimeout(10 * 60_000);
  page.setDefaultTimeout(PATIENCE);
  const complaints = complaintsOf(page);

  const dev = await way.dev();
  await page.goto(dev.url);
  await ready(page);
  await record(page);
  await addFern(page);
  await expect(rowsOf(page).first()).toContainText(name, { timeout: PATIENCE });
  await saveHook(page, name, { ticks: ['fern'] });
  expect(readFileSync(join(project, hookFile), 'utf8')).toContain(`hooks.gtm.track('${name}', 'it_happened'`);
  await ready(page);
  await expectEvents(page, 1);
  await expect(panelOf(page).locator('.saved')).toContainText('fired once');
  await page.goto('about:blank');
  await dev.stop?.();

  const production = await way.production();
  await page.goto(production.url);
  await ready(page);
  await expect(page.getByRole('button', { name: 'Open the sitehooks inspector' })).toHaveCount(0);
  await expectEvents(page, 1);
  if (navigate) {
    await navigate(page);
    await ready(page);
    // After a load, the first event would be gone.
    await expectEvents(page, 2);
  }
  expect(complaints).toEqual([]);

  const proven = '(journeys/it-happened.json): 1 hook run, 1 message';
  for (const flags of [['--update'], []])
    expect(await sitehooksTest(project, [production.url, ...flags])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(proven),
    });
  await production.stop?.();
}
