// Reads one page.
import { type Outline, outlinePage, type Tag } from '../rewrite/html/outline.js';
import { integrityUrlsIn } from '../rewrite/html/page.js';
import { awaitsConsent, isInline, isModuleTag, siteScripts, urlOf } from '../rewrite/html/scripts.js';
import { untouchableKind } from '../rewrite/html/untouchable.js';
import { addonsMentionedIn } from '../rewrite/scan/addons.js';
import { applySplices } from '../rewrite/splice.js';
import { decodePage } from './encoding.js';
import type { ScriptText } from './reading.js';
import type { SiteFile } from './seam.js';

export interface Page {
  readonly outline: Outline;
  readonly encoding: string;
  /** Its kind, if it may have no script of ours. */
  readonly untouchableAs: string | undefined;
  /** It is in an encoding that nothing declares, so what we read of it is not what a browser does. */
  readonly isMisread: boolean;
  readonly inline: ScriptText[];
  readonly linked: { url: string; isModule: boolean }[];
  /** The URL of each file that it gives a hash for. */
  readonly hashed: string[];
}

export const isWholePage = ({ outline, untouchableAs, isMisread }: Page): boolean =>
  isMisread || !(outline.isFragment || untouchableAs);

/** Markup starts with ASCII, which in UTF-16 and UTF-32 has a zero byte beside each character. */
const hasZeroBytes = (text: string): boolean => /\0.?\0/s.test(text.slice(0, 64));

/** Apart from `readPage`, so that `read` does not hold the page's text. */
function inlineText(tag: Tag, code: string, label: string, isInFragment: boolean): ScriptText {
  const mayBeText = awaitsConsent(tag);
  return { at: tag, label, isModule: isModuleTag(tag), isLate: isInFragment || mayBeText, mayBeText, read: () => code };
}

/** `inlineCode` has one copy of each inline script, however many pages have it. */
export function readPage(file: SiteFile, inlineCode = new Map<string, string>()): Page {
  const { text, encoding } = decodePage(file.read(), file.charset);
  const outline = { ...outlinePage(text), ...(file.isOpenedAsPage && { isFragment: false }) };
  const untouchableAs = untouchableKind(file.path, outline);
  const tags = untouchableAs ? [] : siteScripts(outline);
  const inline = tags.filter(isInline).map((tag) => {
    const slice = text.slice(tag.content.start, tag.content.end);
    // A slice would keep its whole page in memory, so it is copied.
    const code = inlineCode.get(slice) ?? structuredClone(slice);
    inlineCode.set(code, code);
    return inlineText(tag, code, file.label, outline.isFragment);
  });
  const linked = tags.flatMap((tag) => {
    const url = urlOf(tag);
    return url === undefined ? [] : { url, isModule: isModuleTag(tag) };
  });
  const hashed = integrityUrlsIn(text, outline);
  return { outline, encoding, untouchableAs, isMisread: hasZeroBytes(text), inline, linked, hashed };
}

/** The add-ons that a page's markup may use, as in `onclick`. `unread` are its script tags whose text counts too. */
export function addonsInMarkup(file: SiteFile, { tags }: Outline, unread: Tag[]): string[] {
  const { text } = decodePage(file.read(), file.charset);
  const others = tags.filter((tag) => tag.name === 'script' && !unread.includes(tag));
  const cuts = others.map(({ content }) => ({ ...content, text: '' }));
  return addonsMentionedIn(applySplices(text, cuts));
}
