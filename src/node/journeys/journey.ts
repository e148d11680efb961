// Reads journeys, and refuses those that cannot be replayed.
import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { globSync } from 'tinyglobby';
import type { Step } from '../../shared/journey.js';
import {
  ACCEPTED_ENDING,
  acceptedFileOf,
  faultInJourney,
  faultInStep,
  isRecord,
  JOURNEYS_FOLDER,
  opensPage,
} from '../../shared/journey-files.js';
import { DEFAULT_LEGACY_ENCODING, decodeScript } from '../engine/encoding.js';
import { onFile, UserError } from '../engine/errors.js';
import { readJsonFile } from '../engine/json-file.js';
import { requireFolder, toPosix } from '../engine/paths.js';

const MAX_STEPS = 1000;
const HOW_TO_RECORD = "Export it as JSON from Chrome DevTools' Recorder, or move it out of that folder.";

export interface Journey {
  /** The visit to the start page has none. */
  readonly file?: string;
  readonly title: string;
  readonly timeout?: number | undefined;
  readonly steps: Step[];
}

const wrongAddress = (step: Step): string | undefined =>
  opensPage(step) && !URL.canParse(step.url, 'http://site') ? 'has an address that is not valid. Mend it.' : undefined;

const unsetVariable = (step: Step): string | undefined =>
  step.type === 'change' && step.valueFromEnv && process.env[step.valueFromEnv] === undefined
    ? `types the environment variable ${step.valueFromEnv}, which is not set. Set it, then run the command again.`
    : undefined;

/** `given` is what `--journeys` says. Gives nothing for a project that has no such folder. */
export function journeysFolderOf(site: string, given: string | undefined): string | undefined {
  if (given !== undefined) requireFolder(given, 'journeys');
  return given ?? [JOURNEYS_FOLDER, join(site, JOURNEYS_FOLDER)].find((each) => existsSync(each));
}

export function readJourney(file: string): Journey {
  const given = readJsonFile(file, HOW_TO_RECORD);
  if (!isRecord(given) || !Array.isArray(given.steps))
    throw new UserError(`${file} is not a journey: it has no list of "steps". ${HOW_TO_RECORD}`);
  const fault = faultInJourney(given);
  if (fault) throw new UserError(`${file} ${fault}`);
  const { title, timeout, steps } = given as unknown as Journey;
  if (steps.length > MAX_STEPS) throw new UserError(`${file} has more than ${MAX_STEPS} steps. Split it.`);
  for (const [index, step] of steps.entries()) {
    const fault = faultInStep(step) ?? wrongAddress(step) ?? unsetVariable(step);
    if (fault) throw new UserError(`${file}: step ${index + 1} ${fault}`);
  }
  if (!steps.some(opensPage))
    throw new UserError(`${file} opens no page. Make { "type": "navigate", "url": "/" } its first step.`);
  return { file, title: title || basename(file), timeout, steps };
}

/** Nothing in such a file says which encoding it has, so the guess is told. */
function aboutEncoding(file: string): string[] {
  const { encoding } = decodeScript(onFile('read', file, () => readFileSync(file)));
  return encoding === DEFAULT_LEGACY_ENCODING
    ? [`${file} is not UTF-8, so it was read as ${encoding}. Save it as UTF-8.`]
    : [];
}

/** Reports every file that cannot be used, and not only the first. */
export function readJourneys(folder: string): { journeys: Journey[]; warnings: string[] } {
  const names = globSync('**/*.json', { cwd: folder, caseSensitiveMatch: false }).sort();
  const all = names.map((name) => toPosix(join(folder, name)));
  const files = all.filter((file) => !file.toLowerCase().endsWith(ACCEPTED_ENDING));
  const faults: string[] = [];
  const journeys = files.flatMap((file) => {
    try {
      return readJourney(file);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      faults.push(error.message);
      return [];
    }
  });
  if (faults.length) throw new UserError(faults.join('\n'));
  const used = new Set([...files, ...files.map(acceptedFileOf)]);
  const orphans = all.filter((file) => !used.has(file));
  const aboutOrphans = orphans.map((file) => `${file} has no journey. Delete it, or put its journey back.`);
  return { journeys, warnings: [...all.flatMap(aboutEncoding), ...aboutOrphans] };
}

/** Never says what was typed, since that may be a password. The step after the last is leaving the site. */
export function describeStep({ steps }: Journey, number: number): string {
  const step = steps[number - 1];
  if (!step) return 'wait, then leave';
  if (step.type === 'navigate') return `navigate ${step.url.replace(/^https?:\/\/[^/?#]+\/?/i, '/')}`;
  if ('key' in step) return `${step.type} ${step.key.length > 1 ? step.key : ''}`.trim();
  return 'selectors' in step && step.selectors ? `${step.type} ${[step.selectors[0]].flat().join(' ')}` : step.type;
}
