// Parses each distinct script of a site once, and keeps only what was learnt from it.
import { digest } from '../rewrite/html/digest.js';
import { takeApart } from '../rewrite/insertions.js';
import type { Script } from '../rewrite/match/catalogue.js';
import { keysOfUses, mentionsHooks, type ScanOptions, scanScript } from '../rewrite/scan/index.js';
import { Unreadable } from '../rewrite/scan/parse.js';
import type { Scan } from '../rewrite/scan/types.js';
import { isVendorPath, looksLikeLibrary } from '../rewrite/vendor.js';
import type { Site } from './site.js';
import { showProgress } from './terminal.js';
import { readTexts, type ScriptText, type SiteTexts, TextCache } from './texts.js';

export interface Survey extends SiteTexts {
  readonly scripts: Script[];
  readonly scriptAt: Map<ScriptText['at'], Script>;
  /** Those that hold an earlier build's insertions. */
  readonly builtBefore: Set<Script>;
}

/** What one text gave. */
interface Reading {
  /** The same for copies of one script. */
  readonly key: string;
  readonly scan: Scan | Unreadable;
  readonly isLibrary: boolean;
  readonly wasBuilt: boolean;
}

export class SurveyCache extends TextCache {
  readonly readings = new WeakMap<ScriptText, Reading>();
}

function tryScan(source: string, options: ScanOptions): Scan | Unreadable {
  try {
    return scanScript(source, options);
  } catch (error) {
    if (error instanceof Unreadable) return error;
    throw error;
  }
}

/** With `hooked`, it keeps only the functions that some hook could mean. A cache serves only for `all`. */
export function surveyTexts(found: SiteTexts, functions: 'all' | 'hooked', { readings } = new SurveyCache()): Survey {
  const scans = new Map<string, Reading['scan']>();
  const onProgress = showProgress('Parsing script');
  let done = 0;

  function read(each: ScriptText, text: string, keys?: Set<string>): Reading {
    const { source } = takeApart(text);
    const key = `${typeof each.at}${each.isModule}${digest(source)}`;
    const scan = scans.get(key) ?? tryScan(source, { isModule: each.isModule, keys });
    const reading = { key, scan, isLibrary: looksLikeLibrary(source), wasBuilt: source !== text };
    scans.set(key, scan);
    readings.set(each, reading);
    onProgress(++done, unread.length);
    return reading;
  }

  // The scripts that may add hooks come first, since they say which functions matter in the rest.
  const unread = found.texts.filter((each) => !readings.has(each));
  const keys = new Set<string>();
  for (const each of unread) {
    const text = each.read();
    if (functions === 'hooked' && !mentionsHooks(text)) continue;
    const { scan } = read(each, text);
    if (!(scan instanceof Unreadable)) for (const key of keysOfUses(scan)) keys.add(key);
  }
  for (const each of unread) if (!readings.has(each)) read(each, each.read(), keys);

  return gather(found, (each) => readings.get(each) as Reading);
}

/** Makes one script of all the copies of a text. */
function gather(found: SiteTexts, readingOf: (text: ScriptText) => Reading): Survey {
  const byKey = new Map<string, Script>();
  const scriptAt: Survey['scriptAt'] = new Map();
  const builtBefore = new Set<Script>();
  const unreadable = new Map<string, string>();

  for (const each of found.texts) {
    const { at, label, isLate, mayBeText } = each;
    const { key, scan, isLibrary, wasBuilt } = readingOf(each);
    const inlineAt = typeof at === 'string' ? undefined : at.contentLine;
    if (scan instanceof Unreadable) {
      const where = inlineAt ? `The script at ${label}:${inlineAt}` : label;
      const warning = `${where} ${scan.message}. It is left as it is, and its functions can only be hooked at run time.`;
      // A layout's inline script is named for its first page only.
      if (!mayBeText && !unreadable.has(key)) unreadable.set(inlineAt ? key : label, warning);
      continue;
    }
    const script = byKey.get(key) ?? { files: [], scan, inlineAt, isLate, isVendor: isLibrary || isVendorPath(label) };
    byKey.set(key, script);
    if (wasBuilt) builtBefore.add(script);
    script.files.push(label);
    scriptAt.set(at, script);
  }

  return {
    ...found,
    scripts: [...byKey.values()],
    scriptAt,
    builtBefore,
    hasUnreadScripts: found.hasUnreadScripts || unreadable.size > 0,
    warnings: [...found.warnings, ...unreadable.values()],
  };
}

export const surveySite = (site: Site, cache = new SurveyCache()): Survey =>
  surveyTexts(readTexts(site, cache), 'all', cache);
