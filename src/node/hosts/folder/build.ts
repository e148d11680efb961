// Builds a folder into another, or in place. It prints nothing.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { OWN_FOLDER } from '../../engine/assets.js';
import { UserError } from '../../engine/errors.js';
import { isHookFile } from '../../engine/files.js';
import { isWithin, pathFrom, realPathOf, requireFolder } from '../../engine/paths.js';
import type { Edition, Findings, Host, Options } from '../../engine/seam.js';
import { findingsToBuildWith } from '../buildable.js';
import type { DiskFile } from '../disk.js';
import { jekyllSourceOf } from '../hooks-folder.js';
import { aboutMissingInclude } from '../jekyll/index.js';
import { type Write, writeAllOrNothing } from '../writing/index.js';
import { openFolder } from './index.js';
import { mayStayIn, namesOf, removeCopies } from './project-files.js';
import type { FolderEdition, FolderSite } from './site.js';

const SNIPPETS_ADDONS = `/${OWN_FOLDER}/addons.js`;

export interface BuildOptions extends Options {
  readonly out?: string | undefined;
  readonly inPlace?: boolean | undefined;
}

/** What was done to the pages. The digests are what a Content-Security-Policy header must allow. */
export interface PageTally {
  readonly given: string[];
  withOwnTags: number;
  fragments: number;
  readonly inlineDigests: Set<string>;
  readonly changedInline: Set<string>;
}

export interface Built {
  readonly edition: Edition;
  readonly findings: Findings;
  readonly pages: PageTally;
  /** The project's own files that the site had, and that the result has not. */
  readonly withheld: DiskFile[];
  readonly warnings: string[];
}

function chooseTarget(folder: string, { out, inPlace }: BuildOptions): string {
  const root = requireFolder(folder, 'site');
  if (!out === !inPlace)
    throw new UserError('Give either --out <dir>, to write a copy, or --in-place, to change the site itself.');
  if (!out) return root;
  const target = realPathOf(out);
  if (isWithin(root, target))
    throw new UserError(`--out ${out} is inside the site. Choose a folder outside ${folder}, or use --in-place.`);
  if (isWithin(target, root)) throw new UserError(`--out ${out} contains the site. Choose a folder beside ${folder}.`);
  return target;
}

function renderCounting(edition: Edition, file: DiskFile, tally: PageTally): Buffer | undefined {
  if (file.kind !== 'page') return edition.render(file);
  const page = edition.renderPage(file);
  if (page?.outcome === 'given') tally.given.push(file.path);
  if (page?.outcome === 'has its own') tally.withOwnTags++;
  if (page?.outcome === 'fragment') tally.fragments++;
  for (const digest of page?.needs?.inline ?? []) tally.inlineDigests.add(digest);
  for (const digest of page?.changedInline ?? []) tally.changedInline.add(digest);
  return page?.bytes;
}

function* writesOf(
  edition: FolderEdition,
  isInPlace: boolean,
  tally: PageTally,
  progress: Host['progress'],
): Generator<Write> {
  const { site } = edition;
  const onProgress = progress?.('Writing file');
  function* ifNew(path: string, content: Buffer): Generator<Write> {
    const destination = join(site.root, path);
    if (!isInPlace || !existsSync(destination) || !readFileSync(destination).equals(content)) yield { path, content };
  }

  const files = [...site.files.values()].filter(({ path }) => !edition.ownFiles.has(path));
  for (const [index, file] of files.entries()) {
    const isLink = file.source !== join(site.root, file.path) && !isHookFile(site, file);
    // In place, a link stays a link, and what it leads to is changed under its own name.
    const content = isInPlace && isLink ? undefined : renderCounting(edition, file, tally);
    if (content) yield* ifNew(file.path, content);
    else if (!isInPlace) yield { path: file.path, source: file.source };
    else if (isHookFile(site, file)) yield* ifNew(file.path, file.read());
    onProgress?.(index + 1, files.length);
  }
  for (const [path, content] of edition.ownFiles) yield* ifNew(path, content);
}

function aboutFolder(folder: string, site: FolderSite): string[] {
  const { root, files, hookFiles, hooksFolder } = site;
  const hasPages = [...files.values()].some(({ kind }) => kind === 'page');
  const hasServer = [...files.values()].some(({ kind, path }) => kind === 'template' || path.endsWith(SNIPPETS_ADDONS));
  const isOutOfReach = hasServer && !hasPages && !isWithin(root, hooksFolder) && Object.keys(hookFiles).length > 0;
  return [
    !hasPages && !hasServer && `${folder} has no HTML page. Give the folder that you publish.`,
    isOutOfReach &&
      `${folder} has no HTML page to add our scripts to, and the snippet cannot load the hook files, which are outside it. Run \`sitehooks init ${folder}\`, or have your server publish ${pathFrom('.', hooksFolder)}/ at /hooks/.`,
    hasPages && files.has('_config.yml') && `${folder} looks like Jekyll's source. Run jekyll build, then build _site.`,
    !Object.keys(hookFiles).length &&
      'No hook files were found. Run `sitehooks init`, or give their folder with --hooks.',
    files.has('node_modules/sitehooks/package.json') &&
      `${folder} has your node_modules, which would be published. Keep the site in a folder of its own.`,
  ].filter((warning) => warning !== false);
}

function aboutProjectFiles(folder: string, files: DiskFile[]): string[] {
  const warning = `${folder} has ${namesOf(files)}, which visitors do not need and could read. Keep such files outside the site, or build with --out, which leaves them out.`;
  return files.length ? [warning] : [];
}

/** Throws a `UserError`, and writes nothing, if the build must not go on. */
export async function buildFolder(folder: string, options: BuildOptions, progress?: Host['progress']): Promise<Built> {
  const target = chooseTarget(folder, options);
  const inPlace = !options.out;
  const mayFollow = (real: string): boolean => inPlace || !(isWithin(target, real) || isWithin(real, target));
  const opened = openFolder(folder, options, { inPlace, mayFollow, progress });
  const edition = opened.edition();
  const findings = findingsToBuildWith(edition, options);

  const pages: PageTally = {
    given: [],
    withOwnTags: 0,
    fragments: 0,
    inlineDigests: new Set(),
    changedInline: new Set(),
  };
  await writeAllOrNothing(options.out ?? folder, writesOf(edition, inPlace, pages, progress), { inPlace });
  const { root, jekyll } = opened;
  const { projectFiles } = edition.site;
  // Only Jekyll is known to copy them. In any other folder they may be another project's own.
  const source = jekyllSourceOf('.', root);
  const removed = inPlace && source ? removeCopies(root, projectFiles, source) : [];
  const withheld = inPlace ? removed : projectFiles;
  const left = projectFiles.filter((file) => !withheld.includes(file) && !mayStayIn(root, file));
  const aboutJekyll = pages.given.length ? aboutMissingInclude(jekyll) : [];
  return {
    edition,
    findings,
    pages,
    withheld,
    warnings: [
      ...findings.buildWarnings,
      ...aboutFolder(folder, edition.site),
      ...aboutProjectFiles(folder, left),
      ...aboutJekyll,
    ],
  };
}
