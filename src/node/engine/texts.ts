// Finds every text in a site that is JavaScript.
import { baseTagOf, isRemote } from '../rewrite/html/scripts.js';
import type { ImportFacts } from '../rewrite/match/imports.js';
import type { Unread } from '../rewrite/match/verdict.js';
import { MAX_SCRIPT_BYTES } from '../rewrite/scan/parse.js';
import { isOwnScript, OWN_FOLDER } from './assets.js';
import { isHookFile } from './files.js';
import { MAX_PAGE_BYTES, overLimit } from './limits.js';
import type { Module } from './modules.js';
import type { Page } from './pages.js';
import type { Reader } from './reader.js';
import type { ScriptText } from './reading.js';
import type { Host, Site, SiteFile } from './seam.js';
import { templateReader } from './templates.js';

const MAX_SOURCE_BYTES = 2 * 1024 * 1024;
const COPIED_HOOK_FILE = new RegExp(`^${OWN_FOLDER}/\\w+-hooks\\.js$`);
const PACKAGE_FOLDER = /^(.*\/)?node_modules\/(@[^/]+\/)?[^/]+\//;
const NEVER_IN_A_PAGE = /(^|\/)(node_modules|\.\w+)\/|\.(d|test|spec|config)\.\w+$/;

const packageOf = (path = ''): string | undefined => PACKAGE_FOLDER.exec(path)?.[0];

const hasImportMap = ({ outline }: Page): boolean =>
  outline.tags.some(({ attributes }) => /^\s*importmap/i.test(attributes.type ?? ''));

export interface SiteTexts extends Unread, ImportFacts {
  readonly site: Site;
  /** Those that could be read. */
  readonly pages: Map<SiteFile, Page>;
  readonly modules: Map<SiteFile, Module>;
  readonly texts: ScriptText[];
  /** The pages and scripts that are ignored, too large or in an unknown encoding, and the templates. */
  readonly passedOver: SiteFile[];
  /** The path that the site's own URLs put it under, if any start with a slash. */
  readonly impliedBase: string | undefined;
  /** The encoding of the site's pages, if it is not Unicode. */
  readonly legacyEncoding: string | undefined;
  readonly theme: string | undefined;
  readonly warnings: string[];
}

function readPages(files: SiteFile[], host: Host, reader: Reader, warnings: string[]): Map<SiteFile, Page> {
  const pages = new Map<SiteFile, Page>();
  const inlineCode = new Map<string, string>();
  const onProgress = host.progress?.('Reading page');
  for (const [index, file] of files.entries()) {
    const page = file.facts().size > MAX_PAGE_BYTES ? undefined : reader.page(file, inlineCode);
    if (!page) warnings.push(overLimit(file, MAX_PAGE_BYTES));
    else if (page.isMisread)
      warnings.push(
        `${file.label} seems to be UTF-16 with no byte-order mark, so it is left as it is. Save it as UTF-8.`,
      );
    else pages.set(file, page);
    onProgress?.(index + 1, files.length);
  }
  return pages;
}

/** What the pages' tags say of the site's scripts. */
function followTags(site: Site, pages: Map<SiteFile, Page>) {
  /** A site at a project's root has the project's tools in it. Only packages that a page loads are part of the site. */
  const loadedPackages = new Set<string | undefined>([undefined]);
  const loadedAsModules = new Set<SiteFile>();
  let impliedBase: string | undefined;
  let hasRemoteScripts = false;
  for (const [page, { outline, linked }] of pages) {
    for (const { url, isModule } of linked) {
      hasRemoteScripts ||= isRemote(url);
      const file = isRemote(url) ? undefined : site.fileAt(url, page, baseTagOf(outline)?.attributes.href);
      if (!file) continue;
      if (url.startsWith('/') && url.includes(`/${file.path}`))
        impliedBase ??= url.slice(0, url.lastIndexOf(`/${file.path}`) + 1);
      loadedPackages.add(packageOf(file.path));
      if (isModule) loadedAsModules.add(file);
    }
  }
  return { loadedPackages, loadedAsModules, impliedBase, hasRemoteScripts };
}

export function readTexts(
  host: Host,
  reader: Reader,
  isIgnored: (label: string) => boolean,
  theme?: string,
): SiteTexts {
  const site = host.site();
  const warnings = [...(site.warnings ?? [])];
  const files = [...site.files.values()].filter(
    (file) => isHookFile(site, file) || !(isOwnScript(file.label) || COPIED_HOOK_FILE.test(file.path)),
  );
  const mayChange = (file: SiteFile): boolean => isHookFile(site, file) || !(file.isFixed || isIgnored(file.label));

  // Pages first: they tell which scripts are modules, and what encoding those are in.
  const allPages = files.filter(({ kind, path }) => kind === 'page' && !packageOf(path));
  const pages = readPages(allPages.filter(mayChange), host, reader, warnings);
  const { loadedPackages, loadedAsModules, impliedBase, hasRemoteScripts } = followTags(site, pages);
  const legacyEncoding = [...pages.values()].find(({ encoding }) => !encoding.startsWith('UTF'))?.encoding;

  const isSource = (file: SiteFile): boolean =>
    !!host.onlyReports && !NEVER_IN_A_PAGE.test(file.path) && file.facts().size <= MAX_SOURCE_BYTES;
  const code = files.filter((file) =>
    file.kind === 'module'
      ? site.isBundled || (mayChange(file) && isSource(file))
      : file.kind === 'script' && (site.isPartial || site.isBundled || loadedPackages.has(packageOf(file.path))),
  );
  const tooLarge = new Set(code.filter((file) => mayChange(file) && file.facts().size > MAX_SCRIPT_BYTES));
  const isRead = (file: SiteFile): boolean => mayChange(file) && !tooLarge.has(file);
  const read = code.filter(isRead);
  const modules = new Map(read.filter(({ kind }) => kind === 'module').map((file) => [file, reader.module(file)]));
  const isModule = (file: SiteFile): true | undefined =>
    loadedAsModules.has(file) || /\.mjs$/i.test(file.path) || undefined;

  const templates = files.filter(({ kind, path }) => kind === 'template' && !packageOf(path));
  return {
    site,
    pages,
    modules,
    texts: [
      ...(site.isBundled ? [] : [...pages.values()].flatMap(({ inline }) => inline)),
      ...read.flatMap((file) => (modules.has(file) ? [] : reader.script(file, site, isModule(file), legacyEncoding))),
      ...[...modules.values()].flatMap(({ scripts }) => scripts),
    ],
    passedOver: [...allPages.filter((file) => !pages.has(file)), ...code.filter((file) => !isRead(file)), ...templates],
    impliedBase,
    legacyEncoding,
    theme,
    hasUnreadScripts: site.isBundled || site.isPartial || hasRemoteScripts || read.length < code.length,
    hasUnseenImports: site.isPartial || [...pages.values()].some(hasImportMap) || ![...loadedAsModules].every(isRead),
    filesImported: site.filesImported,
    unreadTemplate: site.isPartial ? 'another page' : templates[0]?.label,
    templateScripts: templates.length ? templateReader(templates) : undefined,
    warnings: [...warnings, ...Array.from(tooLarge, (file) => overLimit(file, MAX_SCRIPT_BYTES))],
  };
}
