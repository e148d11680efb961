import { defineConfig } from '@playwright/test';
import { chromiumOptions } from './scripts/programs.js';

const EVERY_ENGINE = '**/engines/*.spec.ts';

export default defineConfig({
  testDir: 'e2e',
  forbidOnly: !!process.env.CI,
  workers: 2,
  timeout: 60_000,
  reporter: 'dot',
  use: { launchOptions: chromiumOptions() },
  projects: [
    { name: 'Chromium' },
    { name: 'Firefox', testMatch: EVERY_ENGINE, grepInvert: /@chromium/ },
    { name: 'WebKit', testMatch: EVERY_ENGINE, grepInvert: /@chromium/ },
  ],
});
