// Reads sitehooks.config.json, and checks it against the schema that we ship.
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { nearestOf } from '../rewrite/nearest.js';
import { readAsset } from './assets.js';
import { UserError } from './errors.js';
import { readJsonFile } from './json-file.js';
import { isAddress, normaliseBase } from './paths.js';
import type { Options } from './seam.js';
import { addonsIn } from './settings.js';

export const CONFIG_FILE = 'sitehooks.config.json';

export interface Config extends Options {
  readonly site?: string;
  readonly out?: string;
}

const TYPES: Record<string, [words: string, fits: (value: unknown) => boolean]> = {
  string: ['some text in quotes', (value) => typeof value === 'string' && value !== ''],
  boolean: ['true or false', (value) => typeof value === 'boolean'],
  array: [
    'a list of texts',
    (value) => Array.isArray(value) && value.every((each) => typeof each === 'string' && each),
  ],
};

function parseConfig(path: string): Record<string, unknown> {
  const value = readJsonFile(path, 'Mend that line.');
  if (value !== undefined && (typeof value !== 'object' || !value || Array.isArray(value)))
    throw new UserError(`${path} must hold one object, such as { "site": "public" }.`);
  return { ...value };
}

function faultIn(key: string, value: unknown, schema: Record<string, { type: string | string[] }>): string | undefined {
  const keys = Object.keys(schema).filter((each) => each !== '$schema');
  if (!Object.hasOwn(schema, key)) {
    const nearest = nearestOf(key, keys);
    return `has an unknown key "${key}". ${nearest ? `Did you mean "${nearest}"?` : `Use one of: ${keys.join(', ')}.`}`;
  }
  const types = [schema[key]?.type ?? []].flat().flatMap((type) => (TYPES[type] ? [TYPES[type]] : []));
  if (!types.some(([, fits]) => fits(value)))
    return `has ${JSON.stringify(value)} for "${key}". Give it ${types.map(([words]) => words).join(' or ')}.`;
}

/** Gives no settings where the folder has no such file. Paths in the result start at the working directory. */
export function readConfig(folder = '.'): Config {
  const path = join(folder, CONFIG_FILE);
  if (!existsSync(path)) return {};
  const { $schema: _, ...given } = parseConfig(path);
  const { properties } = JSON.parse(readAsset('schema.json'));
  const faults = Object.entries(given).flatMap(([key, value]) => faultIn(key, value, properties) ?? []);
  if (faults.length) throw new UserError(faults.map((fault) => `${path} ${fault}`).join('\n'));

  function resolved(key: string, value: unknown): unknown {
    const text = String(value);
    if (key === 'site' && isAddress(text)) return text;
    if (key === 'site' || key === 'out' || key === 'hooks') return isAbsolute(text) ? text : join(dirname(path), text);
    if (key === 'base') return normaliseBase(text, `"base" in ${path}`);
    if (key === 'addons') return addonsIn(value, `"addons" in ${path}`);
    return key === 'expose' || key === 'ignore' ? [value].flat() : value;
  }
  return Object.fromEntries(Object.entries(given).map(([key, value]) => [key, resolved(key, value)]));
}
