// Which of the site's scripts come ahead of the include or the snippet, and moving that ahead of them.
import { applySplices, insertAt, type Splice } from '../splice.js';
import { ignoresBase } from './late-tag.js';
import type { Outline, Tag } from './outline.js';
import { awaitsConsent, baseTagOf, isBootstrapTag, MARK, postHooksUrlOf, siteScripts } from './scripts.js';
import { scriptsInForce } from './tags.js';

/** The tags of the include or the snippet, and what is in their way. */
export interface PastedTags {
  readonly bootstrap: Tag;
  /** The bootstrap, and the tags that follow it with no script of the site's between them. */
  readonly run: Tag[];
  /** The bootstrap, and each tag for a file of ours after it. */
  readonly own: Tag[];
  /** Those are deferred. */
  readonly isDeferred: boolean;
  /** The site's scripts that come before the bootstrap. */
  readonly ahead: Tag[];
  /** Their URLs would mean something else ahead of this tag, so they cannot be moved. */
  readonly pinnedBy: Tag | undefined;
}

const OUR_FILE = /(^|\/)(sitehooks\/[\w-]+|(init|pre)-hooks)\.js([?#]|$)/i;

const isPastedTag = ({ attributes }: Tag): boolean => MARK in attributes || OUR_FILE.test(attributes.src ?? '');

function runFrom(bootstrap: Tag, outline: Outline): Tag[] {
  const following = scriptsInForce(outline).filter(({ start }) => start >= bootstrap.start);
  const end = following.findIndex((tag) => 'src' in tag.attributes && !isPastedTag(tag));
  const reach = end < 0 ? following : following.slice(0, end);
  // An inline script between two of ours is from init-hooks.html.
  return reach.slice(0, reach.findLastIndex(isPastedTag) + 1);
}

export function pastedTagsIn(outline: Outline): PastedTags | undefined {
  const bootstrap = scriptsInForce(outline).find(isBootstrapTag);
  if (!bootstrap) return;
  const run = runFrom(bootstrap, outline);
  const ahead = siteScripts(outline).filter(
    (tag) => tag.start < bootstrap.start && !tag.isApart && !awaitsConsent(tag),
  );
  const base = baseTagOf(outline);
  const isPinned = (tag: Tag, by: Tag): boolean => {
    const url = tag.attributes.src ?? postHooksUrlOf(tag);
    return url !== undefined && by.start < tag.start && !ignoresBase(url, by);
  };
  const isInTheWay = base && ahead[0] && base.start > ahead[0].start && run.some((tag) => isPinned(tag, base));
  const own = scriptsInForce(outline).filter((tag) => tag.start >= bootstrap.start && isPastedTag(tag));
  const isDeferred = own.some(({ attributes }) => 'defer' in attributes);
  return { bootstrap, run, own, isDeferred, ahead, pinnedBy: isInTheWay ? base : undefined };
}

/** Whether a script of the site's may run before the last of our files does. */
export const isHeldUp = ({ own, run, isDeferred }: PastedTags): boolean => isDeferred || own.at(-1) !== run.at(-1);

/** Gives the splices that also move these tags to `position`, each with the changes that `splices` make in it. */
export function withMoved(text: string, splices: Splice[], tags: Tag[], position: number): Splice[] {
  // What is inserted where two of them meet goes with the first.
  const ownerOf = ({ start, end }: Splice): Tag | undefined => tags.find((tag) => tag.start <= start && end <= tag.end);
  const moved = tags.map((tag) => {
    const own = splices.filter((splice) => ownerOf(splice) === tag);
    const shifted = own.map((each) => ({ ...each, start: each.start - tag.start, end: each.end - tag.start }));
    return applySplices(text.slice(tag.start, tag.end), shifted);
  });
  return [
    insertAt(position, moved.join('')),
    ...tags.map(({ start, end }) => ({ start, end, text: '' })),
    ...splices.filter((splice) => !ownerOf(splice)),
  ];
}
