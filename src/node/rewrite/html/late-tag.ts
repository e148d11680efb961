// Finds the place for the part of post-hooks.js that must run after the site's scripts, and ahead of DOMContentLoaded.
import { posix } from 'node:path';
import { insertAt, type Splice } from '../splice.js';
import { withoutQueryOrHash } from '../urls.js';
import type { Tag } from './outline.js';
import type { ScriptFile } from './payload.js';
import { baseTagOf, isRemote, runsDuringParsing, siteScripts } from './scripts.js';
import { type PageInHand, scriptsInForce, type TagWriter } from './tags.js';

export interface LatePlace {
  readonly file: ScriptFile;
  /** Left out where no tag will do, so that the bootstrap must load the file. */
  readonly position?: number;
}

/** The file, with a URL that starts as `known` does. Gives nothing if that leads to no file of the site's. */
export function beside(known: string, file: ScriptFile, { pathAt }: PageInHand): ScriptFile | undefined {
  const path = isRemote(known) ? undefined : pathAt(known);
  if (path === undefined) return;
  const folder = withoutQueryOrHash(known).replace(/[^/]*$/, '');
  const steps = posix.relative(posix.dirname(`/${path}`), `/${file.path}`).split('/');
  return { ...file, url: `${posix.join(folder, ...steps.map(encodeURIComponent))}?v=${file.version}` };
}

/** Whether the URL means the same on both sides of the <base>. */
export const ignoresBase = (url: string, { attributes }: Tag): boolean =>
  isRemote(url) || (url.startsWith('/') && !isRemote(attributes.href ?? ''));

function underBase(file: ScriptFile, base: Tag, page: PageInHand): ScriptFile | undefined {
  if (ignoresBase(file.url, base)) return file;
  // Another server may have the site's scripts, and not ours.
  if (isRemote(base.attributes.href ?? '')) return;
  const following = scriptsInForce(page.outline).filter(({ start }) => start > base.start);
  return following.flatMap(({ attributes: { src } }) => (src && beside(src, file, page)) || [])[0];
}

/** `file`'s URL is right at `headEnd`, where our other tags end. `scripts` are those that it must come after. */
export function placeLate(file: ScriptFile, scripts: Tag[], headEnd: number, page: PageInHand): LatePlace {
  const { outline } = page;
  // Deferred scripts and modules run in source order, so the last tag runs after all of the site's.
  const last = Math.max(headEnd, scripts.findLast((tag) => tag.isClosed)?.end ?? 0);
  // At the body's end it is in no part of the page that a library swaps in.
  const position = last >= (outline.bodyStart ?? 0) ? Math.max(last, outline.bodyEnd ?? 0) : last;
  const base = baseTagOf(outline);
  if (!base || base.start < headEnd || base.start >= position) return { file, position };
  const rebased = underBase(file, base, page);
  if (rebased) return { file: rebased, position };
  const waiting = siteScripts(outline).filter((tag) => tag.start > base.start && !runsDuringParsing(tag));
  return waiting.length ? { file } : { file, position: base.start };
}

export function lateTag({ file, position }: LatePlace, writer: TagWriter, { outline }: PageInHand): Splice[] {
  if (position === undefined) return [];
  // Turbo runs the body's scripts again, and then this file must find their new functions.
  const isInBody = position >= (outline.bodyStart ?? 0);
  return [insertAt(position, writer.file(file, { defer: '', ...(isInBody && { 'data-turbo-eval': undefined }) }))];
}
