// Makes the README's picture of the inspector.

import { DEMO_SOURCE } from '../scripts/demo.js';
import { installPrograms } from '../scripts/programs.js';
import { launchChromium } from './support/chromium.js';
import { startDev } from './support/scratch.js';

installPrograms(['Chromium']);
await import('../scripts/build.js');
const dev = await startDev([DEMO_SOURCE, '--ignore', 'vendor-stand-ins.js'], '.');
const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: 1100, height: 800 } });
  await page.goto(dev.url);
  await page.getByRole('button', { name: 'Open the sitehooks inspector' }).click();
  await page.getByRole('tab', { name: 'Find' }).click();
  await page.getByRole('button', { name: 'Record' }).click();
  await page.getByLabel('Note', { exact: true }).fill('Mist the maidenhair');
  await page.getByRole('button', { name: 'Add note' }).click();
  await page.getByRole('button', { name: 'Save hook' }).first().click();
  await page.getByRole('checkbox', { name: 'Mist the maidenhair' }).check();
  await page.locator('#toast').waitFor({ state: 'hidden' });
  await page.screenshot({ path: 'docs/inspector.png' });
} finally {
  dev.stop();
  await browser.close();
}
