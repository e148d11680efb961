import { hiddenHooksFaults } from '../rewrite/match/messages.js';
import { type Plan, planExposure } from '../rewrite/match/plan.js';
import { surveyWithSources } from './bundler-sources.js';
import { findEarlierSystem } from './earlier-system.js';
import { unreadHookFile } from './hook-folder.js';
import { describeHooks, MARKS, reportsOf } from './hook-report.js';
import { readJekyllConfig } from './jekyll/config.js';
import { layoutOf } from './jekyll/layout.js';
import { jekyllConfigFor } from './jekyll/settings.js';
import { repeatedLoads } from './repeated-loads.js';
import { readSite, type Site, type SiteOptions } from './site.js';
import type { Survey } from './survey.js';
import { warn } from './terminal.js';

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
