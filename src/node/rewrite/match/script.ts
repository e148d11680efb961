// A site's scripts and their functions, as a plan knows them.
import type { Definition, Scan } from '../scan/types.js';

/** One text. It has several files where the site holds copies, as with an inline script in a layout. */
export interface Script {
  readonly files: string[];
  readonly scan: Scan;
  /** For an inline script, the line of its first page on which it starts. */
  readonly inlineAt?: number | undefined;
  /** It does not run with its page: it is in a fragment, waits for consent, or needs a bundler. */
  readonly isLate?: boolean | undefined;
  readonly needsBundler?: boolean | undefined;
  readonly isVendor?: boolean | undefined;
  readonly isMinified?: boolean | undefined;
  /** The sources that its source map names. */
  readonly originals?: Script[] | undefined;
  /** It is one of those, and its functions are rewritten in the bundle. */
  readonly isOriginal?: boolean;
  readonly bundle?: Script;
  /** Gives its text again. A bundler's module has none, since its functions are no copies of another module's. */
  readonly readCode?: (() => string) | undefined;
}

export interface Candidate {
  readonly script: Script;
  readonly definition: Definition;
}

export interface Lookup {
  /** One target. It has several definitions where it is assigned more than once. */
  readonly found: Candidate[];
  /** Set in place of `found` when the name fits several targets. */
  readonly tie?: Candidate[];
}
