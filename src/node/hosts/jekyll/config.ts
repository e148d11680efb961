// Finds a Jekyll site's config, and reads it as leniently as Jekyll does.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parse as parseToml } from 'smol-toml';
import { parseAllDocuments } from 'yaml';
import { pathFrom } from '../../engine/paths.js';
import { readText } from '../../engine/text-file.js';

/** In the order in which Jekyll looks. */
const FILE_NAMES = ['_config.yml', '_config.yaml', '_config.toml'];

type Values = Record<string, unknown>;

export interface JekyllConfig {
  /** The folder that it is in. */
  readonly root: string;
  readonly label: string;
  readonly values: Values;
  readonly warnings: string[];
}

const TOP_LEVEL_KEY = /^(?=["']?[\w-]+["']?\s*:(?:\s|$))/m;

/** Jekyll reads only the first document, and as YAML 1.1, in which `yes` is true. */
function parseYaml(text: string): Values | undefined {
  const [first] = parseAllDocuments(text, { version: '1.1', strict: false, uniqueKeys: false, logLevel: 'silent' });
  try {
    return first?.errors.length ? undefined : { ...first?.toJS({ maxAliasCount: 10_000 }) };
  } catch {
    return undefined; // An alias has no anchor.
  }
}

/** Ruby lets a list in brackets, or a text in quotes, go on at the start of a line. */
const indented = (entry: string): string => entry.replace(/\n(?!---|\.\.\.|$)/g, '\n  ');

/** Gives what could be read, and the first line of each entry that could not. */
function readYaml(text: string): [Values, string[]] {
  const entries = text.split(TOP_LEVEL_KEY).map(indented);
  const whole = parseYaml(text) ?? parseYaml(entries.join(''));
  if (whole) return [whole, []];
  const parsed = entries.map(parseYaml);
  const unread = entries.filter((_, index) => !parsed[index]).map((entry) => entry.split('\n')[0] as string);
  return [Object.assign({}, ...parsed), unread];
}

function readToml(text: string): [Values, string[]] {
  try {
    return [parseToml(text), []];
  } catch (error) {
    return [{}, [`line ${(error as { line?: number }).line}`]];
  }
}

export function readJekyllConfig(root: string): JekyllConfig | undefined {
  const path = FILE_NAMES.map((name) => join(root, name)).find(existsSync);
  if (!path) return;
  const label = pathFrom('.', path);
  const text = readText(path, label).replace(/\r\n?/g, '\n');
  const [values, unread] = path.endsWith('.toml') ? readToml(text) : readYaml(text);
  const warnings = unread.map(
    (place) => `${label} could not be read at "${place}", so the defaults are used in its place. Check its syntax.`,
  );
  return { root, label, values, warnings };
}

/** GitHub Pages takes a site from `docs/` as well. */
export const findJekyllConfig = (folder: string): JekyllConfig | undefined =>
  readJekyllConfig(folder) ?? readJekyllConfig(join(folder, 'docs'));
