// The file that holds a journey's accepted results. People review it, so it has no dates, ports or line numbers.
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { isRecord } from '../../shared/journey-files.js';
import type { Json } from '../../shared/probe.js';
import { onFile, UserError } from '../engine/errors.js';
import { readJsonFile } from '../engine/json-file.js';
import { groupBy } from '../rewrite/match/group-by.js';
import { type RunCount, type RunCounts, setCount } from './compare/hooks.js';
import { describeStep, type Journey } from './journey.js';
import type { Entry } from './replay/observation.js';

/** Raise it when an older release would misread the file. */
const FORMAT = 1;
const MAX_COUNT = 100_000;
const REMEDY = 'Restore it, or delete it and run sitehooks test --update.';

export interface Accepted {
  readonly runs: RunCounts;
  readonly messages: Entry[];
  /** How the site with us differs from the site without us. */
  readonly changes: Entry[];
  /** What each step with results was, when they were accepted. */
  readonly actions?: Map<number, string>;
}

export const NOTHING_ACCEPTED: Accepted = { runs: new Map(), messages: [], changes: [] };

interface Stored {
  /** 1 if it is left out. `any` may be none. */
  count?: number | 'any';
  /** The last step at which the same is seen. */
  until?: number;
  [key: string]: Json | undefined;
}

interface StoredStep {
  step: number;
  action?: string;
  hooks?: Record<string, RunCount>;
  messages?: Stored[];
  site?: Stored[];
}

const isWhole = (value: unknown): boolean => Number.isInteger(value) && Number(value) > 0;
const isSmall = (value: unknown): boolean => isWhole(value) && Number(value) <= MAX_COUNT;

function isStoredList(list: unknown, topicKey: string): boolean {
  const isStored = (each: unknown): boolean =>
    isRecord(each) &&
    typeof each[topicKey] === 'string' &&
    (each.count === 'any' || isSmall(each.count ?? 1)) &&
    isSmall(each.until ?? 1);
  return Array.isArray(list) && list.every(isStored);
}

function isStoredStep(given: unknown): given is StoredStep {
  if (!isRecord(given)) return false;
  const { step, action: _, hooks = {}, messages = [], site = [], ...unknown } = given;
  const isCount = (count: unknown): boolean => isWhole(count) || count === 'varies' || count === 'sometimes';
  const areHooks = isRecord(hooks) && Object.values(hooks).every(isCount);
  return (
    isSmall(step) &&
    areHooks &&
    isStoredList(messages, 'to') &&
    isStoredList(site, 'what') &&
    !Object.keys(unknown).length
  );
}

function entriesOf(first: number, { count = 1, until = first, from, ...rest }: Stored, topicKey: string): Entry[] {
  const { [topicKey]: topic, ...value } = rest;
  const entry = { topic: topic as string, value: value as Json, from: from as string, isOptional: count === 'any' };
  const steps = Array.from({ length: until - first + 1 }, (_, offset) => first + offset);
  return steps.flatMap((step) => Array.from({ length: count === 'any' ? 1 : count }, () => ({ ...entry, step })));
}

/** Gives nothing where there is no such file. */
export function readAccepted(file: string): Accepted | undefined {
  if (!existsSync(file)) return;
  const given = readJsonFile(file, REMEDY);
  if (isRecord(given) && isWhole(given.format) && Number(given.format) > FORMAT)
    throw new UserError(
      `${file} has format ${given.format}, and this sitehooks reads up to ${FORMAT}. Upgrade sitehooks.`,
    );
  if (!isRecord(given) || given.format !== FORMAT || !Array.isArray(given.steps))
    throw new UserError(
      `${file} holds no accepted results: it needs "format": ${FORMAT} and a list of "steps". ${REMEDY}`,
    );
  const damaged = given.steps.findIndex((step) => !isStoredStep(step));
  if (damaged >= 0) throw new UserError(`${file} is damaged at item ${damaged + 1} of its "steps". ${REMEDY}`);

  const steps = given.steps as StoredStep[];
  const runs: RunCounts = new Map();
  for (const { step, hooks = {} } of steps)
    for (const [label, count] of Object.entries(hooks)) setCount(runs, label, step, count);
  return {
    runs,
    messages: steps.flatMap(({ step, messages = [] }) => messages.flatMap((each) => entriesOf(step, each, 'to'))),
    changes: steps.flatMap(({ step, site = [] }) => site.flatMap((each) => entriesOf(step, each, 'what'))),
    actions: new Map(steps.map(({ step, action = '' }) => [step, action])),
  };
}

function store(entries: Entry[], topicKey: string): Stored[] {
  const same = groupBy(entries, ({ topic, value, isOptional }) => [JSON.stringify([topic, value, !!isOptional])]);
  return Array.from(same.values(), (all) => {
    const { topic, value, from, isOptional } = all[0] as Entry;
    const count = isOptional ? 'any' : all.length;
    return { [topicKey]: topic, ...(value as object), ...(from && { from }), ...(count !== 1 && { count }) };
  });
}

export function textOfAccepted(journey: Journey, { runs, messages, changes }: Accepted): string {
  /** A change that stays on the page is written once, at its first step. */
  let lasting = new Map<string, Stored>();
  const steps = [...journey.steps, undefined].flatMap((_, index) => {
    const step = index + 1;
    const inStep = (entries: Entry[]): Entry[] => entries.filter((entry) => entry.step === step);
    const earlier = lasting;
    lasting = new Map();
    const site = store(inStep(changes), 'what').filter((change) => {
      const first = earlier.get(JSON.stringify(change));
      lasting.set(JSON.stringify(change), first ?? change);
      if (first) first.until = step;
      return !first;
    });
    const hooks = [...runs].flatMap(([label, counts]) => (counts.has(step) ? [[label, counts.get(step)]] : [])).sort();
    const sent = store(inStep(messages), 'to');
    const results = {
      ...(hooks.length && { hooks: Object.fromEntries(hooks) }),
      ...(sent.length && { messages: sent }),
      ...(site.length && { site }),
    };
    return Object.keys(results).length ? { step, action: describeStep(journey, step), ...results } : [];
  });
  return `${JSON.stringify({ format: FORMAT, journey: journey.title, steps }, null, 2)}\n`;
}

/** Says whether the file changed. */
export function writeAccepted(file: string, text: string): boolean {
  return onFile('write', file, () => {
    if (existsSync(file) && readFileSync(file, 'utf8').replaceAll('\r\n', '\n') === text) return false;
    writeFileSync(`${file}.new`, text);
    renameSync(`${file}.new`, file);
    return true;
  });
}
