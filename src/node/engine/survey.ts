// Parses each distinct script of a site once, and keeps only what was learnt from it.
import { takeApart } from '../rewrite/insertions.js';
import type { Script } from '../rewrite/match/script.js';
import { keysOfUses, mentionsHooks, namesOurHooks } from '../rewrite/scan/index.js';
import { Unreadable } from '../rewrite/scan/parse.js';
import { isVendorCode } from '../rewrite/vendor.js';
import { MemoryBudget, TOO_LARGE_FOR_MEMORY } from './limits.js';
import { type Entry, type Reader, readEntry } from './reader.js';
import { type Reading, type ScriptText, scriptFrom } from './reading.js';
import type { OnProgress } from './seam.js';
import { faultInMapOf } from './source-maps.js';
import type { SiteTexts } from './texts.js';

export interface Survey extends SiteTexts {
  readonly scripts: Script[];
  /** It has nothing for a text that does not parse. */
  readonly scriptAt: Map<ScriptText['at'], Script>;
  /** Those that hold an earlier build's insertions. */
  readonly builtBefore: Set<Script>;
  /** Those whose source map is to be left as it is. */
  readonly withUnusableMap: Set<Script>;
  /** The scripts that are ignored, too large, or do not parse. */
  readonly unreadFiles: string[];
}

function functionsIn(reading: Reading | undefined): number {
  if (!reading || reading.scan instanceof Unreadable) return 0;
  const scans = [reading.scan, ...(reading.originals ?? []).map(({ scan }) => scan)];
  return scans.reduce((sum, { definitions }) => sum + definitions.length, reading.scan.nameless.length);
}

const tooLarge = ({ label }: ScriptText): Entry => ({
  key: label,
  reading: { scan: new Unreadable(TOO_LARGE_FOR_MEMORY), isLibrary: false, isMinified: false },
  wasBuilt: false,
});

/** With `hooked`, it may keep only the functions that some hook could mean. */
export function surveyTexts(
  found: SiteTexts,
  functions: 'all' | 'hooked',
  { entries }: Reader,
  onProgress?: OnProgress,
): Survey {
  const copies = new Map<string, Reading>();
  const narrowed = new Map<ScriptText, Entry>();
  const unread = found.texts.filter((each) => !entries.has(each));
  const budget = new MemoryBudget();
  let done = 0;
  for (const reading of new Set(found.texts.map((each) => entries.get(each)?.reading)))
    budget.keep(functionsIn(reading));

  function read(text: ScriptText, code: string, keys?: Set<string>): Entry {
    onProgress?.(++done, unread.length);
    if (!budget.hasRoomToParse(code.length)) return tooLarge(text);
    const known = copies.size;
    const entry = readEntry(text, code, copies, keys);
    const functions = copies.size > known ? functionsIn(entry.reading) : 0;
    if (!budget.hasRoomToKeep(functions)) {
      copies.delete(entry.key);
      return tooLarge(text);
    }
    budget.keep(functions);
    return entry;
  }

  const hookFiles = new Set<unknown>(Object.values(found.site.hookFiles).map(({ path }) => path));
  const mayUseOthers = ({ at }: ScriptText): boolean => !!found.site.hasOtherHooks && !hookFiles.has(at);
  function keysIn(text: ScriptText): string[] {
    const scan = entries.get(text)?.reading.scan;
    if (!scan || scan instanceof Unreadable) return [];
    return mayUseOthers(text) && scan.uses.every(({ isGuess }) => isGuess) ? [] : keysOfUses(scan);
  }

  // The scripts that may add hooks come first, since they say which functions matter in the rest.
  for (const each of unread) {
    const code = each.read();
    const mayAddHooks = mayUseOthers(each) ? namesOurHooks : mentionsHooks;
    if (functions === 'hooked' && !mayAddHooks(code)) continue;
    entries.set(each, read(each, code));
  }
  const rest = unread.filter((each) => !entries.has(each));
  const keys = new Set(rest.length ? found.texts.flatMap(keysIn) : []);
  for (const each of rest) narrowed.set(each, read(each, each.read(), keys));
  return gather(found, (each) => narrowed.get(each) ?? (entries.get(each) as Entry));
}

const aboutMap = (label: string, fault: string): string =>
  `The source map of ${label} ${fault}, so it is ignored. Bundle the script again.`;

/** Makes one script of all the copies of a text. */
function gather(found: SiteTexts, entryOf: (text: ScriptText) => Entry): Survey {
  const { site } = found;
  const byKey = new Map<unknown, Script>();
  const scriptAt: Survey['scriptAt'] = new Map();
  const builtBefore = new Set<Script>();
  const withUnusableMap = new Set<Script>();
  const unreadable = new Map<string, string>();
  const unreadFiles = found.passedOver.flatMap(({ kind, label }) =>
    kind === 'script' || kind === 'module' ? label : [],
  );
  const aboutMaps: string[] = [];

  for (const each of found.texts) {
    const { at, label, mayBeText, language } = each;
    const { key, reading, wasBuilt } = entryOf(each);
    const { scan, mapFault } = reading;
    const inlineAt = typeof at === 'string' ? undefined : at.contentLine;
    if (scan instanceof Unreadable) {
      const where = inlineAt ? `The script at ${label}:${inlineAt}` : label;
      const warning = `${where} ${scan.message}. It is left as it is, and its functions can only be hooked at run time.`;
      // A layout's inline script is named for its first page only.
      if (!mayBeText && !unreadable.has(key)) unreadable.set(inlineAt ? key : label, warning);
      if (!inlineAt) unreadFiles.push(label);
      continue;
    }
    const needsBundler = !!language && !site.isBundled;
    // To a bundler, two modules with one text are still two, each with imports of its own.
    const identity = site.isBundled ? each : key;
    const script =
      byKey.get(identity) ??
      scriptFrom({ ...reading, scan }, label, {
        inlineAt,
        isLate: each.isLate || needsBundler,
        needsBundler,
        isVendor: isVendorCode(label, reading, inlineAt ? undefined : found.theme),
        readCode: language ? undefined : () => takeApart(each.read()).source,
      });
    byKey.set(identity, script);
    script.files.push(label);
    scriptAt.set(at, script);
    if (wasBuilt) builtBefore.add(script);
    if (!mapFault || (inlineAt && withUnusableMap.has(script))) continue;
    withUnusableMap.add(script);
    aboutMaps.push(aboutMap(label, mapFault));
  }
  // A module is named as it is written, so its map is only looked over.
  for (const [file, { text }] of found.modules) {
    const fault = faultInMapOf(text, file, site);
    if (fault) aboutMaps.push(aboutMap(file.label, fault));
  }

  return {
    ...found,
    scripts: [...byKey.values()],
    scriptAt,
    builtBefore,
    withUnusableMap,
    unreadFiles,
    hasUnreadScripts: found.hasUnreadScripts || unreadable.size > 0,
    hasUnseenImports: found.hasUnseenImports || (!site.isBundled && unreadable.size > 0),
    warnings: [...found.warnings, ...unreadable.values(), ...aboutMaps],
  };
}
