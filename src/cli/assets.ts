// The files that come with this package.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** This module runs from src/cli in tests, and from dist once built. */
function findPackageRoot(folder: string): string {
  return existsSync(join(folder, 'package.json')) ? folder : findPackageRoot(dirname(folder));
}

const ROOT = findPackageRoot(dirname(fileURLToPath(import.meta.url)));

export const assetPath = (path: string): string => join(ROOT, path);
export const readAsset = (path: string): string => readFileSync(assetPath(path), 'utf8');

/** The text of our inline script, wherever it is put. */
export const inlineBootstrap = (): string => readAsset('dist/bootstrap.js') + readAsset('dist/loader.js');

export const ADDONS = ['addons', 'gtm', 'newrelic', 'toolbox', 'plugins'];

/** The folder of a site that holds our files. */
export const OWN_FOLDER = 'sitehooks';

export const isOwnScript = (path: string): boolean =>
  new RegExp(`(^|/)${OWN_FOLDER}/(${[...ADDONS, 'inspector', 'bootstrap'].join('|')})\\.js$`).test(path);
