// Applies a plan to a site's scripts, and keeps their source maps right. Each is rewritten when it is first asked for.

import { readSiteFile, type SiteFile } from '../hosts/folder/site.js';
import { type Renewals, renewalsFor } from '../rewrite/html/digest.js';
import { isRemote } from '../rewrite/html/scripts.js';
import { type Insertion, takeApart, withInsertions } from '../rewrite/insertions.js';
import { insertionsOf, type Plan } from '../rewrite/match/plan.js';
import { asInlineMap, findMapUrl, inlineMapIn, shiftMap } from '../rewrite/shift-map.js';
import { applySplices } from '../rewrite/splice.js';
import { decodeScript } from './encoding.js';
import { findMap } from './source-maps.js';
import type { Survey } from './survey.js';

export interface RewrittenScript {
  readonly bytes: Buffer;
  /** Its source map, if that is a file of the site's. */
  readonly map?: { path: string; bytes: Buffer } | undefined;
  readonly warning?: string | undefined;
  renewals(): Renewals;
}

/** Gives nothing for a file that stays as it is. */
export type Rewriter = (path: string) => RewrittenScript | undefined;

export interface RewrittenCode {
  readonly code: string;
  /** Makes a map of the old code right for the new. */
  mend(json: string): string;
}

/** Gives nothing where the text has these very insertions already. */
export function rewriteCode(text: string, insertions: Insertion[], mendsInlineMap = true): RewrittenCode | undefined {
  const { source, insertions: earlier } = takeApart(text);
  if (JSON.stringify(earlier) === JSON.stringify(insertions)) return;
  const code = withInsertions(source, insertions).toString();
  const mend = (json: string): string => shiftMap(json, source, earlier, insertions);
  const url = findMapUrl(code);
  const json = url && mendsInlineMap && inlineMapIn(url.url);
  try {
    return { code: json ? applySplices(code, [{ ...url, text: asInlineMap(mend(json)) }]) : code, mend };
  } catch {
    return { code, mend }; // The map was of no use before, either.
  }
}

export function scriptRewriter(
  { site, scriptAt, builtBefore, withUnusableMap, legacyEncoding }: Survey,
  plan: Plan,
  mayChange: (file: SiteFile) => boolean,
): Rewriter {
  const done = new Map<string, RewrittenScript | undefined>();

  function mendMapFile(script: SiteFile, { code, mend }: RewrittenCode): Partial<RewrittenScript> {
    const { file, json = '' } = findMap(code, script.path, site) ?? {};
    if (file) return { map: { path: file.path, bytes: Buffer.from(mend(json)) } };
    const isElsewhere = !json && isRemote(findMapUrl(code)?.url ?? '');
    return isElsewhere
      ? { warning: `The source map of ${script.label} is not in the site, so its columns are now off.` }
      : {};
  }

  function rewrite(path: string): RewrittenScript | undefined {
    const [file, script] = [site.files.get(path), scriptAt.get(path)];
    const insertions = script ? insertionsOf(script, plan) : [];
    if (!file || !script || !(insertions.length || builtBefore.has(script)) || !mayChange(file)) return;
    const before = readSiteFile(file);
    const { text, encode } = decodeScript(before, legacyEncoding);
    const hasUsableMap = !withUnusableMap.has(script);
    const rewritten = rewriteCode(text, insertions, hasUsableMap);
    if (!rewritten) return;
    const aboutMap = hasUsableMap ? mendMapFile(file, rewritten) : {};
    const bytes = encode(rewritten.code);
    return { ...aboutMap, bytes, renewals: () => renewalsFor(before, bytes) };
  }

  return (path) => {
    if (!done.has(path)) done.set(path, rewrite(path));
    return done.get(path);
  };
}
