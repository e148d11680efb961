import type { Outline, Tag } from './outline.js';

/** Marks our tags, so that a later build can replace them. The include and the snippet leave its value empty. */
export const MARK = 'data-sitehooks';

export const isBuiltTag = (tag: Tag): boolean => tag.attributes[MARK] === 'build';
export const isBootstrapTag = (tag: Tag): boolean => tag.attributes[MARK] === '';

/** The attribute in which a bootstrap is told what the build knows. */
export const KNOWLEDGE = 'data-built';
/** The attribute that has the bootstrap load post-hooks.js. */
export const POST_HOOKS = 'data-post-hooks';
/** Keeps a pasted URL of that file, once the build has given it tags of its own. */
export const PASTED_POST_HOOKS = 'data-pasted-post-hooks';

export const postHooksUrlOf = ({ attributes }: Tag): string | undefined =>
  attributes[PASTED_POST_HOOKS] ?? attributes[POST_HOOKS];

const fileNameOf = (url: string): string | undefined =>
  url
    .replace(/[?#].*/, '')
    .split('/')
    .pop();

export const loadsFile = (url: string | undefined, file: { url: string }): boolean =>
  url !== undefined && fileNameOf(url) === fileNameOf(file.url);

const JAVASCRIPT = /^(|module|(text|application)\/(x-)?(java|ecma)script(1\.\d)?)$/;

const typeOf = ({ attributes }: Tag): string => (attributes.type ?? '').trim().toLowerCase();

/** A consent tool turns it into a script later. Those tools need a class or a data attribute; with neither, it is just text. */
export const awaitsConsent = (tag: Tag): boolean =>
  typeOf(tag) === 'text/plain' &&
  Object.keys(tag.attributes).some((name) => name === 'class' || name.startsWith('data-'));

export const isModuleTag = (tag: Tag): boolean =>
  typeOf(tag) === 'module' || (awaitsConsent(tag) && tag.attributes['data-type'] === 'module');
export const isImportMap = (tag: Tag): boolean => tag.name === 'script' && typeOf(tag) === 'importmap';

/** The tags that run the site's own JavaScript. */
export const siteScripts = ({ tags }: Outline): Tag[] =>
  tags.filter(
    (tag) => tag.name === 'script' && (JAVASCRIPT.test(typeOf(tag)) || awaitsConsent(tag)) && !(MARK in tag.attributes),
  );

/** The URL of the file that a tag loads, now or after consent. */
export const urlOf = ({ attributes }: Tag): string | undefined =>
  attributes.src ?? attributes.href ?? attributes['data-src'];

export const isInline = (tag: Tag): boolean => !('src' in tag.attributes) && !tag.isApart && tag.isClosed;

export function runsDuringParsing(tag: Tag): boolean {
  const isDeferred = isModuleTag(tag) || ('defer' in tag.attributes && 'src' in tag.attributes);
  return !isDeferred || 'async' in tag.attributes;
}

export const baseTagOf = ({ tags }: Outline): Tag | undefined =>
  tags.find((tag) => tag.name === 'base' && !tag.isApart && 'href' in tag.attributes);

export const isRemote = (url: string): boolean => /^\s*([a-z][a-z\d+.-]*:|\/\/)/i.test(url);

/** The site's file that a URL means. A site may be served under any path, so leading folders can be dropped. */
export function fileAt(
  url: string,
  page: string,
  files: ReadonlyMap<string, unknown>,
  baseHref = '',
): string | undefined {
  let segments: string[];
  try {
    const pageUrl = `http://site.invalid/${page.split('/').map(encodeURIComponent).join('/')}`;
    segments = decodeURIComponent(new URL(url, new URL(baseHref, pageUrl)).pathname).split('/');
  } catch {
    return;
  }
  return segments.map((_, dropped) => segments.slice(dropped + 1).join('/')).find((path) => files.has(path));
}
