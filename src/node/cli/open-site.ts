// Opens a site for the commands that only report on it.
import type { Edition, Options } from '../engine/seam.js';
import { type Folder, openFolder } from '../hosts/folder/index.js';
import { openWordPress } from '../hosts/wordpress/index.js';
import { findWordPressWithPlugin } from '../hosts/wordpress/install.js';
import { showProgress } from './terminal.js';

/** Gives `folder` for a site of finished pages. `subject` is what the command reports on. */
export function openForReport(
  given: string,
  options: Options,
  subject: 'hooks' | 'functions',
): { edition: Edition; folder?: Folder } {
  const host = { onlyReports: true, progress: showProgress };
  const wordPress = findWordPressWithPlugin(given);
  // A WordPress may have many megabytes of plugins, so its hooks are judged from what a build would read.
  if (wordPress)
    return { edition: openWordPress(wordPress, options, { ...host, onlyReports: subject === 'functions' }) };
  const folder = openFolder(given, options, host);
  return { edition: folder.edition(), folder };
}
