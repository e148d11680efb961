import { chmodSync, copyFileSync, lstatSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { onFile, UserError } from '../../engine/errors.js';
import { isWithin, realPathOf } from '../../engine/paths.js';

export const STAGING_PREFIX = '.sitehooks-staging-';

export interface Writer {
  write(path: string, content: string | Buffer): void;
  copy(path: string, source: string): void;
}

/** Gathers every file aside, and moves them into `folder` only once `produce` has succeeded. */
export function writeAllOrNothing(folder: string, produce: (writer: Writer) => void): void {
  const root = realPathOf(folder);
  const created = onFile('write', folder, () => mkdirSync(root, { recursive: true }));
  const staging = onFile('write', folder, () => mkdtempSync(join(root, STAGING_PREFIX)));
  const moves: [staged: string, destination: string][] = [];
  const checkedFolders = new Set<string>();

  function stage(path: string): { staged: string; mode: number | undefined } {
    const destination = join(root, path);
    const parent = dirname(destination);
    if (!checkedFolders.has(parent) && !isWithin(root, realPathOf(parent))) {
      throw new UserError(
        `Cannot write ${destination}: a link leads outside ${folder}. Replace the link with a real folder.`,
      );
    }
    checkedFolders.add(parent);
    const present = onFile('write', destination, () => lstatSync(destination, { throwIfNoEntry: false }));
    if (present?.isDirectory()) throw new UserError(`Cannot write ${destination}: it is a folder. Move it away.`);
    for (let above = parent; !present && above !== root; above = dirname(above)) {
      if (lstatSync(above, { throwIfNoEntry: false })?.isFile())
        throw new UserError(`Cannot write ${destination}: ${above} is a file. Move it away.`);
    }
    const staged = join(staging, String(moves.length));
    moves.push([staged, destination]);
    return { staged, mode: present?.isFile() ? present.mode : undefined };
  }

  try {
    produce({
      write(path, content) {
        const { staged, mode } = stage(path);
        onFile('write', join(folder, path), () => writeFileSync(staged, content));
        if (mode !== undefined) chmodSync(staged, mode);
      },
      copy: (path, source) => onFile('read', source, () => copyFileSync(source, stage(path).staged)),
    });
    for (const parent of checkedFolders) onFile('write', parent, () => mkdirSync(parent, { recursive: true }));
    for (const [staged, destination] of moves) onFile('write', destination, () => renameSync(staged, destination));
  } catch (error) {
    if (created) rmSync(created, { recursive: true, force: true });
    throw error;
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}
