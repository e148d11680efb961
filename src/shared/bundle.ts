// What the engine writes into the module that it gives a bundler, for the code that starts us in the page.
import type { Handling } from './handling.js';

/** One of the scripts that a page would otherwise get as a tag. */
export interface BundledScript {
  /** Where it would be in the site. */
  readonly path: string;
  /** The globals that it declares, or assigns with no declaration. Strict code cannot make them by itself. */
  readonly globals?: string[];
  /** A function, or the text of a hook file that only a script of its own can run. */
  readonly code: ((atLine: (line: number) => void) => void) | string;
}

/** The module sets `sitehooksBundle` to this, ahead of the text of `in-bundle.js`. */
export interface Bundle {
  /** It differs once a hook file does. */
  readonly version: string;
  /** What stands ahead of each script's path in its URL. */
  readonly base: string;
  /** For `hooks.configure`. */
  readonly settings?: object | undefined;
  /** What the build knows of the hooked names. */
  readonly handlings: Record<string, Handling>;
  readonly addons: BundledScript[];
  /** A dev server's scripts. */
  readonly tools: BundledScript[];
  /** The hook files, as far as they run ahead of the site's code. */
  readonly early: BundledScript[];
  /** The part of post-hooks.js that waits for the site's code. */
  readonly late: BundledScript[];
  /** The targets that this part names. */
  readonly lateTargets: string[];
  /** It may read what the site's code makes. */
  readonly lateNeedsSite: boolean;
  /** The entry only begins to fetch the site's code. */
  readonly startsLate: boolean;
}
