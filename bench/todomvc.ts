// npm run todomvc [-- app…]
import { rmSync } from 'node:fs';
import { launchChromium } from '../e2e/support/chromium.js';
import { allApps, EXAMPLES, rebuildApp, useApp } from '../e2e/support/todomvc-apps.js';
import { installPrograms } from '../scripts/programs.js';

/** Of the apps that work offline as they are. */
const MAY_DIFFER = 2;

installPrograms(['Chromium']);
await import('../scripts/build.js');
const named = process.argv.slice(2);
const browser = await launchChromium();
let working = 0;
let same = 0;

for (const app of named.length ? named : allApps()) {
  const before = await useApp(browser, `${EXAMPLES}/${app}`);
  if (!before.works) {
    console.log(app.padEnd(30), 'does not work offline as it is');
    continue;
  }
  const out = rebuildApp(app);
  const after = await useApp(browser, out);
  rmSync(out, { recursive: true });
  const newErrors = after.errors.filter((error) => !before.errors.includes(error));
  const isSame = after.seen === before.seen && !newErrors.length;
  working++;
  if (isSame) same++;
  console.log(
    app.padEnd(30),
    isSame ? `same, through ${after.hookedCalls} hooked calls` : `DIFFERS: ${[after.seen, ...newErrors].join('; ')}`,
  );
}

await browser.close();
console.log(`${same} of the ${working} apps that work offline work the same after --expose '*'`);
process.exitCode = same && working - same <= (named.length ? 0 : MAY_DIFFER) ? 0 : 1;
