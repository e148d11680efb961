// Which files make up the site in a folder, and which of them are its hook files.
import { readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { join } from 'node:path';
import { causeOf, onFile, UserError } from '../../engine/errors.js';
import { ignoredBy, isPage, isScript } from '../../engine/files.js';
import { isWithin, pathFrom } from '../../engine/paths.js';
import type { Edition, HookFiles, HookPhase, Settings, Site } from '../../engine/seam.js';
import { fileAt } from '../../rewrite/html/scripts.js';
import { type DiskFile, diskFile, hookFilesIn } from '../disk.js';
import { hooksFolderOf } from '../hooks-folder.js';
import { STAGING_PREFIX } from '../writing/journal.js';
import { isProjectFile } from './project-files.js';

export interface FolderSite extends Site {
  readonly root: string;
  readonly files: ReadonlyMap<string, DiskFile>;
  readonly hookFiles: HookFiles<DiskFile>;
  /** Where the owner keeps the hook files. It need not exist. */
  readonly hooksFolder: string;
  /** The config file, the journeys and the editor's types, if the folder has them. They are not among its files. */
  readonly projectFiles: DiskFile[];
}

export type FolderEdition = Omit<Edition, 'site'> & { readonly site: FolderSite };

export interface ReadingRules {
  /** Says whether a link may be followed to this real path. */
  mayFollow?(real: string): boolean;
  /** The site itself is to be changed, and nothing outside it may be. */
  readonly inPlace?: boolean;
  /** A hook that is saved must run at once, before a generator has copied its file into the site. */
  readonly isLive?: boolean;
}

function listFiles(root: string, ignore: string[], rules: ReadingRules, warnings: string[]): Map<string, DiskFile> {
  const files = new Map<string, DiskFile>();
  const ignores = ignoredBy(ignore);
  const isNeeded = (path: string): boolean => (isPage(path) || isScript(path)) && !ignores(path);

  function follow(link: string, path: string): [string, Stats] | undefined {
    try {
      return [realpathSync(link), statSync(link)];
    } catch (error) {
      if (isNeeded(path))
        throw new UserError(`Cannot read ${path}: ${causeOf(error)}. Mend the link, or pass --ignore ${path}.`);
      warnings.push(`${path} is left out: ${causeOf(error)}.`);
    }
  }

  function add(source: string, path: string): void {
    const isFixed = !!rules.inPlace && !isWithin(root, source);
    if (isFixed && isNeeded(path))
      warnings.push(`${path} is a link that leads out of the site, so it is not changed. Use --out.`);
    files.set(path, diskFile(source, path, { isFixed }));
  }

  function visit(folder: string, prefix: string, above: string[]): void {
    const entries = onFile('read', folder, () => readdirSync(folder, { withFileTypes: true }));
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if (entry.name === '.git' || entry.name.startsWith(STAGING_PREFIX)) continue;
      const path = prefix + entry.name;
      const isLink = entry.isSymbolicLink();
      const [source, kind] = isLink
        ? (follow(join(folder, entry.name), path) ?? [])
        : [join(folder, entry.name), entry];
      if (!source || !kind) continue;
      if (isLink && above.some((each) => isWithin(source, each)))
        warnings.push(`${path} is left out: it is a link to a folder above it.`);
      else if (isLink && rules.mayFollow?.(source) === false)
        warnings.push(`${path} is left out: it is a link that leads out of the site.`);
      else if (kind.isDirectory()) visit(source, `${path}/`, [...above, source]);
      else if (kind.isFile()) add(source, path);
      else warnings.push(`${path} is left out: it is not an ordinary file.`);
    }
  }

  visit(root, '', [root]);
  return files;
}

/** `root` is a real path. */
export function readSite(root: string, { hooks, ignore }: Settings, rules: ReadingRules = {}): FolderSite {
  const { folder: hooksFolder, forBuild, warnings } = hooksFolderOf({ site: root, hooks });
  const files = listFiles(root, ignore, rules, warnings);
  const projectFiles = [...files.values()].filter(isProjectFile);
  for (const { path } of projectFiles) files.delete(path);
  const hookFiles: HookFiles<DiskFile> = {};

  for (const [phase, outside] of Object.entries(hookFilesIn(rules.isLive ? hooksFolder : forBuild))) {
    const file = (isWithin(root, outside.source) && files.get(pathFrom(root, outside.source))) || outside;
    files.set(file.path, file);
    hookFiles[phase as HookPhase] = file;
  }
  return {
    root,
    files,
    hooksFolder,
    projectFiles,
    hookFiles,
    warnings,
    fileAt: (url, from, baseHref) => files.get(fileAt(url, from.path, files, baseHref) ?? ''),
  };
}
