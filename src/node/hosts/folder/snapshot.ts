// A folder as `dev` serves it, made in memory.

import type { DevOptions } from '../../dev/server.js';
import type { DevTools } from '../../dev/tools.js';
import { type Output, prepareOutput } from '../../engine/output.js';
import { isWithin, requireFolder } from '../../engine/paths.js';
import { type Survey, type SurveyCache, surveySite } from '../../engine/survey.js';
import type { Script } from '../../rewrite/match/catalogue.js';
import { hiddenHooksFaults, planWarnings } from '../../rewrite/match/messages.js';
import { type Plan, planExposure } from '../../rewrite/match/plan.js';
import { jekyllConfigFor, settingsIn } from '../jekyll/settings.js';
import { readSite } from './site.js';

export interface Snapshot {
  readonly takenAt: number;
  readonly survey: Survey;
  readonly plan: Plan;
  readonly output: Output;
  readonly warnings: string[];
}

export function takeSnapshot(folder: string, options: DevOptions, cache: SurveyCache, tools: DevTools): Snapshot {
  const takenAt = Date.now();
  const root = requireFolder(folder, 'site');
  const site = readSite(folder, { ...options, mayFollow: (real) => isWithin(root, real) });
  const survey = surveySite(site, cache);

  const hookScripts = Object.values(site.hookFiles).map(({ path }) => survey.scriptAt.get(path));
  const exposesAll = (script: Script): boolean =>
    !hookScripts.includes(script) && (!!options.vendor || !script.isVendor);
  const plan = planExposure(survey.scripts, { ...survey, expose: options.expose, exposesAll });
  const settings = settingsIn(jekyllConfigFor(root));
  const output = prepareOutput(survey, plan, { base: options.base, settings, tools: tools.scripts() });
  // What is left alone would be listed at every change, and `list` shows it.
  const faults = [...hiddenHooksFaults(plan), ...planWarnings({ ...plan, leftAlone: [] })];
  return { takenAt, survey, plan, output, warnings: [...survey.warnings, ...faults] };
}
