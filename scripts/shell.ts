import { spawnSync } from 'node:child_process';

/** Runs a command in view of the user, and says whether it succeeded. */
export function attempt(command: string): boolean {
  return spawnSync(command, { shell: true, stdio: ['ignore', 'inherit', 'inherit'] }).status === 0;
}

export function runOrExit(command: string): void {
  if (attempt(command)) return;
  console.error(`Failed: ${command}`);
  process.exit(1);
}
