// Files on this machine, as the engine takes them.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { OWN_FOLDER } from '../engine/assets.js';
import { onFile } from '../engine/errors.js';
import { kindOf, phaseOfHookFile } from '../engine/files.js';
import { isWithin, toPosix } from '../engine/paths.js';
import type { HookFiles, SiteFile } from '../engine/seam.js';

export interface DiskFile extends SiteFile {
  /** Its real path on disk. */
  readonly source: string;
}

/** Its facts stay as they were when they were first asked for, so a host makes a new one to look again. */
export function diskFile(source: string, path: string, more?: Partial<SiteFile>): DiskFile {
  const label = more?.label ?? path;
  let facts: ReturnType<SiteFile['facts']> | undefined;
  function lookAt(): ReturnType<SiteFile['facts']> {
    const { size, ino, ctimeMs } = onFile('read', label, () => statSync(source));
    return { size, stamp: `${ino} ${ctimeMs} ${size}` };
  }
  return {
    source,
    path,
    label,
    kind: kindOf(path),
    facts() {
      facts ??= lookAt();
      return facts;
    },
    read: () => onFile('read', label, () => readFileSync(source)),
    ...more,
  };
}

/**
 * Each has the path that it gets beside our own files, which is where one from outside a site is published.
 * `root` is where their labels start. The folder need not exist yet.
 */
export function hookFilesIn(folder: string, root = '.'): HookFiles<DiskFile> {
  const found = (existsSync(folder) ? readdirSync(folder) : []).flatMap((name) => {
    const [phase, source] = [phaseOfHookFile(name), join(folder, name)];
    const label = toPosix(isWithin(root, source) ? relative(root, source) : source);
    return phase ? [[phase, diskFile(source, `${OWN_FOLDER}/${phase}-hooks.js`, { label })]] : [];
  });
  return Object.fromEntries(found);
}

export const byPath = <File extends SiteFile>(files: File[]): Map<string, File> =>
  new Map(files.map((file) => [file.path, file]));
