// Files that are for the site's owner and our commands, and never for a visitor. A journey holds what was typed.
import { posix } from 'node:path';
import { ACCEPTED_ENDING, JOURNEYS_FOLDER } from '../../../shared/journey-files.js';
import { CONFIG_FILE } from '../../engine/config.js';
import { EDITOR_FOLDER } from '../../engine/editor-files.js';
import { decodeScript } from '../../engine/encoding.js';
import type { SiteFile } from '../../engine/seam.js';

/** A site may have a section of that name, with data of its own. */
function isJourney({ path, read }: SiteFile): boolean {
  if (!path.split('/').includes(JOURNEYS_FOLDER) || !/\.json$/i.test(path)) return false;
  return path.endsWith(ACCEPTED_ENDING) || /"steps"\s*:.*"type"\s*:\s*"navigate"/s.test(decodeScript(read()).text);
}

const isEditorFile = (path: string): boolean => path.split('/').includes(EDITOR_FOLDER);

export const isProjectFile = (file: SiteFile): boolean =>
  posix.basename(file.path) === CONFIG_FILE || isEditorFile(file.path) || isJourney(file);
