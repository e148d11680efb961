import { describeHooks, MARKS } from '../engine/hook-report.js';
import type { Options } from '../engine/seam.js';
import { type Folder, openFolder } from '../hosts/folder/index.js';
import { readJekyllConfig } from '../hosts/jekyll/config.js';
import { findEarlierSystem } from '../init/earlier-system.js';
import { layoutOf } from '../init/jekyll-layout.js';
import { showProgress, warn } from './terminal.js';

/** The file to edit is in Jekyll's source, and not in what it has made. */
function aboutJekyllSource({ root, jekyll }: Folder): string[] {
  const config = readJekyllConfig(root) ?? jekyll;
  if (!config) return [];
  const { files, hookFiles } = layoutOf(config);
  return findEarlierSystem(files, hookFiles);
}

/** Gives the exit code. */
export function check(given: string, options: Options & { json?: boolean }): number {
  const folder = openFolder(given, options, { onlyReports: true, progress: showProgress });
  const { hooks, faults, ...findings } = folder.edition().findings();
  const warnings = [...findings.warnings, ...aboutJekyllSource(folder)];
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
