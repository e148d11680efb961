// The checkout has several package.json files, so that each command installs only what it needs.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';

export const STACKS_FOLDER = 'e2e/stacks';
export const VITE_FRAMEWORKS_FOLDER = `${STACKS_FOLDER}/vite-frameworks`;
export const WEBPACK_FRAMEWORKS_FOLDER = `${STACKS_FOLDER}/webpack-frameworks`;

/** Where two declare a package, the first counts. */
export const PACKAGE_FOLDERS = [
  '.',
  'e2e',
  'scripts/quick',
  STACKS_FOLDER,
  VITE_FRAMEWORKS_FOLDER,
  WEBPACK_FRAMEWORKS_FOLDER,
];

/** The folder whose package.json declares it. What happens to be installed does not count. */
export function declaringFolder(name: string): string {
  const found = PACKAGE_FOLDERS.find((folder) => {
    const { dependencies, devDependencies } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    return name in { ...dependencies, ...devDependencies };
  });
  if (!found) throw new Error(`No package.json declares ${name}. CONTRIBUTING.md says which one it belongs in.`);
  return found;
}

export const packageFolder = (name: string): string => resolve(declaringFolder(name), 'node_modules', name);
