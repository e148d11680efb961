// Makes one set of settings from what a user has said in several places.
import { ADDONS } from '../../shared/addons.js';
import { UserError } from './errors.js';
import type { Options, Settings } from './seam.js';

/** The file that has every add-on. */
export const ALL_ADDONS = 'addons';
/** Stands for the add-ons that the site's code uses. */
export const AUTO = 'auto';

export const ADDON_CHOICES = [ALL_ADDONS, ...ADDONS.map(({ name }) => name), AUTO];

const DEFAULTS: Settings = { expose: [], ignore: [], addons: [ALL_ADDONS], defer: false, strict: false };

/** Takes a list, or names with commas between. `source` is what a message calls the place that gave them. */
export function addonsIn(given: unknown, source: string): string[] {
  const text = String(given);
  const names = text === 'none' || text === '' ? [] : text.split(',').map((name) => name.trim());
  const unknown = names.find((name) => !ADDON_CHOICES.includes(name));
  if (unknown !== undefined)
    throw new UserError(`${source} has "${unknown}". Choose from ${ADDON_CHOICES.join(', ')}, or none.`);
  return [...new Set(names)];
}

/** For each setting, the first place that gives it wins. */
export function resolveSettings(...places: Options[]): Settings {
  const given = places.toReversed().flatMap((place) => Object.entries(place));
  return { ...DEFAULTS, ...Object.fromEntries(given.filter(([, value]) => value !== undefined)) };
}
