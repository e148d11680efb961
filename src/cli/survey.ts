// Reads every page and script of a site once, and keeps only what was learnt from them.
import { statSync } from 'node:fs';
import { takeApart } from '../rewrite/expose.js';
import { digest } from '../rewrite/html/digest.js';
import { type Outline, outlinePage, type Tag } from '../rewrite/html/outline.js';
import { fileAt, isInline, isModuleTag, isRemote, siteScripts } from '../rewrite/html/scripts.js';
import type { Script } from '../rewrite/match/catalogue.js';
import { scanScript, TOO_LARGE } from '../rewrite/scan/index.js';
import { MAX_SCRIPT_BYTES, Unreadable } from '../rewrite/scan/parse.js';
import { isOwnScript, OWN_FOLDER } from './assets.js';
import { decodePage, decodeScript } from './encoding.js';
import { onFile } from './errors.js';
import { isPage, isScript, readSiteFile, type Site, type SiteFile } from './site.js';

export const MAX_PAGE_BYTES = 32 * 1024 * 1024;

export interface Survey {
  readonly site: Site;
  readonly outlines: Map<string, Outline>;
  readonly scripts: Script[];
  /** By a script file's path, or by an inline script's tag. */
  readonly scriptAt: Map<string | Tag, Script>;
  /** Minified, or under a licence banner: probably not the site's own code. */
  readonly libraries: Set<Script>;
  /** Those that hold an earlier build's insertions. */
  readonly builtBefore: Set<Script>;
  /** The encoding of the site's pages, if it is not Unicode. */
  legacyEncoding?: string | undefined;
  hasUnreadScripts: boolean;
  readonly warnings: string[];
}

export type OnProgress = (done: number, total: number) => void;

const sizeOf = ({ source, label }: SiteFile): number => onFile('read', label, () => statSync(source).size);
const looksLikeLibrary = (code: string): boolean =>
  /^\s*\/\*!|@license/.test(code.slice(0, 500)) || (code.length > 1000 && code.length / code.split('\n').length > 200);

function tryScan(source: string, inlineAt: number | undefined, isModule: boolean | undefined): Script | Unreadable {
  try {
    return { files: [], inlineAt, scan: scanScript(source, { isModule }) };
  } catch (error) {
    if (error instanceof Unreadable) return error;
    throw error;
  }
}

export function surveySite(site: Site, onProgress?: OnProgress): Survey {
  const survey: Survey = {
    site,
    outlines: new Map(),
    scripts: [],
    scriptAt: new Map(),
    libraries: new Set(),
    builtBefore: new Set(),
    hasUnreadScripts: false,
    warnings: [...site.warnings],
  };
  const byDigest = new Map<string, Script | Unreadable>();
  const modules = new Set<string | undefined>();

  function leaveAlone(where: string, reason: string): void {
    survey.hasUnreadScripts = true;
    survey.warnings.push(`${where} ${reason}. It is left as it is, and its functions can only be hooked at run time.`);
  }

  function addScript(at: string | Tag, text: string, label: string, isModule: boolean | undefined): void {
    const { source } = takeApart(text);
    const inlineAt = typeof at === 'string' ? undefined : at.contentLine;
    const key = `${!inlineAt}${isModule}${digest(source)}`;
    const isNew = !byDigest.has(key);
    const script = byDigest.get(key) ?? tryScan(source, inlineAt, isModule);
    byDigest.set(key, script);
    if (script instanceof Unreadable) {
      if (isNew || !inlineAt) leaveAlone(inlineAt ? `The script at ${label}:${inlineAt}` : label, script.message);
      return;
    }
    if (isNew) survey.scripts.push(script);
    if (isNew && looksLikeLibrary(source)) survey.libraries.add(script);
    if (source !== text) survey.builtBefore.add(script);
    script.files.push(label);
    survey.scriptAt.set(at, script);
  }

  function readPage(file: SiteFile): void {
    const { text, encoding } = decodePage(readSiteFile(file));
    const outline = outlinePage(text);
    survey.outlines.set(file.path, outline);
    if (!encoding.startsWith('UTF')) survey.legacyEncoding ??= encoding;
    for (const tag of outline.isFragment ? [] : siteScripts(outline)) {
      const { src = '' } = tag.attributes;
      if (isInline(tag)) addScript(tag, text.slice(tag.content.start, tag.content.end), file.label, isModuleTag(tag));
      else if (isRemote(src)) survey.hasUnreadScripts = true;
      else if (isModuleTag(tag)) modules.add(fileAt(src, file.path, (path) => site.files.has(path)));
    }
  }

  function readScript(file: SiteFile): void {
    const { text } = decodeScript(readSiteFile(file), survey.legacyEncoding);
    addScript(file.path, text, file.label, modules.has(file.path) || /\.mjs$/i.test(file.path) || undefined);
  }

  const hookFiles = Object.values(site.hookFiles);
  const isOurs = ({ path }: SiteFile): boolean =>
    isOwnScript(path) || new RegExp(`^${OWN_FOLDER}/\\w+-hooks\\.js$`).test(path);
  const files = [...site.files.values()].filter((file) => hookFiles.includes(file) || !isOurs(file));
  const isRead = (file: SiteFile): boolean => !file.isIgnored || hookFiles.includes(file);
  survey.hasUnreadScripts = files.some((file) => isScript(file.path) && !isRead(file));

  // Pages first: they tell which scripts are modules, and what encoding those are in.
  const queue = [isPage, isScript].flatMap((isKind) => files.filter((file) => isKind(file.path) && isRead(file)));
  for (const [index, file] of queue.entries()) {
    if (isScript(file.path)) sizeOf(file) > MAX_SCRIPT_BYTES ? leaveAlone(file.label, TOO_LARGE) : readScript(file);
    else if (sizeOf(file) <= MAX_PAGE_BYTES) readPage(file);
    else
      survey.warnings.push(
        `${file.label} is over ${MAX_PAGE_BYTES / 1024 / 1024} MB. It is left as it is, without hooks.`,
      );
    onProgress?.(index + 1, queue.length);
  }
  return survey;
}
