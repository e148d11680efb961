// The plugins' options, with the config file's wherever none were given.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { CONFIG_FILE, readConfig } from '../../engine/config.js';
import { hookFilesIn } from '../folder/site.js';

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
  /** With `inject`, the add-ons that pages get. Default `['addons']`, which is all of them. */
  addons?: string[];
}

export interface Settings {
  readonly root: string;
  /** The folder of the three hook files. It need not exist. */
  readonly hooksFolder: string;
  /** Any other files that add hooks. */
  readonly moreHookFiles: string[];
  readonly expose: string[];
  readonly ignore: string[];
  readonly strict: boolean;
  readonly defer: boolean | undefined;
  readonly addons: string[] | undefined;
  readonly warnings: string[];
}

const KEYS = ['hooks', 'expose', 'ignore', 'strict', 'inject', 'defer', 'addons'];

export function settingsFor(root: string, options: PageOptions): Settings {
  const config = readConfig(existsSync(join(root, CONFIG_FILE)) ? root : resolve('.'));
  const places = [options.hooks ?? config.hooks ?? 'hooks'].flat().map((each) => resolve(root, each));
  const isFile = (path: string): boolean => /\.[cm]?[jt]sx?$/.test(path);
  const filesAt = (path: string): string[] => {
    if (!existsSync(path)) return [];
    return isFile(path) ? [path] : hookFilesIn(path).map(([, { source }]) => source);
  };
  const hooksFolder = places.find((path) => !isFile(path)) ?? join(root, 'hooks');
  const empty = options.hooks ? places.filter((path) => !filesAt(path).length) : [];
  const unknown = Object.keys(options).filter((key) => !KEYS.includes(key));
  return {
    root,
    hooksFolder,
    moreHookFiles: places.filter((path) => path !== hooksFolder).flatMap(filesAt),
    expose: [options.expose ?? config.expose ?? []].flat(),
    ignore: [options.ignore ?? config.ignore ?? []].flat(),
    strict: options.strict ?? config.strict ?? false,
    defer: options.defer ?? config.defer,
    addons: options.addons ?? config.addons,
    warnings: [
      ...empty.map((path) => `${path} has no hook file. Check the hooks option.`),
      ...unknown.map((key) => `There is no option "${key}". Use one of: ${KEYS.join(', ')}.`),
    ],
  };
}
