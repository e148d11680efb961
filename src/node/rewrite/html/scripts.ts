import { isBootstrapTag, isBuiltTag } from './inject.js';
import type { Outline, Tag } from './outline.js';

const JAVASCRIPT = /^(|module|(text|application)\/(x-)?(java|ecma)script(1\.\d)?)$/;

const typeOf = ({ attributes }: Tag): string => (attributes.type ?? '').trim().toLowerCase();

export const isModuleTag = (tag: Tag): boolean => typeOf(tag) === 'module';
export const isImportMap = (tag: Tag): boolean => tag.name === 'script' && typeOf(tag) === 'importmap';

/** The tags that run the site's own JavaScript. */
export const siteScripts = ({ tags }: Outline): Tag[] =>
  tags.filter(
    (tag) => tag.name === 'script' && JAVASCRIPT.test(typeOf(tag)) && !isBuiltTag(tag) && !isBootstrapTag(tag),
  );

export const isInline = (tag: Tag): boolean => !('src' in tag.attributes) && !tag.isApart && tag.isClosed;

export const isRemote = (url: string): boolean => /^\s*([a-z][a-z\d+.-]*:|\/\/)/i.test(url);

/** The site's file that a URL means. A site may be served under any path, so leading folders can be dropped. */
export function fileAt(url: string, page: string, files: ReadonlyMap<string, unknown>): string | undefined {
  let segments: string[];
  try {
    const pageUrl = `http://site.invalid/${page.split('/').map(encodeURIComponent).join('/')}`;
    segments = decodeURIComponent(new URL(url, pageUrl).pathname).split('/');
  } catch {
    return;
  }
  return segments.map((_, dropped) => segments.slice(dropped + 1).join('/')).find((path) => files.has(path));
}
