import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';

export const DEMO_SOURCE = 'demo-site';

/** jQuery comes from npm, and is not committed. */
export function copyDemoVendors(): void {
  cpSync('node_modules/jquery/dist/jquery.min.js', `${DEMO_SOURCE}/vendor/jquery.min.js`);
}

/** Gives what the command printed. */
export const buildDemo = (out: string): string =>
  execFileSync(process.execPath, ['dist/cli.js', 'build', DEMO_SOURCE, '--out', out], { encoding: 'utf8' });
