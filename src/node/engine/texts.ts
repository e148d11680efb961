// Reads a site's pages, and finds every text in it that is JavaScript.

import {
  isHookFile,
  isPage,
  isScript,
  isTemplate,
  readSiteFile,
  type Site,
  type SiteFile,
} from '../hosts/folder/site.js';
import { type Outline, outlinePage, type Tag } from '../rewrite/html/outline.js';
import {
  awaitsConsent,
  baseTagOf,
  fileAt,
  isInline,
  isModuleTag,
  isRemote,
  siteScripts,
  urlOf,
} from '../rewrite/html/scripts.js';
import { untouchableKind } from '../rewrite/html/untouchable.js';
import type { Unread } from '../rewrite/match/verdict.js';
import { MAX_SCRIPT_BYTES } from '../rewrite/scan/parse.js';
import { isOwnScript, OWN_FOLDER } from './assets.js';
import { decodePage, decodeScript } from './encoding.js';
import { FileCache, factsOf } from './file-cache.js';
import { findMap } from './source-maps.js';
import { showProgress } from './terminal.js';

const MAX_PAGE_BYTES = 32 * 1024 * 1024;
const COPIED_HOOK_FILE = new RegExp(`^${OWN_FOLDER}/\\w+-hooks\\.js$`);

const PACKAGE_FOLDER = /^(.*\/)?node_modules\/(@[^/]+\/)?[^/]+\//;

const packageOf = (path = ''): string | undefined => PACKAGE_FOLDER.exec(path)?.[0];

/** While its file is unchanged, a cache gives the same object again. */
export interface ScriptText {
  /** A script file's path, or an inline script's tag. */
  readonly at: string | Tag;
  readonly label: string;
  readonly isModule: boolean | undefined;
  /** It is in a fragment, or waits for consent. */
  readonly isLate?: boolean;
  /** It may well be no JavaScript, so nothing is said if it does not parse. */
  readonly mayBeText?: boolean;
  /** Set for what only a bundler can run. */
  readonly language?: string;
  read(): string;
  /** Gives the JSON of its source map, if it has one. */
  findMap?(code: string): string | undefined;
}

export interface SiteTexts extends Unread {
  readonly site: Site;
  readonly outlines: Map<string, Outline>;
  /** The pages that may have no script of ours, each with its kind. */
  readonly untouchable: Map<string, string>;
  /** The path that the site's own URLs put it under, if any start with a slash. */
  readonly impliedBase: string | undefined;
  readonly texts: ScriptText[];
  /** The scripts that are ignored, too large, or do not parse. */
  readonly unreadFiles: string[];
  /** The encoding of the site's pages, if it is not Unicode. */
  readonly legacyEncoding: string | undefined;
  readonly warnings: string[];
}

interface Page {
  readonly outline: Outline;
  readonly encoding: string;
  readonly untouchableAs: string | undefined;
  readonly inline: ScriptText[];
  readonly linked: { url: string; isModule: boolean }[];
}

export class TextCache {
  readonly pages = new FileCache<Page>();
  readonly scripts = new FileCache<ScriptText>();
}

/** `inlineCode` has one copy of each inline script, however many pages have it. */
function readPage(file: SiteFile, inlineCode: Map<string, string>): Page {
  const { text, encoding } = decodePage(readSiteFile(file));
  const outline = outlinePage(text);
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
  return { outline, encoding, untouchableAs, inline, linked };
}

/** Apart from `readPage`, so that `read` does not hold the page's text. */
function inlineText(tag: Tag, code: string, label: string, isInFragment: boolean): ScriptText {
  const mayBeText = awaitsConsent(tag);
  return { at: tag, label, isModule: isModuleTag(tag), isLate: isInFragment || mayBeText, mayBeText, read: () => code };
}

export function readTexts(site: Site, cache = new TextCache()): SiteTexts {
  const outlines = new Map<string, Outline>();
  const untouchable = new Map<string, string>();
  const texts: ScriptText[] = [];
  const warnings = [...site.warnings];
  /** A site at a project's root has the project's tools in it. Only packages that a page loads are part of the site. */
  const loadedPackages = new Set<string | undefined>([undefined]);
  const modules = new Set<string | undefined>();
  const inlineCode = new Map<string, string>();
  let impliedBase: string | undefined;
  let legacyEncoding: string | undefined;
  let hasRemoteScripts = false;

  function withinLimit(file: SiteFile, limit: number): { file: SiteFile; stamp: string } | [] {
    const { size, stamp } = factsOf(file);
    if (size <= limit) return { file, stamp };
    warnings.push(`${file.label} is over ${limit / 1024 / 1024} MB, so it is left as it is.`);
    return [];
  }

  function notePage(file: SiteFile, { outline, encoding, untouchableAs, inline, linked }: Page): void {
    outlines.set(file.path, outline);
    texts.push(...inline);
    if (!encoding.startsWith('UTF')) legacyEncoding ??= encoding;
    if (untouchableAs) untouchable.set(file.path, untouchableAs);
    for (const { url, isModule } of linked) {
      hasRemoteScripts ||= isRemote(url);
      const path = isRemote(url) ? undefined : fileAt(url, file.path, site.files, baseTagOf(outline)?.attributes.href);
      if (!path) continue;
      if (url.startsWith('/') && url.includes(`/${path}`))
        impliedBase ??= url.slice(0, url.lastIndexOf(`/${path}`) + 1);
      loadedPackages.add(packageOf(path));
      if (isModule) modules.add(path);
    }
  }

  const files = [...site.files.values()].filter(
    (file) => isHookFile(site, file) || !(isOwnScript(file.path) || COPIED_HOOK_FILE.test(file.path)),
  );

  // Pages first: they tell which scripts are modules, and what encoding those are in.
  const pages = files
    .filter((file) => isPage(file.path) && !packageOf(file.path) && !file.isIgnored)
    .flatMap((file) => withinLimit(file, MAX_PAGE_BYTES));
  const onProgress = showProgress('Reading page');
  for (const [index, { file, stamp }] of pages.entries()) {
    notePage(
      file,
      cache.pages.get(file.path, stamp, () => readPage(file, inlineCode)),
    );
    onProgress(index + 1, pages.length);
  }

  const scripts = files.filter(({ path }) => isScript(path) && loadedPackages.has(packageOf(path)));
  const readable = scripts
    .filter((file) => !file.isIgnored || isHookFile(site, file))
    .flatMap((file) => withinLimit(file, MAX_SCRIPT_BYTES));
  for (const { file, stamp } of readable) {
    const map = site.files.get(`${file.path}.map`);
    const mapStamp = map && factsOf(map).stamp;
    const isModule = modules.has(file.path) || /\.mjs$/i.test(file.path) || undefined;
    texts.push(
      cache.scripts.get(file.path, `${stamp} ${mapStamp} ${isModule} ${legacyEncoding}`, () =>
        fileText(site, file, isModule, legacyEncoding),
      ),
    );
  }
  const read = new Set(readable.map(({ file }) => file));
  const unreadFiles = scripts.filter((file) => !read.has(file)).map(({ label }) => label);
  const hasUnreadScripts = hasRemoteScripts || unreadFiles.length > 0;
  const unreadTemplate = files.find(({ path }) => isTemplate(path) && !packageOf(path))?.label;
  return {
    site,
    outlines,
    untouchable,
    impliedBase,
    texts,
    unreadFiles,
    legacyEncoding,
    hasUnreadScripts,
    unreadTemplate,
    warnings,
  };
}

function fileText(
  site: Site,
  file: SiteFile,
  isModule: boolean | undefined,
  legacyEncoding: string | undefined,
): ScriptText {
  return {
    at: file.path,
    label: file.label,
    isModule,
    read: () => decodeScript(readSiteFile(file), legacyEncoding).text,
    findMap: (code) => findMap(code, file.path, site)?.json,
  };
}
