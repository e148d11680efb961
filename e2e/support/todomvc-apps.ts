// Uses an app of the `todomvc` package before and after every function in it has been made hookable.
import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Browser } from '@playwright/test';
import { buildSite, folderWith } from './scratch.js';
import { filesIn, serve } from './serve.js';

export const EXAMPLES = resolve('e2e/node_modules/todomvc/examples');
export const allApps = (): string[] => readdirSync(EXAMPLES).sort();

const TODOS = ['water the fern', 'repot the moss'];
const STEP_MS = 5000;
/** Some apps, rewritten or not, lose input that comes faster than a person's. */
const PAUSE_MS = 250;

export interface Outcome {
  /** What the visitor sees in the end, or the step that failed. */
  readonly seen: string;
  readonly works: boolean;
  readonly errors: string[];
  readonly hookedCalls: number;
}

/** Adds two todos, and completes one. */
export async function useApp(browser: Browser, folder: string): Promise<Outcome> {
  const server = await serve(filesIn(folder));
  const page = await browser.newPage();
  const errors = new Set<string>();
  page.setDefaultTimeout(STEP_MS);
  page.on('pageerror', ({ message }) => errors.add(message.split('\n')[0] as string));
  await page.route(
    (url) => url.origin !== server.url,
    (route) => route.abort(),
  );
  const outcome = async (seen: string, works: boolean): Promise<Outcome> => ({
    seen,
    works,
    errors: [...errors].sort(),
    // A page that did not open may still be on its way to the browser's error page.
    hookedCalls: works ? await page.evaluate<number>('window.hookedCalls ?? 0') : 0,
  });

  try {
    await page.goto(server.url, { waitUntil: 'networkidle', timeout: 4 * STEP_MS });
    const field = page.locator('#new-todo, .new-todo').first();
    for (const todo of TODOS) {
      await field.pressSequentially(todo);
      await page.waitForTimeout(PAUSE_MS);
      await field.press('Enter');
      await page.getByText(todo).first().waitFor();
      await page.waitForTimeout(PAUSE_MS);
    }
    await page.locator('#todo-list input[type=checkbox], .toggle').first().click();
    const counter = page.locator('#todo-count, .todo-count').first();
    await counter.filter({ hasText: /1\s*item/ }).waitFor();
    const items = await page.locator('#todo-list label:visible').allInnerTexts();
    return await outcome([...items, await counter.innerText()].join(' | ').replace(/\s+/g, ' '), true);
  } catch (error) {
    return await outcome((error as Error).message.split('\n')[0] as string, false);
  } finally {
    await page.close();
    server.close();
  }
}

export function rebuildApp(app: string): string {
  const hooks = folderWith({
    'pre-hooks.js': `window.hookedCalls = 0; hooks.addAction('*', () => { hookedCalls++; });`,
  });
  return buildSite(`${EXAMPLES}/${app}`, '--expose', '*', '--hooks', hooks).out;
}
