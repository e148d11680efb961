// npm run test:unit [-- Vitest's files and flags]
import { runOrExit } from './shell.js';

runOrExit('vitest', 'run', '--config=scripts/quick/vitest.config.ts', ...process.argv.slice(2));
