// What a journey's file must hold, and where it goes. Save hook writes these files, and `sitehooks test` reads them.
import type { Step } from './journey.js';

export const JOURNEYS_FOLDER = 'journeys';
export const ACCEPTED_ENDING = '.accepted.json';

export const acceptedFileOf = (journeyFile: string): string => journeyFile.replace(/\.json$/i, ACCEPTED_ENDING);

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

type Rule = [needs: string, isMet: (value: unknown) => boolean];

const isText = (value: unknown): boolean => typeof value === 'string';
const listOf = (value: unknown, isMet: Rule[1]): boolean => Array.isArray(value) && value.every(isMet);
const filledListOf = (value: unknown, isMet: Rule[1]): boolean => listOf(value, isMet) && String(value) !== '';
const optional = ([needs, isMet]: Rule): Rule => [needs, (value) => value === undefined || isMet(value)];
const oneOf = (...words: string[]): Rule => [words.join(' or '), (value) => words.includes(value as string)];

const TEXT: Rule = ['some text', isText];
const NUMBER: Rule = ['a number', Number.isFinite];
const BOOLEAN: Rule = ['true or false', (value) => typeof value === 'boolean'];
const POSITIVE: Rule = ['a number above 0', (value) => Number.isFinite(value) && Number(value) > 0];
const OBJECT: Rule = ['an object', isRecord];
const TIMEOUT: Rule = ['a number from 1 to 600000', (value) => POSITIVE[1](value) && Number(value) <= 600_000];
const SELECTORS: Rule = [
  'a list of selectors',
  (value) => filledListOf(value, (each) => isText(each) || filledListOf(each, isText)),
];
const ADDRESS: Rule = [
  'an address that starts with http or /',
  (value) => /^(https?:\/\/[^\s/]|\/|about:|chrome:|edge:)/i.test(String(value)),
];

const FOR_ANY_STEP = {
  target: optional(TEXT),
  timeout: optional(TIMEOUT),
  frame: optional(['a list of numbers', (value) => listOf(value, Number.isInteger)]),
  assertedEvents: optional([
    'a list of events of the type navigation',
    (value) => listOf(value, (each) => isRecord(each) && each.type === 'navigation'),
  ]),
};
const FOR_CLICK = {
  selectors: SELECTORS,
  offsetX: optional(NUMBER),
  offsetY: optional(NUMBER),
  duration: optional(NUMBER),
  button: optional(oneOf('primary', 'auxiliary', 'secondary')),
};

const RULES: Record<Step['type'], Record<string, Rule>> = {
  navigate: { url: ADDRESS },
  click: FOR_CLICK,
  doubleClick: FOR_CLICK,
  hover: FOR_CLICK,
  change: { selectors: SELECTORS, value: TEXT, valueFromEnv: optional(TEXT) },
  keyDown: { key: TEXT },
  keyUp: { key: TEXT },
  scroll: { selectors: optional(SELECTORS), x: optional(NUMBER), y: optional(NUMBER) },
  setViewport: {
    width: POSITIVE,
    height: POSITIVE,
    deviceScaleFactor: optional(NUMBER),
    isMobile: optional(BOOLEAN),
    hasTouch: optional(BOOLEAN),
  },
  waitForElement: {
    selectors: SELECTORS,
    operator: optional(oneOf('>=', '==', '<=')),
    count: optional(NUMBER),
    visible: optional(BOOLEAN),
    properties: optional(OBJECT),
    attributes: optional(OBJECT),
  },
  waitForExpression: { expression: TEXT },
  emulateNetworkConditions: { download: NUMBER, upload: NUMBER, latency: NUMBER },
  close: {},
};

function faultIn(given: Record<string, unknown>, rules: Record<string, Rule>): string | undefined {
  for (const [key, [needs, isMet]] of Object.entries(rules))
    if (!isMet(given[key])) return `needs ${needs} for "${key}". Mend it, or record the journey again.`;
}

export function faultInStep(step: unknown): string | undefined {
  if (!isRecord(step)) return 'is not an object. Mend it, or record the journey again.';
  if (!isText(step.type) || !Object.keys(RULES).includes(`${step.type}`))
    return `has the type ${JSON.stringify(step.type)}, which cannot be replayed. Use one of: ${Object.keys(RULES).join(', ')}.`;
  return faultIn(step, { ...FOR_ANY_STEP, ...RULES[step.type as Step['type']] });
}

export const faultInJourney = (journey: Record<string, unknown>): string | undefined =>
  faultIn(journey, { title: optional(TEXT), timeout: optional(TIMEOUT) });

/** The Recorder may start on a new tab. */
export const opensPage = (step: Step): step is Step & { type: 'navigate' } =>
  step.type === 'navigate' && /^(https?:|\/)/i.test(step.url);
