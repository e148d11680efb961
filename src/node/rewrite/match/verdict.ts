// What is said of one hook, and what it is judged by.

import { type Catalogue, lineOf } from './catalogue.js';
import type { Safety } from './safety.js';
import type { Candidate, Script } from './script.js';

export interface Verdict {
  /** `unverified` may well work: the source alone cannot tell. `wrong` cannot work. */
  readonly status: 'ok' | 'unverified' | 'wrong';
  readonly reach?: 'run time' | 'build step' | 'built-in' | 'hooks.expose' | 'event';
  readonly message: string;
  readonly definitions: Candidate[];
  /** Those of the definitions that the build is to wrap. */
  readonly toExpose?: Candidate[];
  readonly suggestion?: string | undefined;
  readonly isTie?: boolean;
  /** It is not wrong, but a build warns of it. */
  readonly isDoubtful?: boolean;
  /** It must not be wrapped at run time either. */
  readonly isUnsafe?: boolean;
  /** Every function that the source puts there is in `toExpose`, or was rewritten already. */
  readonly isAllRewritten?: boolean;
}

export interface Unread {
  /** The site runs scripts that could not be read: from another origin, or left as they are. */
  readonly hasUnreadScripts?: boolean | undefined;
  /** One of the site's files that may hold scripts of its own, such as a PHP template. */
  readonly unreadTemplate?: string | undefined;
  /** The scripts in the site's templates, which no build changes. Only a site that has templates has this. */
  readonly templateScripts?: (() => Script[]) | undefined;
}

export interface Evidence extends Unread {
  readonly catalogue: Catalogue;
  readonly refusalOf: Safety['refusalOf'];
}

export const verdict = (status: Verdict['status'], message: string, more?: Partial<Verdict>): Verdict => ({
  status,
  message,
  definitions: [],
  ...more,
});

export const locationOf = ({ script, definition }: Candidate): string =>
  `${script.files[0]}:${lineOf(script, definition.line)}`;

/** The first few with their places, and a count of the rest. */
export function listSome(all: Candidate[], most: number, nameOf: (candidate: Candidate) => string): string {
  const named = all.slice(0, most).map((each) => `${nameOf(each)} (${locationOf(each)})`);
  return named.join(', ') + (all.length > most ? `, and ${all.length - most} more` : '');
}
