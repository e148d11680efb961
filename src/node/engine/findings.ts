// Gathers all that there is to say of a site, and sorts it by what it stops.
import { groupBy } from '../rewrite/match/group-by.js';
import {
  doubtfulHooks,
  exposureWarnings,
  hiddenHooksFaults,
  tiedHooks,
  wrongHooks,
} from '../rewrite/match/messages.js';
import { cacheWarnings } from './cache-warnings.js';
import type { Delivered } from './delivery.js';
import { reportsOf } from './hook-report.js';
import { integrityWarnings } from './integrity-warnings.js';
import { aboutUnappliedSettings } from './own-tags.js';
import { repeatedLoads } from './repeated-loads.js';
import type { RewrittenScript } from './rewrite-scripts.js';
import { aboutScriptsAhead } from './scripts-ahead.js';
import type { Findings, Settings } from './seam.js';
import type { Survey } from './survey.js';
import { count } from './words.js';

export interface Grounds {
  readonly survey: Survey;
  readonly settings: Settings;
  readonly delivered: Delivered;
  /** The scripts that a build changes, by path. */
  readonly rewritten: Map<string, RewrittenScript>;
  readonly hostFaults: string[];
  readonly inliningWarnings: string[];
  /** The host publishes the pages as we make them. */
  readonly isBuilding: boolean;
}

const unreadHookFiles = ({ site, scriptAt }: Survey): string[] =>
  Object.values(site.hookFiles).flatMap(({ path, label }) =>
    scriptAt.has(path) ? [] : `${label} could not be read, so none of its hooks will run.`,
  );

const pagesLeftAlone = ({ pages }: Survey): string[] =>
  Array.from(
    groupBy(pages, ([, { untouchableAs }]) => (untouchableAs ? [untouchableAs] : [])),
    ([kind, all]) =>
      `${count(all.length, kind)} left alone, where our scripts are not allowed: ${all[0]?.[0].label}${all.length > 1 ? ' and others' : ''}`,
  );

export function gatherFindings({
  survey,
  settings,
  delivered,
  rewritten,
  hostFaults,
  inliningWarnings,
  isBuilding,
}: Grounds): Findings {
  const { plan } = delivered;
  const repeats = repeatedLoads(new Map(Array.from(survey.pages, ([{ label }, { outline }]) => [label, outline])));
  const ahead = aboutScriptsAhead(survey, plan, isBuilding);
  const clashes = hiddenHooksFaults(plan);
  const faults = [
    ...unreadHookFiles(survey),
    ...clashes,
    ...repeats.faults,
    ...ahead.faults,
    ...delivered.faults,
    ...hostFaults,
  ];
  const warnings = [
    ...survey.warnings,
    ...repeats.warnings,
    ...ahead.warnings,
    ...aboutUnappliedSettings(survey, settings),
    ...delivered.warnings,
    ...inliningWarnings,
    // Another page may well have what a glob is for.
    ...exposureWarnings(survey.site.isPartial ? { ...plan, idleGlobs: [] } : plan),
    ...[...rewritten.values()].flatMap(({ warning }) => warning ?? []),
    ...cacheWarnings(survey.site, [...rewritten.keys()]),
    ...integrityWarnings(survey, rewritten),
  ];
  const errors = new Set(settings.strict ? [...faults, ...wrongHooks(plan)] : [...clashes, ...tiedHooks(plan)]);
  const all = new Set([...warnings, ...faults, ...wrongHooks(plan), ...doubtfulHooks(plan)]);
  return {
    hooks: reportsOf(plan),
    faults,
    warnings: [...new Set(warnings)],
    buildErrors: [...errors],
    buildWarnings: [...all].filter((each) => !errors.has(each)),
    leftAlone: pagesLeftAlone(survey),
  };
}
