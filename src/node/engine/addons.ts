// Which add-ons a site's pages get.
import { posix } from 'node:path';
import { ADDONS } from '../../shared/addons.js';
import type { Outline, Tag } from '../rewrite/html/outline.js';
import { isBootstrapTag, isBuiltTag, MARK } from '../rewrite/html/scripts.js';
import { addonsMentionedIn, EVERY_ADDON } from '../rewrite/scan/addons.js';
import { isOwnScript } from './assets.js';
import { decodeScript } from './encoding.js';
import { MAX_PAGE_BYTES } from './limits.js';
import { addonsInMarkup, type Page } from './pages.js';
import type { Settings, SiteFile } from './seam.js';
import { ALL_ADDONS, AUTO } from './settings.js';
import type { Survey } from './survey.js';

const inFile = (name: string): string[] => (name === ALL_ADDONS ? EVERY_ADDON : [name]);

/** Few pages change between two editions, and reading all of them again would be slow. */
const inMarkupOf = new WeakMap<Page, string[]>();

function usedByPages({ pages, site, scriptAt }: Survey): string[] {
  return [...pages].flatMap(([file, page]) => {
    const isRead = (tag: Tag): boolean => MARK in tag.attributes || (!site.isBundled && scriptAt.has(tag));
    const unread = page.outline.tags.filter((tag) => !isRead(tag));
    if (!inMarkupOf.has(page)) inMarkupOf.set(page, addonsInMarkup(file, page.outline, unread));
    return inMarkupOf.get(page) ?? [];
  });
}

/** Those that the site's code uses, and all of them where we cannot tell. */
function usedBySite(survey: Survey): string[] {
  const { site, scripts, scriptAt, texts, modules, passedOver } = survey;
  if (site.isPartial) return EVERY_ADDON;
  const inUnread = (file: SiteFile): string[] =>
    file.facts().size > MAX_PAGE_BYTES ? EVERY_ADDON : addonsMentionedIn(decodeScript(file.read()).text);
  const unparsed = texts.filter(({ at }) => typeof at === 'string' && !scriptAt.has(at));
  return [
    ...scripts.flatMap(({ scan }) => scan.addonUses.map(({ addon }) => addon)),
    ...unparsed.flatMap(({ read }) => addonsMentionedIn(read())),
    ...passedOver.flatMap(inUnread),
    ...[...modules.values()].flatMap(({ addonsInMarkup }) => addonsInMarkup),
    ...usedByPages(survey),
  ];
}

/** The add-ons for the pages that get their tags from us, in the order in which they must run. */
export function addonsToShip(survey: Survey, { addons }: Settings): string[] {
  const named = addons.flatMap(inFile);
  const used = addons.includes(AUTO) ? usedBySite(survey) : [];
  const needed = ADDONS.flatMap(({ name, needs }) => (used.includes(name) ? [name, ...needs] : []));
  return EVERY_ADDON.filter((name) => named.includes(name) || needed.includes(name));
}

export const hasOwnBootstrap = ({ tags }: Outline): boolean => tags.some(isBootstrapTag);

/** The name of the file of ours that a page's own tag loads, as in the include. */
export function ownFileIn(tag: Tag): string | undefined {
  const path = tag.attributes.src?.replace(/[?#].*/, '') ?? '';
  return !isBuiltTag(tag) && isOwnScript(path) ? posix.basename(path, '.js') : undefined;
}

/** `shipped` is what `addonsToShip` gave. */
export function addonsOn(outline: Outline, shipped: string[]): string[] {
  // The build turns a tag to `auto` only from the file that has them all, and keeps that to what the site uses.
  const loaded = outline.tags.flatMap((tag) => ownFileIn(tag) ?? []).map((name) => (name === AUTO ? ALL_ADDONS : name));
  return [...(hasOwnBootstrap(outline) ? [] : shipped), ...loaded.flatMap(inFile)];
}
