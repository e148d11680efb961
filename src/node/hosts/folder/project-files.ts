// Files that are for the site's owner and our commands, and never for a visitor. A journey holds what was typed.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join, posix } from 'node:path';
import { ACCEPTED_ENDING, JOURNEYS_FOLDER } from '../../../shared/journey-files.js';
import { CONFIG_FILE } from '../../engine/config.js';
import { EDITOR_FOLDER } from '../../engine/editor-files.js';
import { decodeScript } from '../../engine/encoding.js';
import { onFile } from '../../engine/errors.js';
import { isWithin, realPathOf } from '../../engine/paths.js';
import type { SiteFile } from '../../engine/seam.js';
import type { DiskFile } from '../disk.js';

/** A site may have a section of that name, with data of its own. */
function isJourney({ path, read }: SiteFile): boolean {
  if (!path.split('/').includes(JOURNEYS_FOLDER) || !/\.json$/i.test(path)) return false;
  return path.endsWith(ACCEPTED_ENDING) || /"steps"\s*:.*"type"\s*:\s*"navigate"/s.test(decodeScript(read()).text);
}

const isEditorFile = (path: string): boolean => path.split('/').includes(EDITOR_FOLDER);

export const isProjectFile = (file: SiteFile): boolean =>
  posix.basename(file.path) === CONFIG_FILE || isEditorFile(file.path) || isJourney(file);

/**
 * Takes out of a site those that a generator has copied into it, as Jekyll does. `sources` are the folders that it may
 * have copied from. A file is removed only if one of them has the same bytes. Gives the paths that should not stay.
 */
export function removeCopies(root: string, files: DiskFile[], sources: string[]): string[] {
  const isCopy = (file: DiskFile): boolean =>
    file.source === join(root, file.path) &&
    sources.some((folder) => {
      const original = realPathOf(join(folder, file.path));
      return !isWithin(root, original) && existsSync(original) && readFileSync(original).equals(file.read());
    });
  const copies = files.filter(isCopy);
  for (const { source, label } of copies) onFile('write', label, () => rmSync(source));
  // A project that is its own site has no other place for its settings, and they hold nothing that was typed.
  const mayStay = (file: DiskFile): boolean => root === realPathOf('.') && !isJourney(file);
  return files.filter((file) => !copies.includes(file) && !mayStay(file)).map(({ path }) => path);
}
