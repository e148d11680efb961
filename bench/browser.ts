// npm run bench [-- paint | calls | depth | registering | idle | memory]
import { launchChromium } from '../e2e/support/chromium.js';
import { installPrograms } from '../scripts/programs.js';
import { benchCalls } from './calls.js';
import { benchDepth } from './depth.js';
import { hardware } from './figures.js';
import { benchFirstPaint } from './first-paint.js';
import { benchIdle, benchMemory, benchRegistering } from './page-costs.js';

const PARTS = {
  paint: benchFirstPaint,
  calls: benchCalls,
  depth: benchDepth,
  registering: benchRegistering,
  idle: benchIdle,
  memory: benchMemory,
};

installPrograms(['Chromium']);
await import('../scripts/build.js');
const named = process.argv.slice(2);
const browser = await launchChromium();
console.log(`${hardware()}, Chromium ${browser.version()}`);
for (const [name, part] of Object.entries(PARTS)) if (!named.length || named.includes(name)) await part(browser);
await browser.close();
