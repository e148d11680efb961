// Makes a journey's replays as they are asked for, a few at a time.
import { randomInt } from 'node:crypto';
import type { LimitFunction } from 'p-limit';
import type { Browser } from 'playwright-core';
import { ADDONS } from '../../shared/addons.js';
import type { Accepted } from './accepted.js';
import type { Journey } from './journey.js';
import { replay } from './replay/index.js';
import type { Observation } from './replay/observation.js';
import type { Subject, Version } from './subject.js';
import type { Conditions, Replays } from './trial.js';

/** Always the same, so that whatever was accepted has been seen on it. */
const OTHER_DAY = Date.UTC(2037, 2, 14, 3, 47, 29);

const OUR_GLOBALS = ['hooks', 'globUtils', ...ADDONS.flatMap(({ globals }) => globals)];
const NEEDS_US = new RegExp(`^(${OUR_GLOBALS.join('|')}) is not defined$`);

export interface Stage {
  readonly browser: Browser;
  readonly subject: Subject;
  readonly limit: LimitFunction;
  readonly isUpdate: boolean;
}

export function replaysOf(
  journey: Journey,
  accepted: Accepted | undefined,
  { browser, subject, limit, isUpdate }: Stage,
): Replays {
  // A real server would get the same ids at every run.
  const seed = subject.isFolder ? 1 : randomInt(2 ** 32);
  const made = new Map<string, Promise<Observation>>();

  async function make(version: Version, conditions: Conditions, slowSteps: number[]): Promise<Observation> {
    const served = await subject.serve(version);
    const isOnlyChance = !subject.isFolder || !accepted;
    const isLastWord = conditions === 'slow' || (conditions === 'first' && isOnlyChance);
    const isBuilt = version === 'built';
    return replay(browser, journey, served.start, {
      seed,
      isMirrored: conditions.startsWith('other'),
      clockShiftMs: conditions === 'other-day' ? OTHER_DAY - Date.now() : 0,
      isMuted: !isBuilt,
      isPatient: isUpdate || isLastWord,
      isRealServer: !subject.isFolder,
      slowSteps,
      expected: isBuilt && isLastWord ? (accepted?.messages ?? []) : [],
      takesScreenshots: isBuilt && isLastWord && !isUpdate,
    }).finally(served.close);
  }

  function once(version: Version, conditions: Conditions, slowSteps: number[] = []): Promise<Observation> {
    const key = `${version} ${conditions}`;
    if (!made.has(key)) made.set(key, limit(make, version, conditions, slowSteps));
    return made.get(key) as Promise<Observation>;
  }

  async function withoutUs(conditions: Conditions, slowSteps?: number[]): Promise<Observation> {
    const { site } = await once('original', 'first');
    const needsUs = site.some(({ topic, value }) => topic === 'error' && NEEDS_US.test(String(value)));
    return once(needsUs ? 'muted' : 'original', conditions, slowSteps);
  }

  return {
    withUs: (conditions, slowSteps) => once('built', conditions, slowSteps),
    withoutUs: subject.isFolder ? withoutUs : undefined,
  };
}
