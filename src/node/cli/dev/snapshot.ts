// The site as `dev` serves it, made in memory.
import { randomUUID } from 'node:crypto';
import type { Script } from '../../rewrite/match/catalogue.js';
import { hiddenHooksFaults, planWarnings, tieError } from '../../rewrite/match/messages.js';
import { exposedIn, type Plan, planExposure } from '../../rewrite/match/plan.js';
import { locationOf } from '../../rewrite/match/verdict.js';
import { readAsset } from '../assets.js';
import { type Output, prepareOutput } from '../output.js';
import { isWithin, requireFolder } from '../paths.js';
import { readSite, type SiteOptions } from '../site.js';
import { type Survey, type SurveyCache, surveySite } from '../survey.js';

export interface SnapshotOptions extends SiteOptions {
  readonly base?: string;
  readonly expose?: string[];
  readonly vendor?: boolean;
}

export interface Snapshot {
  readonly version: string;
  readonly takenAt: number;
  readonly survey: Survey;
  readonly plan: Plan;
  readonly output: Output;
  readonly warnings: string[];
}

/** Each exposed function's name, with its `file:line`. */
export function placesOf(plan: Plan): [string, string][] {
  return plan.catalogue.scripts.flatMap((script) =>
    [...exposedIn(script, plan)].flatMap(([definition, names]) =>
      [...names].map((name): [string, string] => [name, locationOf({ script, definition })]),
    ),
  );
}

export function takeSnapshot(folder: string, options: SnapshotOptions, cache: SurveyCache): Snapshot {
  const takenAt = Date.now();
  const root = requireFolder(folder, 'site');
  const site = readSite(folder, { ...options, mayFollow: (real) => isWithin(root, real) });
  const survey = surveySite(site, cache);

  const hookScripts = Object.values(site.hookFiles).map(({ path }) => survey.scriptAt.get(path));
  const exposesAll = (script: Script): boolean =>
    !hookScripts.includes(script) && (!!options.vendor || !script.isVendor);
  const plan = planExposure(survey.scripts, { ...options, exposesAll, hasUnreadScripts: survey.hasUnreadScripts });

  const version = randomUUID();
  const client = `{const sitehooksDev=${JSON.stringify({ version })};${readAsset('dist/dev.js')}}`;
  const tools = new Map([
    ['inspector', readAsset('dist/inspector.js')],
    ['dev', client],
  ]);
  const output = prepareOutput(survey, plan, { base: options.base ?? '/', tools });
  // What is left alone would be listed at every change, and `list` shows it.
  const faults = [...hiddenHooksFaults(plan), tieError(plan), ...planWarnings({ ...plan, leftAlone: [] })];
  return { version, takenAt, survey, plan, output, warnings: [...survey.warnings, ...faults].filter(Boolean) };
}
