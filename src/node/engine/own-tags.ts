// The include and the snippet bring their own tags, so some settings reach their pages in part, or not at all.
import { posix } from 'node:path';
import { isHeldUp, pastedTagsIn } from '../rewrite/html/order.js';
import type { Outline, Tag } from '../rewrite/html/outline.js';
import { baseTagOf, isBootstrapTag, isBuiltTag, postHooksUrlOf } from '../rewrite/html/scripts.js';
import { hasOwnBootstrap, ownFileIn } from './addons.js';
import { readAsset } from './assets.js';
import type { Settings, SiteFile } from './seam.js';
import { ALL_ADDONS, AUTO } from './settings.js';
import type { Survey } from './survey.js';
import { firstOf } from './words.js';

const loadsAllAddons = (tag: Tag): boolean => [ALL_ADDONS, AUTO].includes(ownFileIn(tag) ?? '');

/** A tag of the page's own that loads every add-on, or that an earlier build has turned to the `auto` file. */
export function ownAddonsTagOf(outline: Outline): Tag | undefined {
  return hasOwnBootstrap(outline) ? outline.tags.find(loadsAllAddons) : undefined;
}

/** The first release's tag had no attribute for Rocket Loader. Only addons.js can serve its bootstrap. */
const isOfFirstRelease = ({ tags }: Outline): boolean => !tags.find(isBootstrapTag)?.attributes['data-cfasync'];

/** The site's copy of addons.js which that tag names, if the `auto` file could take its place. */
export function ownAddonsFileOf(page: SiteFile, outline: Outline, { site }: Survey): SiteFile | undefined {
  const url = ownAddonsTagOf(outline)?.attributes.src?.replace(/\w+\.js([?#].*)?$/, `${ALL_ADDONS}.js`);
  return url && !isOfFirstRelease(outline) ? site.fileAt(url, page, baseTagOf(outline)?.attributes.href) : undefined;
}

/** Where the `auto` file goes for each such copy. One of another release has an inspector beside it that is not ours. */
export function autoPathsIn(survey: Survey): Map<SiteFile, string> {
  const copies = new Set(
    [...survey.pages].flatMap(([page, { outline }]) => ownAddonsFileOf(page, outline, survey) ?? []),
  );
  const current = [...copies].filter((copy) => String(copy.read()) === readAsset(`dist/${ALL_ADDONS}.js`));
  return new Map(current.map((copy) => [copy, posix.join(copy.path, `../${AUTO}.js`)]));
}

/** Whether the page's post-hooks.js is a file of the site's that is neither its hook file nor a copy of that. */
export function hasOtherPostHooks(page: SiteFile, outline: Outline, { site }: Survey): boolean {
  const url = outline.tags.filter(isBootstrapTag).map(postHooksUrlOf)[0];
  const named = url ? site.fileAt(url, page, baseTagOf(outline)?.attributes.href) : undefined;
  const { post } = site.hookFiles;
  return !!named && !!post && named !== post && !named.read().equals(post.read());
}

export function mayHoldUpHooks(outline: Outline): boolean {
  const pasted = pastedTagsIn(outline);
  return !!pasted && (isHeldUp(pasted) || !ownAddonsTagOf(outline));
}

const blocksRendering = (tag: Tag): boolean =>
  !isBuiltTag(tag) &&
  !('defer' in tag.attributes) &&
  (!!ownFileIn(tag) || /(^|\/)(init|pre)-hooks\.js([?#]|$)/i.test(tag.attributes.src ?? ''));

/** Only the include carries the settings of a `_config.yml`. */
const isInclude = ({ tags }: Outline): boolean => 'data-configure' in (tags.find(isBootstrapTag)?.attributes ?? {});

export function aboutUnappliedSettings({ pages, site }: Survey, { defer, addons }: Settings): string[] {
  // A build never sees a page that a server makes, so it says nothing of that either.
  const own = [...pages].filter(
    ([{ label }, { outline }]) => hasOwnBootstrap(outline) && !site.bypassOf?.(label)?.isCertain,
  );
  const about = (applies: (outline: Outline) => boolean, sentence: string): string[] => {
    const labels = own.flatMap(([{ label }, { outline }]) => (applies(outline) ? label : []));
    return labels.length ? [`${firstOf(labels, 'page')} ${sentence}`] : [];
  };
  const blocks = (outline: Outline): boolean => defer && outline.tags.some(blocksRendering);
  const isChosen = !addons.includes(ALL_ADDONS) && !addons.includes(AUTO);
  return [
    ...about(
      (outline) => blocks(outline) && isInclude(outline),
      'has the include, which "defer" does not reach. Set defer: true under sitehooks: in _config.yml.',
    ),
    ...about(
      (outline) => blocks(outline) && !isInclude(outline),
      'has the snippet, which "defer" does not reach. Switch "defer" off. Or, if the page is a file that you build, remove the snippet, so that it gets deferred tags.',
    ),
    ...about(
      (outline) => isChosen && !!ownAddonsTagOf(outline),
      'loads every add-on with a tag of its own, which a list in "addons" does not reach. Make that setting auto, or change the tag.',
    ),
  ];
}
