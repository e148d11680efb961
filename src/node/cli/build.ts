import { relative } from 'node:path';
import { refreshTargetsAfterBuild } from '../engine/editor-targets.js';
import { UserError } from '../engine/errors.js';
import { answersAnywhere } from '../engine/links.js';
import type { Edition, Findings } from '../engine/seam.js';
import { count } from '../engine/words.js';
import { type BuildOptions, type Built, buildFolder } from '../hosts/folder/build.js';
import { namesOf } from '../hosts/folder/project-files.js';
import { type BuiltWordPress, buildWordPress } from '../hosts/wordpress/build.js';
import { findWordPress, findWordPressWithPlugin } from '../hosts/wordpress/install.js';
import { showProgress, warn } from './terminal.js';

const MAX_PRINTED_DIGESTS = 5;

const quoted = (digests: Iterable<string>): string => Array.from(digests, (digest) => `'${digest}'`).join(' ');

function aboutHooks({ plan, site }: Edition, findings: Findings): string[] {
  const exposed = [...plan.exposed.values()].reduce((sum, definitions) => sum + definitions.size, 0);
  const hookFiles = Object.values(site.hookFiles).map(({ label }) => label);
  return [
    `  ${count(findings.hooks.length, 'hook')}${hookFiles.length ? `, with ${hookFiles.join(', ')}` : ''}`,
    `  ${count(exposed, 'function')} made reachable in ${count(plan.exposed.size, 'script')}`,
  ];
}

const aboutPolicy = (digests: Iterable<string>): string =>
  `  If you send a CSP header, add to script-src: ${quoted(digests)}`;

const summariseWordPress = ({ edition, findings, folder, copied, inlineDigests }: BuiltWordPress): string[] => [
  `Built ${relative('.', folder)}`,
  ...aboutHooks(edition, findings),
  ...copied.map(({ label }) => `  The plugin serves a copy of ${label}`),
  aboutPolicy(inlineDigests),
  '  If the site has a page cache, clear it',
];

function summarise({ edition, findings, pages, withheld }: Built, options: BuildOptions, target: string): string[] {
  const { impliedBase = '/' } = edition;
  const { given, withOwnTags, fragments, inlineDigests, changedInline } = pages;
  const errorPage = !options.base && given.find(answersAnywhere);
  return [
    `Built ${target}`,
    `  ${count(given.length + withOwnTags, 'page')}: ${given.length} given our scripts${withOwnTags ? `, ${withOwnTags} left with their own` : ''}`,
    fragments && `  ${count(fragments, 'HTML fragment')} given none`,
    ...findings.leftAlone.map((line) => `  ${line}`),
    errorPage &&
      `  ${errorPage} may answer at any depth, so it loads our scripts from ${impliedBase}. If the site is elsewhere, give --base`,
    ...aboutHooks(edition, findings),
    withheld.length &&
      `  ${options.out ? 'Left out' : "Removed the generator's copies of"} ${namesOf(withheld)}, which visitors do not need`,
    inlineDigests.size && aboutPolicy(inlineDigests),
    changedInline.size &&
      `  Your inline scripts that changed now hash to: ${changedInline.size > MAX_PRINTED_DIGESTS ? 'new values, page by page' : quoted(changedInline)}`,
  ].filter((line): line is string => !!line);
}

export async function build(folder: string, options: BuildOptions): Promise<void> {
  const wordPress = findWordPressWithPlugin(folder);
  if (wordPress) {
    const built = await buildWordPress(wordPress, options, showProgress);
    // The editor's targets are left to `dev` and `list`, since every plugin would have to be parsed again.
    warn(built.findings.buildWarnings);
    console.log(summariseWordPress(built).join('\n'));
    return;
  }
  if (!options.out && !options.inPlace && findWordPress(folder))
    throw new UserError(`${folder} is a WordPress without our plugin. Run \`sitehooks init ${folder}\` first.`);
  const built = await buildFolder(folder, options, showProgress);
  refreshTargetsAfterBuild(built.edition, folder);
  warn(built.warnings);
  console.log(summarise(built, options, options.out ?? folder).join('\n'));
}
