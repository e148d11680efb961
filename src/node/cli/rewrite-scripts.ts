// Applies a plan to a site's scripts, and keeps their source maps right. Each is rewritten when it is first asked for.
import { ALGORITHMS, digest } from '../rewrite/html/digest.js';
import type { Renewals } from '../rewrite/html/page.js';
import { fileAt, isRemote } from '../rewrite/html/scripts.js';
import { type Insertion, takeApart, withInsertions } from '../rewrite/insertions.js';
import { insertionsOf, type Plan } from '../rewrite/match/plan.js';
import { findMapUrl, shiftMap } from '../rewrite/source-map.js';
import { applySplices } from '../rewrite/splice.js';
import { decodeScript } from './encoding.js';
import { readSiteFile, type SiteFile } from './site.js';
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

const INLINE_MAP = /^(data:application\/json[^,]*;base64,)(.*)$/;

/** `onMapFile` is given the URL of a map that is a file of its own, and the function that mends it. */
export function rewriteCode(
  text: string,
  insertions: Insertion[],
  onMapFile?: (url: string, mend: (json: string) => string) => void,
): string {
  const { source, insertions: earlier } = takeApart(text);
  if (JSON.stringify(earlier) === JSON.stringify(insertions)) return text;
  const code = withInsertions(source, insertions).toString();
  const mend = (json: string): string => shiftMap(json, source, earlier, insertions);
  const map = findMapUrl(code);
  const [, header, base64] = INLINE_MAP.exec(map?.url ?? '') ?? [];
  if (map && !header) onMapFile?.(map.url, mend);
  if (!map || !base64) return code;
  try {
    return applySplices(code, [
      { ...map, text: header + Buffer.from(mend(Buffer.from(base64, 'base64').toString())).toString('base64') },
    ]);
  } catch {
    return code; // The map was of no use before, either.
  }
}

export function scriptRewriter(
  { site, scriptAt, builtBefore, legacyEncoding }: Survey,
  plan: Plan,
  mayChange: (file: SiteFile) => boolean,
): Rewriter {
  const done = new Map<string, RewrittenScript | undefined>();

  function mendMapFile(script: SiteFile, url: string, mend: (json: string) => string): Partial<RewrittenScript> {
    const map = site.files.get(fileAt(url, script.path, site.files) ?? '');
    try {
      if (map) return { map: { path: map.path, bytes: Buffer.from(mend(decodeScript(readSiteFile(map)).text)) } };
      return isRemote(url)
        ? { warning: `The source map of ${script.label} is not in the site, so its columns are now off.` }
        : {};
    } catch (error) {
      return { warning: `${map?.label} is not a usable source map, and is left as it is: ${(error as Error).message}` };
    }
  }

  function rewrite(path: string): RewrittenScript | undefined {
    const [file, script] = [site.files.get(path), scriptAt.get(path)];
    const insertions = script ? insertionsOf(script, plan) : [];
    if (!file || !script || !(insertions.length || builtBefore.has(script)) || !mayChange(file)) return;
    const before = readSiteFile(file);
    const { text, encode } = decodeScript(before, legacyEncoding);
    let aboutMap: Partial<RewrittenScript> = {};
    const code = rewriteCode(text, insertions, (url, mend) => {
      aboutMap = mendMapFile(file, url, mend);
    });
    if (code === text) return;
    const bytes = encode(code);
    const renewals = (): Renewals => new Map(ALGORITHMS.map((each) => [digest(before, each), digest(bytes, each)]));
    return { ...aboutMap, bytes, renewals };
  }

  return (path) => {
    if (!done.has(path)) done.set(path, rewrite(path));
    return done.get(path);
  };
}
