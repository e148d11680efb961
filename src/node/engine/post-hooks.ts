// Divides a site's post-hooks.js, so that its hooks by name are in place ahead of the site's scripts.
import type { Bundle } from '../../shared/bundle.js';
import { type Division, divideHookFile, mayReadSite } from '../rewrite/early/index.js';
import type { Surroundings } from '../rewrite/early/timing.js';
import { inlineDigest } from '../rewrite/html/digest.js';
import type { PostHooks } from '../rewrite/html/payload.js';
import type { Script } from '../rewrite/match/script.js';
import { addonsMentionedIn } from '../rewrite/scan/addons.js';
import { scanScript } from '../rewrite/scan/index.js';
import { hasCode, Unreadable } from '../rewrite/scan/parse.js';
import type { HookUse } from '../rewrite/scan/types.js';
import { CATCH_UP, readAsset } from './assets.js';
import { decodeScript } from './encoding.js';
import { inlineHooks, LEAVE_DOCUMENT } from './inline-hooks.js';
import { asUrl, type Link, type Linker, ownPath, type Recipient } from './links.js';
import { mayHoldUpHooks } from './own-tags.js';
import type { HookPhase, SiteFile } from './seam.js';
import type { Survey } from './survey.js';

export interface BundledPostHooks extends Pick<Bundle, 'lateTargets' | 'lateNeedsSite'> {
  /** The code of each part, as a browser reads it. */
  readonly early: string | undefined;
  readonly late: string | undefined;
}

export interface DividedPostHooks {
  /** The code that goes ahead of the site's scripts. */
  readonly earlyCode: string;
  /** Why that cannot be inlined, if it cannot. */
  readonly warning: string | undefined;
  /** The files of ours that pages need for it, by their path in the site. */
  readonly files: Map<string, Buffer>;
  forPage(page: Recipient): PostHooks;
  forBundle(): BundledPostHooks;
}

const globalsOf = (scripts: Script[]): Set<string> =>
  new Set(scripts.flatMap(({ scan }) => scan.globals.map(({ name }) => name)));

/** `phases` are those of the hook files whose names count as there. */
function surroundingsOf({ site, scripts, scriptAt }: Survey, phases: HookPhase[]): Surroundings {
  const scriptsOf = (files: (SiteFile | undefined)[]): Script[] =>
    files.flatMap((file) => (file && scriptAt.get(file.path)) ?? []);
  const hookScripts = scriptsOf(Object.values(site.hookFiles));
  const ofSite = globalsOf(scripts.filter((script) => !hookScripts.includes(script)));
  const ofHookFiles = globalsOf(scriptsOf(phases.map((phase) => site.hookFiles[phase])));
  return { isSitesName: (name) => ofSite.has(name), isHookFilesName: (name) => ofHookFiles.has(name) };
}

const divide = (text: string, survey: Survey): Division =>
  hasCode(text) ? divideHookFile(text, surroundingsOf(survey, ['init', 'pre'])) : { lateSpans: [] };

function hooksByNameIn(text: string): HookUse[] {
  try {
    return scanScript(text).uses.filter(({ by, name }) => by === 'name' && name !== '*');
  } catch (error) {
    if (error instanceof Unreadable) return [];
    throw error;
  }
}

function targetsIn(text: string, { lateSpans }: Division): PostHooks['targets'] & { all: string[] } {
  const uses = hooksByNameIn(text);
  const isLate = ({ span }: HookUse): boolean =>
    lateSpans.some(({ start, end }) => start <= span.start && span.end <= end);
  const namesOf = (some: HookUse[]): string[] => [...new Set(some.map(({ name }) => name))];
  return { all: namesOf(uses), early: namesOf(uses.filter((use) => !isLate(use))), late: namesOf(uses.filter(isLate)) };
}

/** `bytes` are the file as pages get it, and `shipped` the add-ons of the pages that get their tags from us. */
export function dividePostHooks(
  { path, bytes }: { path: string; bytes: Buffer },
  survey: Survey,
  shipped: string[],
  linkTo: Linker,
): DividedPostHooks {
  const decoded = decodeScript(bytes, survey.legacyEncoding);
  const division = divide(decoded.text, survey);
  const targets = targetsIn(decoded.text, division);
  const files = new Map<string, Buffer>();
  const whole = linkTo(path, bytes);

  function linkToPart(name: string, code: string | undefined): Link | undefined {
    if (code === undefined) return;
    if (code === decoded.text) return whole;
    // A stack then names the file that the owner wrote.
    const part = Buffer.from(`${decoded.asRead(code)}\n//# sourceURL=${asUrl(path)}`);
    files.set(ownPath(name), part);
    return linkTo(ownPath(name), part);
  }

  const [early, late] = [linkToPart('early-hooks', division.early), linkToPart('late-hooks', division.late)];
  const earlyCode = division.early ?? '';
  const { inline, warning } = inlineHooks(earlyCode, decoded, asUrl(path));
  // A site may bring an add-on itself, as in a bundle. The whole file then waits for the site's scripts.
  const needed = addonsMentionedIn(earlyCode);
  const canGoEarly = (addons: string[]): boolean => needed.every((name) => addons.includes(name));

  const catchUp = Buffer.from(readAsset(`dist/${CATCH_UP}.js`));
  const linkToCatchUp = linkTo(ownPath(CATCH_UP), catchUp);
  const code = catchUp + LEAVE_DOCUMENT;
  const catchUpInline = { code, digest: inlineDigest(code) };
  const mayAllWait = !canGoEarly(shipped) || [...survey.pages.values()].some(({ outline }) => mayHoldUpHooks(outline));
  if ((mayAllWait ? targets.all : targets.late).length) files.set(ownPath(CATCH_UP), catchUp);

  function forPage(page: Recipient): PostHooks {
    const always = { file: whole(page), catchUp: { ...linkToCatchUp(page), inline: catchUpInline } };
    return canGoEarly(page.addons)
      ? { ...always, early: early && { ...early(page), inline }, late: late?.(page), targets }
      : { ...always, early: undefined, late: always.file, targets: { early: [], late: targets.all } };
  }

  function forBundle(): BundledPostHooks {
    const read = (code: string | undefined): string | undefined => code && decoded.asRead(code);
    if (!canGoEarly(shipped))
      return { early: undefined, late: read(decoded.text), lateTargets: targets.all, lateNeedsSite: true };
    const lateNeedsSite = mayReadSite(decoded.text, surroundingsOf(survey, ['init', 'pre', 'post']));
    return { early: read(division.early), late: read(division.late), lateTargets: targets.late, lateNeedsSite };
  }

  return { earlyCode, warning, files, forPage, forBundle };
}
