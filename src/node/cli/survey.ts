// Parses each distinct script of a site once, and keeps only what was learnt from it.

import { digest } from '../rewrite/html/digest.js';
import { takeApart } from '../rewrite/insertions.js';
import type { Script } from '../rewrite/match/catalogue.js';
import { keysOfUses, mentionsHooks, type ScanOptions, scanScript } from '../rewrite/scan/index.js';
import { Unreadable } from '../rewrite/scan/parse.js';
import type { Site } from './site.js';
import { showProgress } from './terminal.js';
import { readTexts, type ScriptText, type SiteTexts } from './texts.js';

export interface Survey extends SiteTexts {
  readonly scripts: Script[];
  readonly scriptAt: Map<ScriptText['at'], Script>;
  /** Minified, or under a licence banner: probably not the site's own code. */
  readonly libraries: Set<Script>;
  /** Those that hold an earlier build's insertions. */
  readonly builtBefore: Set<Script>;
}

const looksLikeLibrary = (code: string): boolean =>
  /^\s*\/\*!|@license/.test(code.slice(0, 500)) || (code.length > 1000 && code.length / code.split('\n').length > 200);

function tryScan(
  source: string,
  facts: Pick<Script, 'inlineAt' | 'isLate'>,
  options: ScanOptions,
): Script | Unreadable {
  try {
    return { files: [], ...facts, scan: scanScript(source, options) };
  } catch (error) {
    if (error instanceof Unreadable) return error;
    throw error;
  }
}

/** With `hooked`, it keeps only the functions that some hook could mean. */
export function surveyTexts(found: SiteTexts, functions: 'all' | 'hooked'): Survey {
  const byDigest = new Map<string, Script | Unreadable>();
  const scriptAt: Survey['scriptAt'] = new Map();
  const libraries = new Set<Script>();
  const builtBefore = new Set<Script>();
  const unreadable = new Set<string>();
  const onProgress = showProgress('Parsing script');
  let done = 0;

  function add({ at, label, isModule, isLate, mayBeText }: ScriptText, text: string, keys?: Set<string>): void {
    const { source } = takeApart(text);
    const inlineAt = typeof at === 'string' ? undefined : at.contentLine;
    const key = `${!inlineAt}${isModule}${digest(source)}`;
    const isNew = !byDigest.has(key);
    const script = byDigest.get(key) ?? tryScan(source, { inlineAt, isLate }, { isModule, keys });
    byDigest.set(key, script);
    onProgress(++done, found.texts.length);
    if (script instanceof Unreadable) {
      const where = inlineAt ? `The script at ${label}:${inlineAt}` : label;
      if ((isNew || !inlineAt) && !mayBeText)
        unreadable.add(
          `${where} ${script.message}. It is left as it is, and its functions can only be hooked at run time.`,
        );
      return;
    }
    if (isNew && looksLikeLibrary(source)) libraries.add(script);
    if (source !== text) builtBefore.add(script);
    script.files.push(label);
    scriptAt.set(at, script);
  }

  // The scripts that may add hooks come first, since they say which functions matter in the rest.
  const rest: ScriptText[] = [];
  for (const each of found.texts) {
    const text = each.read();
    if (functions === 'all' || mentionsHooks(takeApart(text).source)) add(each, text);
    else rest.push(each);
  }
  const keys = new Set([...new Set(scriptAt.values())].flatMap(({ scan }) => keysOfUses(scan)));
  for (const each of rest) add(each, each.read(), keys);

  return {
    ...found,
    scripts: [...new Set(found.texts.flatMap(({ at }) => scriptAt.get(at) ?? []))],
    scriptAt,
    libraries,
    builtBefore,
    hasUnreadScripts: found.hasUnreadScripts || unreadable.size > 0,
    warnings: [...found.warnings, ...unreadable],
  };
}

export const surveySite = (site: Site): Survey => surveyTexts(readTexts(site), 'all');
