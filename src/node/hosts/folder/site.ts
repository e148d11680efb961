// Which files make up a site, and which of them are its hook files.
import { existsSync, readdirSync, readFileSync, realpathSync, type Stats, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import picomatch from 'picomatch';
import { OWN_FOLDER } from '../../engine/assets.js';
import { causeOf, onFile, UserError } from '../../engine/errors.js';
import { isWithin, requireFolder, toPosix } from '../../engine/paths.js';
import { STAGING_PREFIX } from './staged-writes.js';

export interface SiteFile {
  /** Within the site, with forward slashes. */
  readonly path: string;
  /** Its real path on disk. */
  readonly source: string;
  /** What messages call it. */
  readonly label: string;
  readonly isIgnored: boolean;
}

export type HookPhase = 'init' | 'pre' | 'post';
export type HookFiles = Partial<Record<HookPhase, SiteFile>>;

export interface Site {
  readonly root: string;
  readonly files: Map<string, SiteFile>;
  readonly hooksFolder: string | undefined;
  readonly hookFiles: HookFiles;
  readonly warnings: string[];
}

export interface SiteOptions {
  readonly hooks?: string | undefined;
  readonly ignore?: string[] | undefined;
  /** Says whether a link may be followed to this real path. */
  readonly mayFollow?: (real: string) => boolean;
}

const HOOK_FILE = /^(init|pre|post)-hooks\.js$/i;

export const isPage = (path: string): boolean => /\.html?$/i.test(path);
export const isScript = (path: string): boolean => /\.[cm]?js$/i.test(path);
/** A server makes pages of these, so they may hold scripts that we cannot read. */
export const isTemplate = (path: string): boolean =>
  /\.(php\d?|phtml|erb|haml|slim|twig|ejs|njk|hbs|pug|liquid|j2|jinja2?|cshtml|aspx?|jsp|cfm|shtml|tpl)$/i.test(path);
export const isHookFile = ({ hookFiles }: Site, file: SiteFile): boolean => Object.values(hookFiles).includes(file);
export const readSiteFile = ({ source, label }: SiteFile): Buffer => onFile('read', label, () => readFileSync(source));

/** A glob without a slash matches at any depth, and one that matches a folder takes all that is in it. */
export function ignoredBy(given: string[] = []): (path: string) => boolean {
  const globs = given
    .map((glob) => glob.replace(/^\.?\/|\/$/g, ''))
    .map((glob) => (glob.includes('/') ? glob : `**/${glob}`));
  return picomatch(
    globs.flatMap((glob) => [glob, `${glob}/**`]),
    { dot: true },
  );
}

export const phaseOfHookFile = (name: string): HookPhase | undefined =>
  HOOK_FILE.exec(name)?.[1]?.toLowerCase() as HookPhase | undefined;

/** Each with the path that it gets beside our own files, which is where one from outside a site is published. */
export function hookFilesIn(folder: string, root = '.'): [HookPhase, SiteFile][] {
  return readdirSync(folder).flatMap((name): [HookPhase, SiteFile][] => {
    const [phase, source] = [phaseOfHookFile(name), join(folder, name)];
    const label = toPosix(isWithin(root, source) ? relative(root, source) : source);
    return phase ? [[phase, { path: `${OWN_FOLDER}/${phase}-hooks.js`, source, label, isIgnored: false }]] : [];
  });
}

function listFiles(root: string, { ignore, mayFollow }: SiteOptions, warnings: string[]): Map<string, SiteFile> {
  const files = new Map<string, SiteFile>();
  const ignores = ignoredBy(ignore);

  function follow(link: string, path: string): [string, Stats] | undefined {
    try {
      return [realpathSync(link), statSync(link)];
    } catch (error) {
      const isNeeded = (isPage(path) || isScript(path)) && !ignores(path);
      if (isNeeded)
        throw new UserError(`Cannot read ${path}: ${causeOf(error)}. Mend the link, or pass --ignore ${path}.`);
      warnings.push(`${path} is left out: ${causeOf(error)}.`);
    }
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
      else if (isLink && mayFollow?.(source) === false)
        warnings.push(`${path} is left out: it is a link that leads out of the site.`);
      else if (kind.isDirectory()) visit(source, `${path}/`, [...above, source]);
      else if (kind.isFile()) files.set(path, { path, source, label: path, isIgnored: ignores(path) });
      else warnings.push(`${path} is left out: it is not an ordinary file.`);
    }
  }

  visit(root, '', [root]);
  return files;
}

export function findHooksFolder(root: string, given: string | undefined): string | undefined {
  if (given !== undefined) return requireFolder(given, 'hooks');
  const usual = [join(root, 'hooks'), join(root, 'assets/js'), 'hooks', join(root, OWN_FOLDER)].filter(
    (folder) => existsSync(folder) && statSync(folder).isDirectory(),
  );
  const found = usual.find((folder) => readdirSync(folder).some((name) => HOOK_FILE.test(name)));
  return found && realpathSync(found);
}

export function readSite(folder: string, options: SiteOptions): Site {
  const root = requireFolder(folder, 'site');
  const hooksFolder = findHooksFolder(root, options.hooks);
  const warnings: string[] = [];
  const files = listFiles(root, options, warnings);
  const hookFiles: HookFiles = {};

  for (const [phase, outside] of hooksFolder ? hookFilesIn(hooksFolder) : []) {
    const file = (isWithin(root, outside.source) && files.get(toPosix(relative(root, outside.source)))) || outside;
    files.set(file.path, file);
    hookFiles[phase] = file;
  }
  return { root, files, hooksFolder, hookFiles, warnings };
}
