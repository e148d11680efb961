// npm run bench [-- calls | registering | loading | memory]
import { chromium } from '@playwright/test';
import { benchCalls } from './bench/calls.js';
import { hardware } from './bench/figures.js';
import { benchLoading, benchMemory, benchRegistering } from './bench/page-costs.js';
import { chromiumOptions, installPrograms } from './programs.js';

const PARTS = { calls: benchCalls, registering: benchRegistering, loading: benchLoading, memory: benchMemory };

installPrograms(['Chromium']);
await import('./build.js');
const named = process.argv.slice(2);
const browser = await chromium.launch(chromiumOptions());
console.log(`${hardware()}, Chromium ${browser.version()}`);
for (const [name, part] of Object.entries(PARTS)) if (!named.length || named.includes(name)) await part(browser);
await browser.close();
