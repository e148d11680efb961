// A project has one folder of hook files. Every command and plugin asks here which that is.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { OWN_FOLDER } from '../engine/assets.js';
import { CONFIG_FILE, readConfig } from '../engine/config.js';
import { TYPES_LINE } from '../engine/editor-files.js';
import { decodeScript } from '../engine/encoding.js';
import { phaseOfHookFile } from '../engine/files.js';
import { isAddress, pathFrom, realPathOf, requireFolder } from '../engine/paths.js';
import type { HookPhase } from '../engine/seam.js';
import { hasCode } from '../rewrite/scan/parse.js';
import { hookFilesIn } from './disk.js';
import { readJekyllConfig } from './jekyll/config.js';
import { jekyllBehind, sourceOf } from './jekyll/index.js';

/** What servers call the folder that they publish. A generator copies `static` into `public`, so that comes first. */
export const PUBLIC_FOLDERS = [
  'static',
  'public',
  'public_html',
  'www',
  'wwwroot',
  'web',
  'webroot',
  'htdocs',
  'httpdocs',
];
/** A hook that is saved in one of these is gone at the next build. */
export const GENERATED = ['dist', 'build', 'built', 'out', '_site'];
const BUNDLER_CONFIG = /^(vite|astro|webpack|rspack|rollup|next|nuxt|svelte|docusaurus)\.config\.|^angular\.json$/;

export interface HooksQuery {
  /** The project's folder. The default is the working directory. */
  readonly root?: string | undefined;
  /** The published folder that the command was given, if it was given one. */
  readonly site?: string | undefined;
  /** What a flag, the config file or a plugin's option says. */
  readonly hooks?: string | undefined;
}

export interface HooksFolder {
  /** Where the owner's hook files are, or are to be saved. It is absolute, and need not exist yet. */
  readonly folder: string;
  /** The folder to build `site` with. That is `folder`, unless Jekyll has put a copy of it in the site. */
  readonly forBuild: string;
  /** About each other folder that has hooks, which therefore do not run. */
  readonly warnings: string[];
}

const hasHookFiles = (folder: string): boolean =>
  existsSync(folder) && statSync(folder).isDirectory() && readdirSync(folder).some(phaseOfHookFile);

const placesIn = (site: string): string[] => [join(site, 'hooks'), join(site, 'assets/js')];

export function jekyllSourceOf(root: string, site: string | undefined): string | undefined {
  const config = site ? jekyllBehind(site).config : readJekyllConfig(root);
  if (config) return sourceOf(config);
  return site && basename(site) === '_site' ? dirname(site) : undefined;
}

/** The site that the config file names, if that is a folder. */
function configuredSite(root: string): string | undefined {
  const { site } = readConfig(root);
  return site && !isAddress(site) ? realPathOf(site) : undefined;
}

/** Where the project may keep them, whichever site a command is given. */
function placesInProject(root: string, site: string | undefined): string[] {
  const own = site && !GENERATED.includes(basename(site)) && !PUBLIC_FOLDERS.includes(relative(root, site));
  const inPublic = [...(own ? placesIn(site) : []), ...PUBLIC_FOLDERS.flatMap((name) => placesIn(join(root, name)))];
  // What a bundler's project has in `public` is a copy for the snippet, if it has the folder at its root too.
  const isBundled = existsSync(root) && readdirSync(root).some((name) => BUNDLER_CONFIG.test(name));
  return isBundled ? [...placesIn(root), ...inPublic] : [...inPublic, ...placesIn(root)];
}

/** Starter files and copies have none. */
function hasOtherHooks(other: string, chosen: string): boolean {
  const twins = hookFilesIn(chosen);
  return Object.entries(hookFilesIn(other)).some(([phase, file]) => {
    const [text = '', twin] = [file, twins[phase as HookPhase]].map(
      (each) => each && decodeScript(each.read()).text.replaceAll('\r\n', '\n').replace(TYPES_LINE, ''),
    );
    return text !== twin && hasCode(text);
  });
}

function aboutTwo(chosen: string, other: string): string {
  const [used, unused] = [chosen, other].map((folder) => `${pathFrom('.', folder) || '.'}/`);
  return `There are two hooks folders. ${used} is used, so what is in ${unused} does not run. Move its hooks to ${used} and remove its hook files, or name the right folder as "hooks" in ${CONFIG_FILE}.`;
}

export function hooksFolderOf(query: HooksQuery = {}): HooksFolder {
  if (query.hooks !== undefined) {
    const folder = requireFolder(query.hooks, 'hooks');
    return { folder, forBuild: folder, warnings: [] };
  }
  const root = realPathOf(query.root ?? '.');
  const given = query.site === undefined ? undefined : realPathOf(query.site);
  const configured = configuredSite(root);
  const site = given ?? configured;
  const source = jekyllSourceOf(root, site) ?? (given ? undefined : jekyllSourceOf(root, undefined));
  const inSource = source ? [resolve(source, 'assets/js')].filter(hasHookFiles) : [];
  const copies = inSource.length && site ? [join(site, 'assets/js')] : [];

  const places = [...inSource, ...(given ? placesIn(given) : []), ...placesInProject(root, configured)];
  const found = new Set(places.filter((place) => !copies.includes(place) && hasHookFiles(place)).map(realPathOf));
  // A site that was built in place has copies there, which are all that is left once it has been moved.
  const [folder = [join(given ?? root, OWN_FOLDER)].find(hasHookFiles) ?? join(root, 'hooks'), ...others] = found;
  return {
    folder,
    forBuild: (given && copies.find(hasHookFiles)) || folder,
    warnings: others.filter((other) => hasOtherHooks(other, folder)).map((other) => aboutTwo(folder, other)),
  };
}
