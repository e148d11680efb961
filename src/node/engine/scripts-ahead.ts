// Tells of a script that runs ahead of the include or the snippet, where a hook needs the bootstrap to come first.
import { pastedTagsIn } from '../rewrite/html/order.js';
import { type Outline, outlinePage, type Tag } from '../rewrite/html/outline.js';
import { baseTagOf, MARK, runsDuringParsing } from '../rewrite/html/scripts.js';
import { groupBy } from '../rewrite/match/group-by.js';
import type { Plan } from '../rewrite/match/plan.js';
import type { Script } from '../rewrite/match/script.js';
import { decodePage } from './encoding.js';
import { MAX_PAGE_BYTES } from './limits.js';
import type { SiteFile } from './seam.js';
import type { Survey } from './survey.js';
import { count } from './words.js';

interface Misplaced {
  readonly page: SiteFile;
  readonly tag: Tag;
  readonly script: Script;
  /** Why a build cannot move our tags, if it cannot. */
  readonly obstacle: string | undefined;
}

const MOVE_IT = 'Move the include or the snippet ahead of that script';

/** The scripts that define a hooked function, or add a hook. */
function scriptsAtStake({ judged }: Plan): Set<Script> {
  const holding = judged.flatMap(({ script, verdict }) => [script, ...verdict.definitions.map((each) => each.script)]);
  return new Set(holding);
}

/** Templates, and pages that a build leaves as they are. */
function unchangedPages({ passedOver }: Survey): [SiteFile, Outline][] {
  return passedOver.flatMap((file) => {
    const isMarkup = file.kind === 'page' || file.kind === 'template';
    const text = isMarkup && file.facts().size <= MAX_PAGE_BYTES ? decodePage(file.read(), file.charset).text : '';
    return text.includes(MARK) ? [[file, outlinePage(text)]] : [];
  });
}

function misplacedIn(survey: Survey, plan: Plan): Misplaced[] {
  const { site, scriptAt } = survey;
  const atStake = scriptsAtStake(plan);
  const isAtStake = (script: Script): boolean =>
    [script, ...(script.originals ?? [])].some((each) => atStake.has(each));

  function findIn(page: SiteFile, outline: Outline, unchanged?: string): Misplaced[] {
    const pasted = pastedTagsIn(outline);
    if (!pasted) return [];
    const obstacle = unchanged ?? (pasted.pinnedBy && 'their URLs depend on the <base> between them');
    const baseHref = baseTagOf(outline)?.attributes.href;
    const early = pasted.ahead.filter((tag) => runsDuringParsing(tag) || pasted.isDeferred);
    return early.flatMap((tag) => {
      const { src } = tag.attributes;
      const script = scriptAt.get(src ? (site.fileAt(src, page, baseHref)?.path ?? '') : tag);
      return script && isAtStake(script) ? { page, tag, script, obstacle } : [];
    });
  }

  const ofServer = site.isPartial ? "the site's server makes this page" : undefined;
  return [
    ...[...survey.pages].flatMap(([page, { outline }]) => findIn(page, outline, ofServer)),
    ...unchangedPages(survey).flatMap(([page, outline]) => findIn(page, outline, 'it does not change this file')),
  ];
}

/** `isBuilding` is false for `check` and a dev server, which cannot tell whether the site will be built. */
export function aboutScriptsAhead(
  survey: Survey,
  plan: Plan,
  isBuilding: boolean,
): { faults: string[]; warnings: string[] } {
  const faults: string[] = [];
  const warnings: string[] = [];
  const mustBeBuilt = plan.judged.some(({ verdict }) => verdict.reach === 'build step');
  // A layout's tag is named for its first page only.
  for (const [first, ...others] of groupBy(misplacedIn(survey, plan), ({ script, obstacle }) => [
    `${script.files[0]} ${obstacle}`,
  ]).values()) {
    const { page, tag, obstacle } = first as Misplaced;
    const more = others.length ? `, as on ${count(others.length, 'more page')}` : '';
    const name = tag.attributes.src ?? 'this inline script';
    const cause = `${page.label}:${tag.contentLine}: ${name} runs ahead of our bootstrap${more}, so hooks miss its calls.`;
    if (obstacle) faults.push(`${cause} ${MOVE_IT}. The build cannot, since ${obstacle}.`);
    else if (!isBuilding && !survey.site.isBundled)
      (mustBeBuilt ? warnings : faults).push(`${cause} ${MOVE_IT}, or run sitehooks build, which does that.`);
  }
  return { faults, warnings };
}
