import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { resolve } from 'node:path';

export const DEMO_SOURCE = 'demo-site';

/** jQuery comes from npm, and is not committed. */
export function copyDemoVendors(): void {
  cpSync('node_modules/jquery/dist/jquery.min.js', `${DEMO_SOURCE}/vendor/jquery.min.js`);
}

/** The demo's config file says the rest. Gives what the command printed. */
export const buildDemo = (...flags: string[]): string =>
  execFileSync(process.execPath, [resolve('dist/cli.js'), 'build', ...flags], { cwd: DEMO_SOURCE, encoding: 'utf8' });
