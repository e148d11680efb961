import { describeHooks, MARKS } from '../engine/hook-report.js';
import type { Options } from '../engine/seam.js';
import type { Folder } from '../hosts/folder/index.js';
import { readJekyllConfig } from '../hosts/jekyll/config.js';
import { findEarlierSystem } from '../init/earlier-system.js';
import { layoutOf } from '../init/jekyll-layout.js';
import { openForReport } from './open-site.js';
import { warn } from './terminal.js';

/** The file to edit is in Jekyll's source, and not in what it has made. */
function aboutJekyllSource({ root, jekyll }: Folder): string[] {
  const config = readJekyllConfig(root) ?? jekyll;
  if (!config) return [];
  const { files, hookFiles } = layoutOf(config);
  return findEarlierSystem(files, hookFiles);
}

/** Gives the exit code. */
export function check(given: string, options: Options & { json?: boolean }): number {
  const { edition, folder } = openForReport(given, options, 'hooks');
  const { hooks, faults, ...findings } = edition.findings();
  const warnings = [...findings.warnings, ...(folder ? aboutJekyllSource(folder) : [])];
  const ok = !faults.length && hooks.every(({ status }) => status !== 'wrong');

  if (options.json) console.log(JSON.stringify({ ok, hooks, faults, warnings }, null, 2));
  else {
    warn(warnings);
    const lines = describeHooks(
      hooks,
      faults.map((fault) => `${MARKS.wrong} ${fault}`),
    );
    if (!hooks.length) lines.push('No hooks were found. If they are elsewhere, give their folder with --hooks.');
    console.log(lines.join('\n'));
  }
  return ok ? 0 : 1;
}
