// Applies a plan to a site's scripts, and keeps their source maps right. Each is rewritten when it is first asked for.
import { type Renewals, renewalsFor } from '../rewrite/html/digest.js';
import { isRemote } from '../rewrite/html/scripts.js';
import { type Insertion, takeApart, withInsertions } from '../rewrite/insertions.js';
import { asInlineMap, findMapUrl, inlineMapIn } from '../rewrite/maps/map-url.js';
import { insertionsOf, type Plan } from '../rewrite/match/plan.js';
import { shiftMap } from '../rewrite/shift-map.js';
import { applySplices } from '../rewrite/splice.js';
import { decodeScript } from './encoding.js';
import type { SiteFile } from './seam.js';
import { findMap } from './source-maps.js';
import type { Survey } from './survey.js';

export interface RewrittenScript {
  readonly bytes: Buffer;
  /** Its source map, if that is a file of the site's. */
  readonly map?: { path: string; bytes: Buffer } | undefined;
  readonly warning?: string | undefined;
  renewals(): Renewals;
}

interface RewrittenCode {
  readonly code: string;
  /** Makes a map of the old code right for the new. */
  mend(json: string): string;
}

/** Gives nothing where the text has these very insertions already. */
export function rewriteCode(text: string, insertions: Insertion[]): RewrittenCode | undefined {
  const { source, insertions: earlier } = takeApart(text);
  if (JSON.stringify(earlier) === JSON.stringify(insertions)) return;
  const code = withInsertions(source, insertions).toString();
  return { code, mend: (json) => shiftMap(json, source, earlier, insertions) };
}

/** For a script whose map, if it has one, is known to be sound. */
export function withInlineMapMended({ code, mend }: RewrittenCode): string {
  const url = findMapUrl(code);
  const json = url && inlineMapIn(url.url);
  return json ? applySplices(code, [{ ...url, text: asInlineMap(mend(json)) }]) : code;
}

/** What it gives has nothing for a file that stays as it is. */
export function scriptRewriter(
  { site, scriptAt, builtBefore, withUnusableMap, legacyEncoding }: Survey,
  plan: Plan,
): (file: SiteFile) => RewrittenScript | undefined {
  const done = new Map<SiteFile, RewrittenScript | undefined>();

  function mendMapFile(script: SiteFile, { code, mend }: RewrittenCode): Partial<RewrittenScript> {
    const { file, json = '' } = findMap(code, script, site) ?? {};
    if (file) return { map: { path: file.path, bytes: Buffer.from(mend(json)) } };
    const isElsewhere = !json && isRemote(findMapUrl(code)?.url ?? '');
    return isElsewhere
      ? { warning: `The source map of ${script.label} is not in the site, so its columns are now off.` }
      : {};
  }

  function rewrite(file: SiteFile): RewrittenScript | undefined {
    const script = scriptAt.get(file.path);
    const insertions = script ? insertionsOf(script, plan) : [];
    if (!script || !(insertions.length || builtBefore.has(script))) return;
    const before = file.read();
    const { text, encode } = decodeScript(before, file.charset ?? legacyEncoding);
    const rewritten = rewriteCode(text, insertions);
    if (!rewritten) return;
    const hasUsableMap = !withUnusableMap.has(script);
    const bytes = encode(hasUsableMap ? withInlineMapMended(rewritten) : rewritten.code);
    return { ...(hasUsableMap && mendMapFile(file, rewritten)), bytes, renewals: () => renewalsFor(before, bytes) };
  }

  return (file) => {
    if (!done.has(file)) done.set(file, rewrite(file));
    return done.get(file);
  };
}
