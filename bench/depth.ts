// How deep a function can recurse, with a hook and without.
import { readFileSync } from 'node:fs';
import type { Browser } from '@playwright/test';
import { launchChromium } from '../e2e/support/chromium.js';
import { buildSite, folderWith, readFiles } from '../e2e/support/scratch.js';
import { atLeast } from './figures.js';

const SIZE = 'function size(node) { return node ? 1 + size(node.next) : 0; }';
const HOOK = `hooks.addAction('size', () => {});`;
const DEEPER_THAN_ANY_STACK = 16_384;

/** The calls must also return: the first run of a hook needs stack of its own, at the deepest point. */
async function returnsFrom(browser: Browser, code: string, depth: number): Promise<boolean> {
  const page = await browser.newPage();
  const ours = ['bootstrap', 'addons'].map((name) => readFileSync(`dist/${name}.js`, 'utf8')).join('');
  const recurse = `let list; for (let n = 0; n < ${depth}; n++) list = { next: list }; var result = size(list);`;
  for (const content of [ours, code + recurse]) await page.addScriptTag({ content });
  const hasReturned = (await page.evaluate('result')) === depth;
  await page.close();
  return hasReturned;
}

async function depthOf(browser: Browser, code: string): Promise<number> {
  let [fits, overflows] = [0, DEEPER_THAN_ANY_STACK];
  while (overflows - fits > 1) {
    const middle = (fits + overflows) >> 1;
    if (await returnsFrom(browser, code, middle)) fits = middle;
    else overflows = middle;
  }
  return fits;
}

export async function benchDepth(): Promise<void> {
  // Optimised code has smaller frames, and when it arrives is down to chance. A first call has none.
  const browser = await launchChromium('--js-flags=--max-opt=1');
  const built = readFiles(buildSite(folderWith({ 'app.js': SIZE + HOOK })).out)['app.js'] as string;
  const bare = await depthOf(browser, SIZE);
  console.log(`\nA function with no hook recurses ${bare} deep`);
  atLeast('depth of a built function with 1 hook', await depthOf(browser, built), 2500, bare >> 1);
  atLeast('depth of a global with 1 hook', await depthOf(browser, SIZE + HOOK), 2500, bare >> 1);
  await browser.close();
}
