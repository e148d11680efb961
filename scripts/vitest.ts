import { runOrExit } from './shell.js';

export function runVitest(...flags: string[]): void {
  runOrExit('vitest', 'run', '--config=scripts/quick/vitest.config.ts', ...flags);
}
