// What `init` gives one kind of site.
import { posix } from 'node:path';
import { CATCH_UP, OWN_FOLDER, readAsset } from '../engine/assets.js';
import type { Config } from '../engine/config.js';
import type { SourceFile } from './source-files.js';

/** Files go by their path under `root`. Ours are replaced at every run; the owner's are written once. */
export interface Kit {
  readonly root: string;
  readonly ours: Record<string, string>;
  /** The real folder that the paths of `ours` start at, where a link or a setting may have put it outside `root`. */
  readonly oursRoot?: string;
  readonly owners: Record<string, string>;
  /** The paths of the hook files that pages will load. */
  readonly hookFiles: string[];
  /** What the site had before. */
  readonly files: SourceFile[];
  /** Gives the files that have the site's functions, where `files` does not. */
  readonly readScripts?: () => SourceFile[];
  /** For a new config file. */
  readonly config: Config;
  /** The inline scripts that the site's owner puts in pages. */
  readonly inlineScripts: string[];
  readonly snippet?: string[];
  readonly warnings: string[];
  readonly nextStep: string[];
}

export const starters = (folder: string, ...names: string[]): Kit['owners'] =>
  Object.fromEntries(names.map((name) => [posix.join(folder, name), readAsset(`hooks/${name}`)]));

export const addonFiles = (folder: string): Kit['ours'] =>
  Object.fromEntries(
    ['addons', 'inspector', CATCH_UP].map((name) => [
      posix.join(folder, OWN_FOLDER, `${name}.js`),
      readAsset(`dist/${name}.js`),
    ]),
  );
