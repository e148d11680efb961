// The files that come with this package.
import { readFileSync } from 'node:fs';

/** By its path in the package. The built command is one folder down, in dist. */
export const readAsset = (path: string): string => readFileSync(new URL(`../${path}`, import.meta.url), 'utf8');

/** The text of our inline script, wherever it is put. */
export const inlineBootstrap = (): string => readAsset('dist/bootstrap.js') + readAsset('dist/loader.js');

export const ADDONS = ['addons', 'gtm', 'newrelic', 'toolbox', 'plugins'];

/** The folder of a site that holds our files. */
export const OWN_FOLDER = 'sitehooks';

const OWN_SCRIPT = new RegExp(`(^|/)${OWN_FOLDER}/(${[...ADDONS, 'inspector', 'bootstrap'].join('|')})\\.js$`);

export const isOwnScript = (path: string): boolean => OWN_SCRIPT.test(path);
