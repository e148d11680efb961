// Writes all that the plugin serves into a folder of ours, and changes no other file. It prints nothing.
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { CONFIG_FILE } from '../../engine/config.js';
import { UserError } from '../../engine/errors.js';
import type { Edition, Findings, Host, RenderedPage, SiteFile } from '../../engine/seam.js';
import { findingsToBuildWith } from '../buildable.js';
import type { BuildOptions } from '../folder/build.js';
import { type Write, writeAllOrNothing } from '../writing/index.js';
import { type Copy, copiesOf, copyOf } from './copies.js';
import { openWordPress, type WordPressEdition } from './index.js';
import { BUILT_FOLDER, type WordPress } from './install.js';
import { manifestOf } from './manifest.js';

export interface BuiltWordPress {
  readonly edition: Edition;
  readonly findings: Findings;
  /** Where it all went. */
  readonly folder: string;
  readonly copied: SiteFile[];
  /** What a Content-Security-Policy must allow. */
  readonly inlineDigests: string[];
}

const writesOf = ({ original: { path }, bytes, map }: Copy): Write[] => [
  { path, content: bytes },
  ...(map ? [{ path: `${path}.map`, content: map }] : []),
];

/** A cached page may still ask for a copy that no hook needs any more, so it stays, with the original's code. */
function retiredCopies(folder: string, edition: WordPressEdition, copies: Copy[]): Copy[] {
  const { site, unreadFiles } = edition;
  return globSync('{themes,plugins,mu-plugins}/**', { cwd: folder })
    .flatMap((path) => site.files.get(path) ?? [])
    .filter((file) => file.kind === 'script' && !unreadFiles.includes(file.label))
    .filter((file) => !copies.some(({ original }) => original === file))
    .map((file) => copyOf(file, edition));
}

/** Throws a `UserError`, and writes nothing, if the build must not go on. */
export async function buildWordPress(
  wordPress: WordPress,
  options: BuildOptions,
  progress?: Host['progress'],
): Promise<BuiltWordPress> {
  if (options.out)
    throw new UserError(
      `A WordPress is built into ${wordPress.contentName}/${BUILT_FOLDER}, where our plugin looks. Leave out --out, and "out" in ${CONFIG_FILE}.`,
    );
  const edition = openWordPress(wordPress, options, { progress });
  const findings = findingsToBuildWith(edition, options);
  const { site, ownFiles } = edition;
  const page = edition.renderPage(site.page) as RenderedPage;
  const copies = copiesOf(edition);
  const manifest = manifestOf(wordPress, edition, String(page.bytes), copies);
  const folder = join(wordPress.content, BUILT_FOLDER);
  await writeAllOrNothing(folder, [
    ...[...copies, ...retiredCopies(folder, edition, copies)].flatMap(writesOf),
    ...Object.values(site.hookFiles).map((file) => ({ path: file.path, content: edition.render(file) ?? file.read() })),
    ...Array.from(ownFiles, ([path, content]) => ({ path, content })),
    // Last, so that a running site is never told of a file that is not there yet.
    { path: 'manifest.json', content: `${JSON.stringify(manifest, null, 2)}\n` },
  ]);
  const copied = copies.map(({ original }) => original);
  return { edition, findings, folder, copied, inlineDigests: page.needs?.inline ?? [] };
}
