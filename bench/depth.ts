// How deep a function can recurse, with a hook and without.
import { readFileSync } from 'node:fs';
import type { Browser } from '@playwright/test';
import { launchChromium } from '../e2e/support/chromium.js';
import { buildSite, folderWith, readFiles } from '../e2e/support/scratch.js';
import { atLeast } from './figures.js';

const SIZE = 'function size(node) { depth++; return node ? 1 + size(node.next) : 0; }';
const HOOK = `hooks.addAction('size', () => {});`;
const OVERFLOW = 'const ring = {}; ring.next = ring; var depth = 0; try { size(ring); } catch {}';

async function depthOf(browser: Browser, code: string): Promise<number> {
  const page = await browser.newPage();
  const ours = ['bootstrap', 'addons'].map((name) => readFileSync(`dist/${name}.js`, 'utf8')).join('');
  for (const content of [ours, code + OVERFLOW]) await page.addScriptTag({ content });
  return page.evaluate('depth');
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
