import { answersAnywhere } from '../engine/links.js';
import { count } from '../engine/words.js';
import { type BuildOptions, type Built, buildFolder } from '../hosts/folder/build.js';
import { showProgress, warn } from './terminal.js';

const MAX_PRINTED_DIGESTS = 5;

const quoted = (digests: Iterable<string>): string => Array.from(digests, (digest) => `'${digest}'`).join(' ');

function summarise({ edition, findings, pages }: Built, options: BuildOptions, target: string): string[] {
  const { plan, site, impliedBase = '/' } = edition;
  const { given, withOwnTags, fragments, inlineDigests, changedInline } = pages;
  const errorPage = !options.base && given.find(answersAnywhere);
  const exposed = [...plan.exposed.values()].reduce((sum, definitions) => sum + definitions.size, 0);
  const hookFiles = Object.values(site.hookFiles).map(({ label }) => label);
  return [
    `Built ${target}`,
    `  ${count(given.length + withOwnTags, 'page')}: ${given.length} given our scripts${withOwnTags ? `, ${withOwnTags} left with their own` : ''}`,
    fragments && `  ${count(fragments, 'HTML fragment')} given none`,
    ...findings.leftAlone.map((line) => `  ${line}`),
    errorPage &&
      `  ${errorPage} may answer at any depth, so it loads our scripts from ${impliedBase}. If the site is elsewhere, give --base`,
    `  ${count(findings.hooks.length, 'hook')}${hookFiles.length ? `, with ${hookFiles.join(', ')}` : ''}`,
    `  ${count(exposed, 'function')} made reachable in ${count(plan.exposed.size, 'script')}`,
    inlineDigests.size && `  If you send a CSP header, add to script-src: ${quoted(inlineDigests)}`,
    changedInline.size &&
      `  Your inline scripts that changed now hash to: ${changedInline.size > MAX_PRINTED_DIGESTS ? 'new values, page by page' : quoted(changedInline)}`,
  ].filter((line): line is string => !!line);
}

export async function build(folder: string, options: BuildOptions): Promise<void> {
  const built = await buildFolder(folder, options, showProgress);
  warn(built.warnings);
  console.log(summarise(built, options, options.out ?? folder).join('\n'));
}
