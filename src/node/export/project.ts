// Finds the files that a project's messages may be written in. It reads source, so nothing needs to have been built.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename, join, relative, resolve } from 'node:path';
import { convertPathToPattern, globSync } from 'tinyglobby';
import { OWN_FOLDER } from '../engine/assets.js';
import { decodePage, decodeScript } from '../engine/encoding.js';
import { onFile } from '../engine/errors.js';
import { ignoredBy, isPage, isTemplate, kindOf, phaseOfHookFile } from '../engine/files.js';
import { isWithin, realPathOf, toPosix } from '../engine/paths.js';
import { hookFilesIn } from '../hosts/disk.js';
import { hooksFolderOf } from '../hosts/hooks-folder.js';
import { type JekyllConfig, readJekyllConfig } from '../hosts/jekyll/config.js';
import { jekyllBehind, optionsOfJekyll, sourceOf } from '../hosts/jekyll/index.js';
import { findWordPress, PLUGIN_FILE } from '../hosts/wordpress/install.js';
import { adviceForStack } from '../init/stacks.js';
import { takeApart } from '../rewrite/insertions.js';
import { MAX_SCRIPT_BYTES } from '../rewrite/scan/parse.js';
import {
  aboutUnreadCall,
  hasFrontMatter,
  type ProjectFile,
  printedCallsIn,
  withoutTemplateCode,
} from './source/blocks.js';

/** A JSON file matters only as a table of names. */
const MAX_JSON_BYTES = 100_000;
/** Others' code, and our own copies, at any depth. */
const NOT_OWN = [
  `**/{node_modules,bower_components,vendor,vendors,${OWN_FOLDER}}/**`,
  `**/${PLUGIN_FILE}`,
  '**/{__tests__,__mocks__}/**',
  '**/*.{d,test,spec,cy,stories}.*',
];
const MARKDOWN = /\.(md|markdown)$/i;
const GENERATED = ['dist', 'build', 'built', 'out', '_site'];
/** In a project's own folder, these are no part of its site. */
const NOT_SOURCE = [...GENERATED, 'coverage', 'test', 'tests', 'e2e', 'cypress', 'storybook-static'];

export interface ProjectOptions {
  readonly hooks?: string | undefined;
  readonly ignore?: string[] | undefined;
  /** Where `build` writes. */
  readonly built?: string | undefined;
}

export interface Project {
  readonly files: ProjectFile[];
  /** What Jekyll's config gives to `hooks.configure`. */
  readonly settings: object | undefined;
  readonly warnings: string[];
}

interface Tree {
  readonly folder: string;
  /** The folders in it to leave out. */
  readonly without: string[];
}

const projectTree = (folder: string, ...without: string[]): Tree => ({
  folder,
  without: [...NOT_SOURCE.map((name) => join(folder, name)), ...without],
});

const isProject = (folder: string): boolean =>
  existsSync(join(folder, 'package.json')) || adviceForStack(folder) !== undefined;

/** What a generator or a bundler has made may be out of date, so its source is read in its place. */
function treesOf(site: string | undefined, jekyll: JekyllConfig | undefined): Tree[] {
  const root = realPathOf('.');
  if (jekyll)
    return [projectTree(sourceOf(jekyll), resolve(jekyll.root, String(jekyll.values.destination ?? '_site')))];
  const wordPress = findWordPress(site ?? root);
  if (wordPress)
    return ['themes', 'plugins', 'mu-plugins'].map((name) => ({ folder: join(wordPress.content, name), without: [] }));
  if (!site) return [projectTree(root)];
  if (isProject(site)) return [projectTree(site)];
  const whole = { folder: site, without: [] };
  if (site === root || !isWithin(root, site) || !isProject(root)) return [whole];
  const stack = adviceForStack(root);
  const isGenerated = GENERATED.includes(basename(site)) || site === resolve(stack?.folders.site ?? '');
  const source = { folder: join(root, 'src'), without: [] };
  if (isGenerated && (stack || existsSync(source.folder))) return [projectTree(root, site)];
  return stack ? [whole, projectTree(root)] : [whole, source];
}

const labelOf = (source: string): string => toPosix(relative('.', source));
const bytesOf = (source: string): Buffer => onFile('read', labelOf(source), () => readFileSync(source));

/** A script that is not UTF-8 is in the encoding of the site's pages. */
function decoderFor(sources: string[]): (source: string) => string {
  const pages = new Map(sources.filter(isPage).map((source) => [source, decodePage(bytesOf(source))]));
  const legacyEncoding = [...pages.values()].find(({ encoding }) => !encoding.startsWith('UTF'))?.encoding;
  return (source) => (pages.get(source) ?? decodeScript(bytesOf(source), legacyEncoding)).text.replace(/\r\n?/g, '\n');
}

/** `site` is the published folder, unless the site is elsewhere. It need not have been built. */
export function readProject(site: string | undefined, { hooks, ignore, built }: ProjectOptions): Project {
  const { folder, warnings } = hooksFolderOf({ site, hooks });
  const onDisk = site && existsSync(site) ? site : undefined;
  const jekyll = readJekyllConfig(onDisk ?? '.') ?? (site ? jekyllBehind(site).config : undefined);
  const hookFiles = Object.values(hookFilesIn(folder)).map(({ source }) => realPathOf(source));
  const isIgnored = ignoredBy(ignore);

  function mayHaveCode(source: string): boolean {
    const size = statSync(source, { throwIfNoEntry: false })?.size ?? 0;
    if (/\.json$/i.test(source)) return size <= MAX_JSON_BYTES;
    const isCode = kindOf(source) !== 'other' || (!!jekyll && MARKDOWN.test(source));
    if (isCode && size > MAX_SCRIPT_BYTES) warnings.push(`${labelOf(source)} is too large, so it is not read.`);
    // With none in the hooks folder, a plugin's options may name another. Otherwise it is a copy, or does not run.
    const isStray = hookFiles.length > 0 && phaseOfHookFile(basename(source));
    return isCode && size <= MAX_SCRIPT_BYTES && !isStray;
  }

  function sourcesIn({ folder: cwd, without }: Tree): string[] {
    const output = built && realPathOf(built) !== cwd ? [realPathOf(built)] : [];
    const folders = [...without, ...output].filter((each) => isWithin(cwd, each));
    const skipped = folders.map((each) => `${convertPathToPattern(relative(cwd, each))}/**`);
    return globSync(['**', '{,*/}.vitepress/theme/**'], { cwd, ignore: [...NOT_OWN, ...skipped] })
      .filter((path) => !isIgnored(path))
      .map((path) => join(cwd, path))
      .filter(mayHaveCode);
  }

  const others = treesOf(onDisk, jekyll).flatMap(sourcesIn).map(realPathOf).sort();
  const sources = [...new Set([...hookFiles.sort(), ...others])];
  const decode = decoderFor(sources);

  function fileAt(source: string): ProjectFile | [] {
    const [label, written] = [labelOf(source), decode(source)];
    const isLiquid = !!jekyll && (isPage(source) || hasFrontMatter(written));
    if (MARKDOWN.test(source) && !isLiquid) return [];
    const hasTemplateCode = isLiquid || isTemplate(source);
    warnings.push(...printedCallsIn(source, written, hasTemplateCode).map((line) => aboutUnreadCall(label, line)));
    const text = hasTemplateCode ? withoutTemplateCode(written) : takeApart(written).source;
    return { source, label, text, isHookFile: hookFiles.includes(source), isTemplate: hasTemplateCode };
  }

  const files = sources.flatMap(fileAt);
  return { files, settings: optionsOfJekyll(jekyll).configure, warnings: [...warnings, ...(jekyll?.warnings ?? [])] };
}
