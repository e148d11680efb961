// npm run test:e2e [-- Playwright's files and flags]
import { runPlaywright } from './playwright.js';
import { BROWSERS } from './programs.js';

await runPlaywright(BROWSERS, BROWSERS);
