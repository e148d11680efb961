// The site as `dev` serves it, made in memory.
import { randomUUID } from 'node:crypto';
import type { Script } from '../../rewrite/match/catalogue.js';
import { hiddenHooksFaults, planWarnings, tieError } from '../../rewrite/match/messages.js';
import { type Plan, planExposure } from '../../rewrite/match/plan.js';
import { locationOf } from '../../rewrite/match/verdicts.js';
import { readAsset } from '../assets.js';
import { type Output, prepareOutput } from '../output.js';
import { isWithin, requireFolder } from '../paths.js';
import { readSite, type SiteOptions } from '../site.js';
import { type Survey, surveySite } from '../survey.js';

export interface SnapshotOptions extends SiteOptions {
  readonly base: string;
  readonly expose?: string[];
  readonly vendor?: boolean;
}

export interface Snapshot {
  readonly version: string;
  readonly takenAt: number;
  readonly survey: Survey;
  readonly output: Output;
  readonly exposedCount: number;
  readonly warnings: string[];
}

const VENDOR_PATH = /(^|\/)(node_modules|bower_components|vendors?|third[_-]?party)\/|[.-]min\.[cm]?js$/i;

function placesOf({ exposed }: Plan): [string, string][] {
  return [...exposed].flatMap(([script, definitions]) =>
    [...definitions].flatMap(([definition, names]) =>
      [...names].map((name): [string, string] => [name, locationOf({ script, definition })]),
    ),
  );
}

export function takeSnapshot(folder: string, options: SnapshotOptions): Snapshot {
  const takenAt = Date.now();
  const root = requireFolder(folder, 'site');
  const site = readSite(folder, { ...options, mayFollow: (real) => isWithin(root, real) });
  const survey = surveySite(site);

  const hookScripts = Object.values(site.hookFiles).map(({ path }) => survey.scriptAt.get(path));
  const isVendor = (script: Script): boolean =>
    survey.libraries.has(script) || script.files.every((file) => VENDOR_PATH.test(file));
  const exposesAll = (script: Script): boolean =>
    !hookScripts.includes(script) && (!!options.vendor || !isVendor(script));
  const plan = planExposure(survey.scripts, { ...options, exposesAll, hasUnreadScripts: survey.hasUnreadScripts });

  const version = randomUUID();
  const places = placesOf(plan);
  const client = `{const sitehooksDev=${JSON.stringify({ version, places })};${readAsset('dist/dev.js')}}`;
  const tools = new Map([
    ['inspector', readAsset('dist/inspector.js')],
    ['dev', client],
  ]);
  const output = prepareOutput(survey, plan, { base: options.base, addons: ['addons'], tools });
  // What is left alone would be listed at every change, and `list` shows it.
  const warnings = [
    ...survey.warnings,
    ...hiddenHooksFaults(plan),
    tieError(plan),
    ...planWarnings({ ...plan, leftAlone: [] }),
  ].filter(Boolean);
  return { version, takenAt, survey, output, exposedCount: places.length, warnings };
}
