import { surveyWithSources } from '../engine/bundler-sources.js';
import { unreadHookFile } from '../engine/hook-folder.js';
import { describeHooks, MARKS, reportsOf } from '../engine/hook-report.js';
import { repeatedLoads } from '../engine/repeated-loads.js';
import type { Survey } from '../engine/survey.js';
import { warn } from '../engine/terminal.js';
import { readSite, type Site, type SiteOptions } from '../hosts/folder/site.js';
import { readJekyllConfig } from '../hosts/jekyll/config.js';
import { jekyllConfigFor } from '../hosts/jekyll/settings.js';
import { findEarlierSystem } from '../init/earlier-system.js';
import { layoutOf } from '../init/jekyll-layout.js';
import { hiddenHooksFaults } from '../rewrite/match/messages.js';
import { type Plan, planExposure } from '../rewrite/match/plan.js';

/** What fails a check, apart from hooks that are wrong. */
export function faultsOf({ site, scriptAt, outlines }: Survey, plan: Plan): string[] {
  const unread = Object.values(site.hookFiles).filter(({ path }) => !scriptAt.has(path));
  return [
    ...unread.map(({ label }) => unreadHookFile(label)),
    ...hiddenHooksFaults(plan),
    ...repeatedLoads(outlines).faults,
  ];
}

/** The file to edit is in Jekyll's source, and not in what it has made. */
function aboutJekyllSource({ root }: Site): string[] {
  const config = readJekyllConfig(root) ?? jekyllConfigFor(root);
  if (!config) return [];
  const { files, hookFiles } = layoutOf(config);
  return findEarlierSystem(files, hookFiles);
}

/** Gives the exit code. */
export function check(folder: string, options: SiteOptions & { json?: boolean }): number {
  const survey = surveyWithSources(readSite(folder, options));
  const plan = planExposure(survey.scripts, survey);
  const warnings = [...survey.warnings, ...repeatedLoads(survey.outlines).warnings, ...aboutJekyllSource(survey.site)];
  const faults = faultsOf(survey, plan);
  const hooks = reportsOf(plan);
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
