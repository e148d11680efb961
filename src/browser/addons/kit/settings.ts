// Reads the site's settings, and reports those that are not what they must be.
import { reportUnknownKeys } from '../../core/report.js';
import type { Core } from '../../core/seam.js';
import { type Dictionary, isObject } from '../../core/values.js';
import type { AdapterSettings } from '../vendor-kit/types.js';
import { ORDER } from './order.js';
import { reportOnce } from './say-once.js';
import type { Addon } from './types.js';

export type Rule = [needs: string, isMet: (value: unknown) => boolean];
export type Rules = Record<string, Rule>;

export const A_BOOLEAN: Rule = ['true or false', (value) => typeof value === 'boolean'];
export const A_LIST: Rule = ['a list of names', (value) => [value].flat().every((each) => typeof each === 'string')];
export const AN_OBJECT: Rule = ['an object', isObject];

/** `Own` has the caller's own group. */
export const settingsOf = <Own = unknown>(core: Core): AdapterSettings & Own =>
  core.state.settings as AdapterSettings & Own;

function reportWrongValues(prefix: string, given: Dictionary, rules: Rules): void {
  for (const [key, [needs, isMet]] of Object.entries(rules)) {
    if (key in given && !isMet(given[key])) reportOnce(`The setting ${prefix}${key} must be ${needs}, not`, given[key]);
  }
}

function checkAtEachChange(core: Core, check: () => void): void {
  core.extend({ order: ORDER.settings, onChange: check });
  check();
}

export function checkGroup(core: Core, name: string, rules: Rules): void {
  checkAtEachChange(core, () => {
    const group = core.state.settings[name];
    reportWrongValues('', core.state.settings, { [name]: AN_OBJECT });
    if (!isObject(group)) return;
    reportUnknownKeys(`The setting ${name}`, group, Object.keys(rules), reportOnce);
    reportWrongValues(`${name}.`, group, rules);
  });
}

const SHARED_RULES: Rules = {
  phases: A_BOOLEAN,
  debug: A_BOOLEAN,
  consent: [`true, false or 'pending'`, (value) => typeof value === 'boolean' || value === 'pending'],
  redact: A_LIST,
  neverRedact: A_LIST,
};

export const checkSharedSettings: Addon<undefined, 'settings'> = {
  name: 'settings',
  create(core) {
    checkAtEachChange(core, () => reportWrongValues('', core.state.settings, SHARED_RULES));
    return { api: undefined, service: undefined };
  },
};
