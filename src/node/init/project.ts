// Where the config file and the hook files go, when `init` is given a folder.
import { existsSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { OWN_FOLDER } from '../engine/assets.js';
import { CONFIG_FILE, readConfig } from '../engine/config.js';
import { isWithin, pathFrom, realPathOf } from '../engine/paths.js';
import { hooksFolderOf, PUBLIC_FOLDERS } from '../hosts/hooks-folder.js';

const PROJECT_FILES = [CONFIG_FILE, 'package.json', 'composer.json', 'Gemfile', 'manage.py', 'pyproject.toml', '.git'];

const isProject = (folder: string): boolean => PROJECT_FILES.some((name) => existsSync(join(folder, name)));

/** Whether it is the folder that the project here publishes, as in `init public`, and no project of its own. */
export function isPublicFolder(folder: string): boolean {
  const here = realPathOf('.');
  if (folder === here || !isWithin(here, folder) || isProject(folder)) return false;
  const hasIndex = readdirSync(folder).some((name) => /^index\./i.test(name));
  return PUBLIC_FOLDERS.includes(basename(folder)) || (isProject(here) && hasIndex);
}

/** The hooks folder that the other commands would use, from `root`. It may be outside that. */
export function presentHooksFolder(root: string, site?: string): string {
  const folder = readConfig(root).hooks ?? hooksFolderOf({ root, site }).folder;
  // That one has only a build's copies.
  return basename(folder) === OWN_FOLDER ? 'hooks' : pathFrom(root, folder) || '.';
}
