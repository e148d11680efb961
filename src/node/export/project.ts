// Reads the files that a project's messages may be written in.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { isOwnScript, OWN_FOLDER } from '../engine/assets.js';
import { decodePage, decodeScript } from '../engine/encoding.js';
import { onFile } from '../engine/errors.js';
import { ignoredBy, isPage, isTemplate, kindOf, phaseOfHookFile } from '../engine/files.js';
import { isWithin, pathFrom, realPathOf, toPosix } from '../engine/paths.js';
import { fileNear } from '../hosts/bundler/resolve.js';
import { hookFilesIn } from '../hosts/disk.js';
import { hooksFolderOf } from '../hosts/hooks-folder.js';
import { readJekyllConfig } from '../hosts/jekyll/config.js';
import { jekyllBehind, optionsOfJekyll } from '../hosts/jekyll/index.js';
import { adviceForStack } from '../init/stacks.js';
import { takeApart } from '../rewrite/insertions.js';
import { isMarkdown, withoutShownCode } from '../rewrite/markdown.js';
import { MAX_SCRIPT_BYTES } from '../rewrite/scan/parse.js';
import type { ProjectFile } from './source/blocks.js';
import { hasFrontMatter, withoutTemplateCode } from './source/templates.js';
import { pathsIn, type Tree, treesOf } from './trees.js';

/** A JSON file matters only as a table of names. */
const MAX_JSON_BYTES = 100_000;
const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*['"](\.\.?\/[^'"\n]+)['"]/g;

export interface ProjectOptions {
  readonly hooks?: string | undefined;
  readonly ignore?: string[] | undefined;
  /** Where `build` writes. */
  readonly built?: string | undefined;
}

export interface Project {
  readonly files: ProjectFile[];
  /** The published pages and scripts that are not among those, as when they were made from them. */
  readonly published: ProjectFile[];
  /** What Jekyll's config gives to `hooks.configure`. */
  readonly settings: object | undefined;
  readonly warnings: string[];
}

const labelOf = (source: string): string => pathFrom('.', source);
const bytesOf = (source: string): Buffer => onFile('read', labelOf(source), () => readFileSync(source));
const isRunAsItIs = (source: string): boolean => ['page', 'script'].includes(kindOf(source));

/** A script that is not UTF-8 is in the encoding of the site's pages. */
function decoderFor(sources: string[]): (source: string) => string {
  const pages = new Map(sources.filter(isPage).map((source) => [source, decodePage(bytesOf(source))]));
  const legacyEncoding = [...pages.values()].find(({ encoding }) => !encoding.startsWith('UTF'))?.encoding;
  return (source) => {
    const decoded = isPage(source) ? (pages.get(source) ?? decodePage(bytesOf(source))) : undefined;
    return (decoded ?? decodeScript(bytesOf(source), legacyEncoding)).text.replace(/\r\n?/g, '\n');
  };
}

const importedBy = ({ source, text }: ProjectFile): string[] =>
  Array.from(text.matchAll(RELATIVE_IMPORT), ([, specifier = '']) => resolve(dirname(source), specifier))
    .flatMap((path) => fileNear(path) ?? [])
    .filter((path) => !/[\\/]node_modules[\\/]/.test(path) && !isOwnScript(toPosix(path)));

/** `site` is the published folder, unless the site is elsewhere. It need not have been built. */
export function readProject(site: string | undefined, { hooks, ignore, built }: ProjectOptions): Project {
  const { folder, warnings } = hooksFolderOf({ site, hooks });
  const onDisk = site && existsSync(site) ? site : undefined;
  const jekyll = readJekyllConfig(onDisk ?? '.') ?? (site ? jekyllBehind(site).config : undefined);
  const hookFiles = Object.values(hookFilesIn(folder)).map(({ source }) => realPathOf(source));
  const isIgnored = ignoredBy(ignore);
  const mayHaveOtherHookFiles = !hookFiles.length || (hooks === undefined && !!adviceForStack('.'));
  /** Nothing fills in a page of the published folder. Jekyll's own folder may have been given in its place. */
  const isFinished = (source: string): boolean =>
    !!onDisk && isWithin(onDisk, source) && !(jekyll && isWithin(onDisk, realPathOf(jekyll.root)));

  /** A plugin's options may name another hooks folder. Otherwise such a file is a copy, or does not run. */
  function isStray(source: string): boolean {
    if (!phaseOfHookFile(basename(source))) return false;
    const isCopy = basename(dirname(source)) === OWN_FOLDER || /^(public|static)\//.test(labelOf(source));
    return isCopy || !mayHaveOtherHookFiles;
  }

  function mayHaveCode(source: string): boolean {
    const size = statSync(source, { throwIfNoEntry: false })?.size ?? 0;
    if (/\.json$/i.test(source)) return size <= MAX_JSON_BYTES;
    const isCode = kindOf(source) !== 'other' || isMarkdown(source);
    if (isCode && size > MAX_SCRIPT_BYTES) warnings.push(`${labelOf(source)} is too large, so it is not read.`);
    return isCode && size <= MAX_SCRIPT_BYTES;
  }

  const sourcesIn = (tree: Tree): string[] =>
    pathsIn({ ...tree, without: [...tree.without, ...(built ? [realPathOf(built)] : [])] })
      .filter((path) => !isIgnored(path))
      .map((path) => join(tree.folder, path))
      .filter((source) => !isStray(source) && mayHaveCode(source))
      .map(realPathOf);

  const sources = new Set([...hookFiles.sort(), ...treesOf(onDisk, jekyll).flatMap(sourcesIn).sort()]);
  const decode = decoderFor([...sources]);

  function fileAt(source: string): ProjectFile {
    const written = isMarkdown(source) ? withoutShownCode(decode(source)) : decode(source);
    const isFilledIn = isPage(source) || isMarkdown(source) || (!!jekyll && hasFrontMatter(written));
    const hasTemplateCode = isTemplate(source) || (isFilledIn && !isFinished(source));
    const text = hasTemplateCode ? withoutTemplateCode(written) : takeApart(written).source;
    const template = hasTemplateCode ? written : undefined;
    return { source, label: labelOf(source), text, template, isHookFile: hookFiles.includes(source) };
  }

  const files: ProjectFile[] = [];
  for (const source of sources) {
    const file = fileAt(source);
    files.push(file);
    // A bundler follows an import into any folder.
    for (const path of importedBy(file))
      if (!sources.has(path) && !isIgnored(labelOf(path)) && mayHaveCode(path)) sources.add(path);
  }
  const published = onDisk ? sourcesIn({ folder: onDisk, without: [], isWanted: isRunAsItIs }) : [];
  return {
    files,
    published: published
      .filter((source) => !sources.has(source))
      .sort()
      .map(fileAt),
    settings: optionsOfJekyll(jekyll).configure,
    warnings: [...new Set([...warnings, ...(jekyll?.warnings ?? [])])],
  };
}
