import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFolder } from './packages.js';

/** Runs a command in view of the user, and says whether it succeeded. */
export function attempt(command: string): boolean {
  return spawnSync(command, { shell: true, stdio: ['ignore', 'inherit', 'inherit'] }).status === 0;
}

const PACKAGE_BY_TOOL = {
  biome: '@biomejs/biome',
  playwright: '@playwright/test',
  tsc: 'typescript',
  vitest: 'vitest',
};

type Tool = keyof typeof PACKAGE_BY_TOOL;

/** As `attempt`, for a package's command. `npx` would find only those of the root. */
export function attemptTool(tool: Tool, ...args: string[]): boolean {
  const folder = packageFolder(PACKAGE_BY_TOOL[tool]);
  const { bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  return spawnSync(process.execPath, [join(folder, bin[tool]), ...args], { stdio: 'inherit' }).status === 0;
}

export function runOrExit(tool: Tool, ...args: string[]): void {
  if (attemptTool(tool, ...args)) return;
  console.error(`Failed: ${[tool, ...args].join(' ')}`);
  process.exit(1);
}
