// A hook is fine only if pages get its add-on and load its file. This says where they do not.

import { lineOf } from '../rewrite/match/catalogue.js';
import { groupBy } from '../rewrite/match/group-by.js';
import type { JudgedHook, Plan } from '../rewrite/match/plan.js';
import type { Script } from '../rewrite/match/script.js';
import type { Verdict } from '../rewrite/match/verdict.js';
import { addonsForHook } from '../rewrite/scan/addon-uses.js';
import { EVERY_ADDON } from '../rewrite/scan/addons.js';
import type { AddonUse } from '../rewrite/scan/types.js';
import { addonsOn, hasOwnBootstrap } from './addons.js';
import { aboutGtagOnly } from './gtag-only.js';
import { isWholePage, type Page } from './pages.js';
import type { Settings, SiteFile } from './seam.js';
import type { Survey } from './survey.js';
import { firstOf } from './words.js';

/** Something that a script needs, and that pages lack. */
interface Lack {
  /** It follows the subject of a sentence. */
  readonly message: string;
  readonly isEverywhere: boolean;
}

export interface Delivered {
  /** Its verdicts allow for what pages get. */
  readonly plan: Plan;
  /** The add-ons that any page has. */
  readonly available: Set<string>;
  /** For calls that are no part of a hook, and whose add-on no page has. */
  readonly faults: string[];
  readonly warnings: string[];
}

type Pages = [SiteFile, Page][];

const labelsOf = (pages: Pages): string =>
  firstOf(
    pages.map(([{ label }]) => label),
    'page',
  );

function lacksOfAddons(pages: Pages, shipped: string[], { addons }: Settings): Map<string, Lack> {
  const lacking = groupBy(pages, ([, { outline }]) => {
    const present = addonsOn(outline, shipped);
    return EVERY_ADDON.filter((name) => !present.includes(name));
  });
  const names = pages.length ? [...lacking.keys()] : EVERY_ADDON.filter((name) => !shipped.includes(name));
  return new Map(
    names.map((name) => {
      const without = lacking.get(name) ?? [];
      const own = without.filter(([, { outline }]) => hasOwnBootstrap(outline));
      const cause =
        own.length && own.length === without.length
          ? `which the include or the snippet in ${labelsOf(own)} does not load. Give it a tag for addons.js, or take "addons: false" out of _config.yml`
          : `which pages do not get, since "addons" is ${addons.join(',') || 'none'}. Add ${name} to that setting, or make it auto`;
      return [name, { message: `needs the ${name} add-on, ${cause}`, isEverywhere: without.length === pages.length }];
    }),
  );
}

/** The build gives no tag to a page that has the include or the snippet, and those name their hook files themselves. */
function lackOfHookFile(name: string, pages: Pages): Lack | undefined {
  const names = (url = ''): boolean =>
    url
      .replace(/[?#].*/, '')
      .toLowerCase()
      .split('/')
      .pop() === name;
  const loadsIt = ([, { outline }]: Pages[0]): boolean =>
    !hasOwnBootstrap(outline) || outline.tags.some(({ attributes }) => Object.values(attributes).some(names));
  if (!pages.length || pages.some(loadsIt)) return;
  const message = `is in ${name}, which the include or the snippet in ${labelsOf(pages)} does not load. Give that file a tag, or move the hook to a file that has one`;
  // The site may load it by code of its own.
  return { message, isEverywhere: false };
}

function lessened(verdict: Verdict, lack: Lack | undefined): Verdict {
  if (!lack || verdict.status === 'wrong') return verdict;
  const { message, isEverywhere } = lack;
  return { ...verdict, status: isEverywhere ? 'wrong' : 'unverified', message, isDoubtful: true };
}

export function judgeDelivery(survey: Survey, plan: Plan, shipped: string[], settings: Settings): Delivered {
  const { site, scripts, scriptAt } = survey;
  const pages = [...survey.pages].filter(([, page]) => isWholePage(page));
  // A bundle that imports our package has every add-on in it.
  const isImported = scripts.some(({ scan }) => scan.imports.includes('sitehooks'));
  const lacks = isImported ? new Map<string, Lack>() : lacksOfAddons(pages, shipped, settings);
  const gtagOnly = !lacks.has('gtm') && aboutGtagOnly(survey, settings);
  // The site may add a container in a way that we cannot see.
  if (gtagOnly) lacks.set('gtm', { message: gtagOnly, isEverywhere: false });
  const hookFiles = new Map(
    Object.entries(site.hookFiles).map(([phase, { path }]) => [
      scriptAt.get(path),
      lackOfHookFile(`${phase}-hooks.js`, pages),
    ]),
  );

  // A site may have a `fireGTMTag` of its own.
  const isUnmet = ({ addon, isCertain, name }: AddonUse): boolean =>
    isCertain && lacks.has(addon) && !plan.catalogue.globals.has(name);
  const unmetIn = (script: Script): AddonUse[] => script.scan.addonUses.filter(isUnmet);
  const inHooks = new Set<AddonUse>();

  function judge(hook: JudgedHook): JudgedHook {
    const { use, script, verdict } = hook;
    const within = unmetIn(script).filter(({ position }) => use.span.start <= position && position < use.span.end);
    for (const each of within) inHooks.add(each);
    const lacking = [...addonsForHook(use), ...within.map(({ addon }) => addon)].flatMap(
      (name) => lacks.get(name) ?? [],
    );
    const lack = lacking.find(({ isEverywhere }) => isEverywhere) ?? lacking[0] ?? hookFiles.get(script);
    return { ...hook, verdict: lessened(verdict, lack) };
  }

  const judged = plan.judged.map(judge);
  const faults: string[] = [];
  const warnings: string[] = [];
  for (const script of scripts) {
    const others = unmetIn(script).filter((use) => !inHooks.has(use));
    for (const [addon, [first]] of groupBy(others, (use) => [use.addon])) {
      const { message, isEverywhere } = lacks.get(addon) as Lack;
      const { name, line } = first as AddonUse;
      // The site's own scripts may test for an add-on before they use it.
      const isFault = isEverywhere && hookFiles.has(script);
      (isFault ? faults : warnings).push(`${script.files[0]}:${lineOf(script, line)}: ${name} ${message}.`);
    }
  }
  const available = new Set(EVERY_ADDON.filter((name) => !lacks.get(name)?.isEverywhere));
  return { plan: { ...plan, judged }, available, faults, warnings };
}
