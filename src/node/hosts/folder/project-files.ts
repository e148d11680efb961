// Files that are for the site's owner and our commands, and never for a visitor. A journey holds what was typed.
import { existsSync, readFileSync, rmSync, statSync } from 'node:fs';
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

/** One file may have two real paths, as through a second mount of its folder. */
function areOneFile(...paths: [string, string]): boolean {
  const [one, other] = paths.map((path) => statSync(path, { bigint: true }));
  return one?.dev === other?.dev && one?.ino === other?.ino;
}

/** Takes out of the site at `root` each file whose bytes its generator has, in another file, under `source`. Gives those. */
export function removeCopies(root: string, files: DiskFile[], source: string): DiskFile[] {
  const copies = files.filter((file) => {
    const original = realPathOf(join(source, file.path));
    if (file.source !== join(root, file.path) || isWithin(root, original) || !existsSync(original)) return false;
    return !areOneFile(original, file.source) && readFileSync(original).equals(file.read());
  });
  for (const copy of copies) onFile('write', copy.label, () => rmSync(copy.source));
  return copies;
}

/** A project that is its own site has no other place for its settings, and they hold nothing that was typed. */
export const mayStayIn = (root: string, file: DiskFile): boolean => root === realPathOf('.') && !isJourney(file);

/** For a message. A folder stands for its files. */
export const namesOf = (files: DiskFile[]): string =>
  [...new Set(files.map(({ path }) => path.replace(/\/[^/]*$/, '/')))].join(', ');
