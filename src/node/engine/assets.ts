// The files that come with this package.
import { readFileSync } from 'node:fs';
import { versionOf } from '../rewrite/html/digest.js';
import { UserError } from './errors.js';

/** By its path in the package. The built command is one folder down, in dist. */
export const readAsset = (path: string): string => readFileSync(new URL(`../${path}`, import.meta.url), 'utf8');

/** The text of our inline script, wherever it is put. */
export const inlineBootstrap = (): string => readAsset('dist/bootstrap.js') + readAsset('dist/loader.js');

export const ADDONS = ['addons', 'gtm', 'newrelic', 'toolbox', 'plugins'];

/** One version for all of the add-ons, since addons.js fetches the inspector with its own. */
export const addonsVersion = (): string => versionOf(readAsset('dist/addons.js') + readAsset('dist/inspector.js'));

/** `source` is what a message calls the place that gave the list. */
export function addonsIn(list: string, source: string): string[] {
  const names = list === 'none' ? [] : list.split(',');
  const unknown = names.find((name) => !ADDONS.includes(name));
  if (unknown !== undefined)
    throw new UserError(`${source} has "${unknown}". Choose from ${ADDONS.join(', ')}, or none.`);
  return names;
}

/** The folder of a site that holds our files. */
export const OWN_FOLDER = 'sitehooks';

const OWN_SCRIPT = new RegExp(`(^|/)${OWN_FOLDER}/(${[...ADDONS, 'inspector', 'bootstrap'].join('|')})\\.js$`);

export const isOwnScript = (path: string): boolean => OWN_SCRIPT.test(path);
