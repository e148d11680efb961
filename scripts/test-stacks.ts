// npm run test:stacks [-- Playwright's files and flags]
import { runPlaywright } from './playwright.js';
import { STACK_PROGRAMS } from './programs.js';
import { runOrExit } from './shell.js';

runOrExit('tsc', '--project', 'src/node/tsconfig.stacks.json');
await runPlaywright(['Stacks'], ['Chromium', ...STACK_PROGRAMS]);
