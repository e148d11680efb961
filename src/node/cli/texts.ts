// Reads a site's pages, and finds every text in it that is JavaScript.
import { statSync } from 'node:fs';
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
import { MAX_SCRIPT_BYTES } from '../rewrite/scan/parse.js';
import { isOwnScript, OWN_FOLDER } from './assets.js';
import { decodePage, decodeScript } from './encoding.js';
import { onFile } from './errors.js';
import { isHookFile, isPage, isScript, readSiteFile, type Site, type SiteFile } from './site.js';
import { showProgress } from './terminal.js';

const MAX_PAGE_BYTES = 32 * 1024 * 1024;
const COPIED_HOOK_FILE = new RegExp(`^${OWN_FOLDER}/\\w+-hooks\\.js$`);

const PACKAGE_FOLDER = /^(.*\/)?node_modules\/(@[^/]+\/)?[^/]+\//;

const packageOf = (path = ''): string | undefined => PACKAGE_FOLDER.exec(path)?.[0];

export interface ScriptText {
  /** A script file's path, or an inline script's tag. */
  readonly at: string | Tag;
  readonly label: string;
  readonly isModule: boolean | undefined;
  /** It is in a fragment, or waits for consent. */
  readonly isLate?: boolean;
  /** It may well be no JavaScript, so nothing is said if it does not parse. */
  readonly mayBeText?: boolean;
  read(): string;
}

export interface SiteTexts {
  readonly site: Site;
  readonly outlines: Map<string, Outline>;
  /** The pages that may have no script of ours, each with its kind. */
  readonly untouchable: Map<string, string>;
  /** The path that the site's own URLs put it under, if any start with a slash. */
  readonly impliedBase: string | undefined;
  readonly texts: ScriptText[];
  /** The encoding of the site's pages, if it is not Unicode. */
  readonly legacyEncoding: string | undefined;
  readonly hasUnreadScripts: boolean;
  readonly warnings: string[];
}

export function readTexts(site: Site): SiteTexts {
  const outlines = new Map<string, Outline>();
  const untouchable = new Map<string, string>();
  const texts: ScriptText[] = [];
  let impliedBase: string | undefined;
  const warnings = [...site.warnings];
  /** A site at a project's root has the project's tools in it. Only packages that a page loads are part of the site. */
  const loadedPackages = new Set<string | undefined>([undefined]);
  const modules = new Set<string | undefined>();
  /** One copy of each, however many pages have it. */
  const inlineCode = new Map<string, string>();
  let legacyEncoding: string | undefined;
  let hasRemoteScripts = false;

  function isWithinLimit({ source, label }: SiteFile, limit: number): boolean {
    const fits = onFile('read', label, () => statSync(source).size) <= limit;
    if (!fits) warnings.push(`${label} is over ${limit / 1024 / 1024} MB, so it is left as it is.`);
    return fits;
  }

  function addInline(tag: Tag, slice: string, label: string, isInFragment: boolean): void {
    // A slice would keep its whole page in memory, so it is copied.
    const code = inlineCode.get(slice) ?? structuredClone(slice);
    inlineCode.set(code, code);
    const mayBeText = awaitsConsent(tag);
    texts.push({
      at: tag,
      label,
      isModule: isModuleTag(tag),
      isLate: isInFragment || mayBeText,
      mayBeText,
      read: () => code,
    });
  }

  function readPage(file: SiteFile): void {
    const { text, encoding } = decodePage(readSiteFile(file));
    const outline = outlinePage(text);
    outlines.set(file.path, outline);
    if (!encoding.startsWith('UTF')) legacyEncoding ??= encoding;
    const kind = untouchableKind(file.path, outline);
    if (kind) untouchable.set(file.path, kind);
    for (const tag of kind ? [] : siteScripts(outline)) {
      const src = urlOf(tag);
      if (isInline(tag)) addInline(tag, text.slice(tag.content.start, tag.content.end), file.label, outline.isFragment);
      if (src === undefined) continue;
      if (isRemote(src)) hasRemoteScripts = true;
      else {
        const path = fileAt(src, file.path, site.files, baseTagOf(outline)?.attributes.href);
        if (path && src.startsWith('/') && src.includes(`/${path}`))
          impliedBase ??= src.slice(0, src.lastIndexOf(`/${path}`) + 1);
        loadedPackages.add(packageOf(path));
        if (isModuleTag(tag)) modules.add(path);
      }
    }
  }

  const files = [...site.files.values()].filter(
    (file) => isHookFile(site, file) || !(isOwnScript(file.path) || COPIED_HOOK_FILE.test(file.path)),
  );

  // Pages first: they tell which scripts are modules, and what encoding those are in.
  const pages = files.filter(
    (file) => isPage(file.path) && !packageOf(file.path) && !file.isIgnored && isWithinLimit(file, MAX_PAGE_BYTES),
  );
  const onProgress = showProgress('Reading page');
  for (const [index, page] of pages.entries()) {
    readPage(page);
    onProgress(index + 1, pages.length);
  }

  const scripts = files.filter(({ path }) => isScript(path) && loadedPackages.has(packageOf(path)));
  const readable = scripts.filter(
    (file) => (!file.isIgnored || isHookFile(site, file)) && isWithinLimit(file, MAX_SCRIPT_BYTES),
  );
  for (const file of readable) {
    const isModule = modules.has(file.path) || /\.mjs$/i.test(file.path) || undefined;
    texts.push({
      at: file.path,
      label: file.label,
      isModule,
      read: () => decodeScript(readSiteFile(file), legacyEncoding).text,
    });
  }
  return {
    site,
    outlines,
    untouchable,
    impliedBase,
    texts,
    legacyEncoding,
    hasUnreadScripts: hasRemoteScripts || readable.length < scripts.length,
    warnings,
  };
}
