import { defineConfig } from '@playwright/test';
import { chromiumOptions, PROGRAMS } from '../scripts/programs.js';

const EVERY_ENGINE = '**/engines/*.spec.ts';

/** The tests of a generator, a framework or a bundler's plugin: those with the tag, and the files that are all about one. */
const STACKS = /@stacks|\b(jekyll|moving-in|bundler-plugins|bundlers)\.spec\.ts/;

export default defineConfig({
  outputDir: '../test-results',
  forbidOnly: !!process.env.CI,
  workers: 2,
  // No test is about speed, so these only end one that hangs.
  timeout: 120_000,
  expect: { timeout: 20_000 },
  reporter: 'dot',
  // Each test gets a new page, which the shell opens for about a third of the work. engines/ uses the whole browser.
  use: {
    launchOptions: { ...chromiumOptions(), executablePath: PROGRAMS.HeadlessShell.find() ?? PROGRAMS.Chromium.find() },
  },
  projects: [
    { name: 'Chromium', grepInvert: STACKS },
    { name: 'Firefox', testMatch: EVERY_ENGINE, grepInvert: /@chromium/ },
    { name: 'WebKit', testMatch: EVERY_ENGINE, grepInvert: /@chromium/ },
    { name: 'Stacks', grep: STACKS },
  ],
});
