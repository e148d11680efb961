// The files that come with this package.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { versionOf } from '../rewrite/html/digest.js';
import { ADDON_CHOICES } from './settings.js';

/** By its path in the package. The built command is one folder down, in dist. */
export const readAsset = (path: string): string => readFileSync(new URL(`../${path}`, import.meta.url), 'utf8');

export const BOOTSTRAP_PATH = fileURLToPath(new URL('../dist/bootstrap.js', import.meta.url));

export const INSPECTOR_PATH = fileURLToPath(new URL('../dist/inspector.js', import.meta.url));

/** The text of our inline script, wherever it is put. */
export const inlineBootstrap = (): string => readAsset('dist/bootstrap.js') + readAsset('dist/loader.js');

/** One version for all that `init` copies, since addons.js fetches the inspector with its own. */
export const addonsVersion = (): string =>
  versionOf(['addons', 'inspector', CATCH_UP].map((name) => readAsset(`dist/${name}.js`)).join(''));

/** The folder of a site that holds our files. */
export const OWN_FOLDER = 'sitehooks';

/** The script that keeps calls for post-hooks.js until it has run. */
export const CATCH_UP = 'catch-up';

const OWN_SCRIPT = new RegExp(
  `(^|/)${OWN_FOLDER}/(${[...ADDON_CHOICES, 'inspector', 'bootstrap', CATCH_UP].join('|')})\\.js$`,
);

export const isOwnScript = (path: string): boolean => OWN_SCRIPT.test(path);
