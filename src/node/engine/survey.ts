// Parses each distinct script of a site once, and keeps only what was learnt from it.

import type { Site } from '../hosts/folder/site.js';
import { digest } from '../rewrite/html/digest.js';
import { takeApart } from '../rewrite/insertions.js';
import type { Script } from '../rewrite/match/catalogue.js';
import { keysOfUses, mentionsHooks } from '../rewrite/scan/index.js';
import { Unreadable } from '../rewrite/scan/parse.js';
import { type Reading, readScript, scriptFrom } from './reading.js';
import { showProgress } from './terminal.js';
import { readTexts, type ScriptText, type SiteTexts, TextCache } from './texts.js';

export interface Survey extends SiteTexts {
  readonly scripts: Script[];
  readonly scriptAt: Map<ScriptText['at'], Script>;
  /** Those that hold an earlier build's insertions. */
  readonly builtBefore: Set<Script>;
  /** Those whose source map is to be left as it is. */
  readonly withUnusableMap: Set<Script>;
}

interface Entry {
  /** The same for copies of one script. */
  readonly key: string;
  readonly reading: Reading;
  readonly wasBuilt: boolean;
}

export class SurveyCache extends TextCache {
  readonly entries = new WeakMap<ScriptText, Entry>();
}

/** With `hooked`, it keeps only the functions that some hook could mean. A cache serves only for `all`. */
export function surveyTexts(found: SiteTexts, functions: 'all' | 'hooked', { entries } = new SurveyCache()): Survey {
  const readings = new Map<string, Reading>();
  const unread = found.texts.filter((each) => !entries.has(each));
  const onProgress = showProgress('Parsing script');
  let done = 0;

  function read(each: ScriptText, text: string, keys?: Set<string>): Reading {
    const parts = takeApart(text);
    const key = `${typeof each.at}${each.isModule}${each.language}${digest(parts.source)}`;
    const reading = readings.get(key) ?? readScript(each, parts, keys);
    readings.set(key, reading);
    entries.set(each, { key, reading, wasBuilt: parts.insertions.length > 0 });
    onProgress(++done, unread.length);
    return reading;
  }

  // The scripts that may add hooks come first, since they say which functions matter in the rest.
  const keys = new Set<string>();
  for (const each of unread) {
    const text = each.read();
    if (functions === 'hooked' && !mentionsHooks(text)) continue;
    const { scan } = read(each, text);
    if (!(scan instanceof Unreadable)) for (const key of keysOfUses(scan)) keys.add(key);
  }
  for (const each of unread) if (!entries.has(each)) read(each, each.read(), keys);

  return gather(found, (each) => entries.get(each) as Entry);
}

/** Makes one script of all the copies of a text. */
function gather(found: SiteTexts, entryOf: (text: ScriptText) => Entry): Survey {
  const byKey = new Map<string, Script>();
  const scriptAt: Survey['scriptAt'] = new Map();
  const builtBefore = new Set<Script>();
  const withUnusableMap = new Set<Script>();
  const unreadable = new Map<string, string>();
  const aboutMaps: string[] = [];

  for (const each of found.texts) {
    const { at, label, isLate, mayBeText, language } = each;
    const { key, reading, wasBuilt } = entryOf(each);
    const { scan, mapFault } = reading;
    const inlineAt = typeof at === 'string' ? undefined : at.contentLine;
    if (scan instanceof Unreadable) {
      const where = inlineAt ? `The script at ${label}:${inlineAt}` : label;
      const warning = `${where} ${scan.message}. It is left as it is, and its functions can only be hooked at run time.`;
      // A layout's inline script is named for its first page only.
      if (!mayBeText && !unreadable.has(key)) unreadable.set(inlineAt ? key : label, warning);
      continue;
    }
    const script = byKey.get(key) ?? {
      ...scriptFrom({ ...reading, scan }, label),
      inlineAt,
      isLate,
      needsBundler: !!language,
    };
    byKey.set(key, script);
    script.files.push(label);
    scriptAt.set(at, script);
    if (wasBuilt) builtBefore.add(script);
    if (!mapFault) continue;
    withUnusableMap.add(script);
    aboutMaps.push(`The source map of ${label} ${mapFault}, so it is ignored. Bundle the script again.`);
  }

  return {
    ...found,
    scripts: [...byKey.values()],
    scriptAt,
    builtBefore,
    withUnusableMap,
    unreadFiles: [
      ...found.unreadFiles,
      ...found.texts.flatMap(({ at, label }) => (unreadable.has(label) && at === label ? label : [])),
    ],
    hasUnreadScripts: found.hasUnreadScripts || unreadable.size > 0,
    warnings: [...found.warnings, ...unreadable.values(), ...aboutMaps],
  };
}

export const surveySite = (site: Site, cache = new SurveyCache()): Survey =>
  surveyTexts(readTexts(site, cache), 'all', cache);
