// The files that come with this package.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { versionOf } from '../rewrite/html/digest.js';
import { ADDON_CHOICES } from './settings.js';

/** By its path in the package. The built command is one folder down, in dist. */
export const readAsset = (path: string): string => readFileSync(new URL(`../${path}`, import.meta.url), 'utf8');

export const BOOTSTRAP_PATH = fileURLToPath(new URL('../dist/bootstrap.js', import.meta.url));

/** The text of our inline script, wherever it is put. */
export const inlineBootstrap = (): string => readAsset('dist/bootstrap.js') + readAsset('dist/loader.js');

/** One version for all of the add-ons, since addons.js fetches the inspector with its own. */
export const addonsVersion = (): string => versionOf(readAsset('dist/addons.js') + readAsset('dist/inspector.js'));

/** The folder of a site that holds our files. */
export const OWN_FOLDER = 'sitehooks';

const OWN_SCRIPT = new RegExp(`(^|/)${OWN_FOLDER}/(${[...ADDON_CHOICES, 'inspector', 'bootstrap'].join('|')})\\.js$`);

export const isOwnScript = (path: string): boolean => OWN_SCRIPT.test(path);
