// Applies a plan to a site's scripts, and keeps their source maps right.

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

export interface RewrittenScripts {
  /** The scripts and source maps that changed, by path. */
  readonly contents: Map<string, Buffer>;
  /** By the path of each script that changed. */
  readonly renewals: Map<string, Renewals>;
  readonly warnings: string[];
}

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

export function rewriteScripts(
  { site, scriptAt, builtBefore, legacyEncoding }: Survey,
  plan: Plan,
  mayChange: (file: SiteFile) => boolean,
): RewrittenScripts {
  const rewritten: RewrittenScripts = { contents: new Map(), renewals: new Map(), warnings: [] };

  function mendMapFile(script: SiteFile, url: string, mend: (json: string) => string): void {
    const map = site.files.get(fileAt(url, script.path, site.files) ?? '');
    try {
      if (map) rewritten.contents.set(map.path, Buffer.from(mend(decodeScript(readSiteFile(map)).text)));
      else if (isRemote(url))
        rewritten.warnings.push(`The source map of ${script.label} is not in the site, so its columns are now off.`);
    } catch (error) {
      rewritten.warnings.push(
        `${map?.label} is not a usable source map, and is left as it is: ${(error as Error).message}`,
      );
    }
  }

  for (const file of site.files.values()) {
    const script = scriptAt.get(file.path);
    if (!script || !(plan.exposed.has(script) || builtBefore.has(script)) || !mayChange(file)) continue;
    const before = readSiteFile(file);
    const { text, encode } = decodeScript(before, legacyEncoding);
    const code = rewriteCode(text, insertionsOf(script, plan), (url, mend) => mendMapFile(file, url, mend));
    if (code === text) continue;
    const after = encode(code);
    rewritten.contents.set(file.path, after);
    rewritten.renewals.set(
      file.path,
      new Map(ALGORITHMS.map((algorithm) => [digest(before, algorithm), digest(after, algorithm)])),
    );
  }
  return rewritten;
}
