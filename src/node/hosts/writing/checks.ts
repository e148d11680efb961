// Finds what would stop a write, before anything is written.
import { accessSync, constants, existsSync, lstatSync, statSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { causeOf, onFile, UserError } from '../../engine/errors.js';
import { isWithin, realPathOf } from '../../engine/paths.js';

/** What it gives takes a path in the folder, and gives its place on disk. `folder` is `root` as the user wrote it. */
export function checkerFor(root: string, folder: string): (path: string) => string {
  const checked = new Set<string>();
  const named = (path: string): string => join(folder, relative(root, path));

  /** A folder that is not there yet will be made in the nearest one that is. */
  function requireWritable(parent: string): void {
    let nearest = parent;
    while (!existsSync(nearest)) nearest = dirname(nearest);
    if (!statSync(nearest).isDirectory())
      throw new UserError(`Cannot write in ${named(nearest)}: a file is in the way. Move it away.`);
    try {
      accessSync(nearest, constants.W_OK | constants.X_OK);
    } catch (error) {
      throw new UserError(
        `Cannot write in the folder ${named(nearest)}: ${causeOf(error)}. Make it writable, then run the command again. Nothing was written.`,
      );
    }
  }

  return (path) => {
    const destination = join(root, path);
    const parent = dirname(destination);
    if (!checked.has(parent)) {
      if (!isWithin(root, realPathOf(parent)))
        throw new UserError(
          `Cannot write ${named(destination)}: a link leads outside ${folder}. Replace the link with a real folder.`,
        );
      requireWritable(parent);
      checked.add(parent);
    }
    const present = onFile('write', named(destination), () => lstatSync(destination, { throwIfNoEntry: false }));
    if (present?.isDirectory())
      throw new UserError(`Cannot write ${named(destination)}: it is a folder. Move it away.`);
    return destination;
  };
}
