// The plugins' options, with the config file's wherever none were given.
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { CONFIG_FILE, readConfig } from '../../engine/config.js';
import type { Settings } from '../../engine/seam.js';
import { addonsIn, resolveSettings } from '../../engine/settings.js';
import { hookFilesIn } from '../disk.js';
import { hooksFolderOf } from '../hooks-folder.js';

export interface PluginOptions {
  /** Folders or files with hooks that are not part of the bundle. Default `hooks`. */
  hooks?: string | string[];
  /** Globs of functions to make reachable though no hook names them. */
  expose?: string | string[];
  /** Globs of files to leave as they are. */
  ignore?: string | string[];
  /** Fail the build for a hook that `sitehooks check` would call wrong. */
  strict?: boolean;
}

export interface PageOptions extends PluginOptions {
  /** Add the bootstrap and the hook files to pages, and the inspector to those of the dev server. */
  inject?: boolean;
  /** With `inject`, give pages no render-blocking request. */
  defer?: boolean;
  /** With `inject`, the add-ons that pages get. Default `['addons']`, which is all of them. `'auto'` is those in use. */
  addons?: string | string[];
}

export interface ProjectSettings {
  /** The bundler's, where the modules' labels start. */
  readonly root: string;
  /** Where `init` has written its files. A framework may give the bundler a folder in it. */
  readonly projectRoot: string;
  readonly settings: Settings;
  /** The folder of the three hook files. It need not exist. */
  readonly hooksFolder: string;
  /** Any other files that add hooks. */
  readonly moreHookFiles: string[];
  readonly warnings: string[];
}

const KEYS = ['hooks', 'expose', 'ignore', 'strict', 'inject', 'defer', 'addons'];

const listOf = (given: string | string[] | undefined): string[] | undefined =>
  given == null ? undefined : [given].flat();

function projectAround(root: string): string {
  const isProject = (folder: string): boolean =>
    [CONFIG_FILE, 'package.json'].some((name) => existsSync(join(folder, name)));
  for (let folder = root; folder !== dirname(folder); folder = dirname(folder)) if (isProject(folder)) return folder;
  return root;
}

/** `base` is the bundler's own: a path, an address, or `./` for URLs that are relative to each page. */
export function settingsFor(root: string, options: PageOptions, base = ''): ProjectSettings {
  const project = projectAround(root);
  const config = readConfig(existsSync(join(project, CONFIG_FILE)) ? project : resolve('.'));
  const usual = hooksFolderOf({ root: project, site: project === root ? undefined : root });
  const named = listOf(options.hooks ?? config.hooks);
  const inProject = (path: string): string => resolve(existsSync(resolve(root, path)) ? root : project, path);
  const places = named?.map(inProject) ?? [];
  const isFile = (path: string): boolean => /\.[cm]?[jt]sx?$/.test(path);
  const filesAt = (path: string): string[] => {
    if (!existsSync(path)) return [];
    return isFile(path) ? [path] : Object.values(hookFilesIn(path)).map(({ source }) => source);
  };
  const hooksFolder = places.find((path) => !isFile(path)) ?? usual.folder;
  const empty = options.hooks ? places.filter((path) => !filesAt(path).length) : [];
  const unknown = Object.keys(options).filter((key) => !KEYS.includes(key));
  const given = {
    expose: listOf(options.expose),
    ignore: listOf(options.ignore),
    addons: options.addons == null ? undefined : addonsIn(options.addons, `"addons" in the plugin's options`),
    defer: options.defer ?? undefined,
    strict: options.strict ?? undefined,
  };
  return {
    root,
    projectRoot: project,
    settings: resolveSettings(given, { ...config, base: base.startsWith('.') ? undefined : base || undefined }),
    hooksFolder,
    moreHookFiles: places.filter((path) => path !== hooksFolder).flatMap(filesAt),
    warnings: [
      ...(named ? [] : usual.warnings),
      ...empty.map((path) => `${path} has no hook file. Check the hooks option.`),
      ...unknown.map((key) => `There is no option "${key}". Use one of: ${KEYS.join(', ')}.`),
    ],
  };
}
