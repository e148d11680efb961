// Reads one script, with its source map if it has one.
import type { Insertion, takeApart } from '../rewrite/insertions.js';
import { originalsOf } from '../rewrite/maps/originals.js';
import { readMap, type SourceMap, UnusableMap } from '../rewrite/maps/read-map.js';
import type { Script } from '../rewrite/match/catalogue.js';
import { mentionsAny, scanScript } from '../rewrite/scan/index.js';
import { Unreadable } from '../rewrite/scan/parse.js';
import { scanBlock } from '../rewrite/scan/sources.js';
import type { Scan } from '../rewrite/scan/types.js';
import { isVendorPath, looksLikeLibrary, looksMinified } from '../rewrite/vendor.js';
import type { ScriptText } from './texts.js';

/** What one text gave. */
export interface Reading {
  readonly scan: Scan | Unreadable;
  readonly isLibrary: boolean;
  readonly isMinified: boolean;
  readonly originals?: Script[] | undefined;
  /** What is wrong with its source map. */
  readonly mapFault?: string | undefined;
}

function tryScan(scan: () => Scan): Scan | Unreadable {
  try {
    return scan();
  } catch (error) {
    if (error instanceof Unreadable) return error;
    throw error;
  }
}

function tryMap(json: string, source: string, earlier: Insertion[]): SourceMap | UnusableMap {
  try {
    return readMap(json, source, earlier);
  } catch (error) {
    if (error instanceof UnusableMap) return error;
    throw error;
  }
}

/** With `keys`, it may keep only the functions whose names end in one of them. */
export function readScript(
  { isModule, language, findMap }: Pick<ScriptText, 'isModule' | 'language' | 'findMap'>,
  { source, insertions }: ReturnType<typeof takeApart>,
  keys?: ReadonlySet<string>,
): Reading {
  const scanFor = (wanted: ReadonlySet<string> | undefined, hasMap = false): Scan | Unreadable =>
    tryScan(() =>
      language
        ? scanBlock({ code: source, language, isModule: !!isModule }, wanted)
        : scanScript(source, { isModule, keys: wanted, hasMap }),
    );
  const looks = { isLibrary: looksLikeLibrary(source), isMinified: looksMinified(source) };
  const json = findMap?.(source);
  if (
    json === undefined ||
    (keys && !mentionsAny(json.replace(/\\[nrt]/g, ' '), keys) && !mentionsAny(source, keys) && !insertions.length)
  )
    return { ...looks, scan: scanFor(keys) };

  // Any function may turn out to have a hooked name in its source.
  const scan = scanFor(undefined, true);
  const map = tryMap(json, source, insertions);
  if (map instanceof UnusableMap) return { ...looks, scan, mapFault: map.message };
  const isMinifiedNameHooked = keys && mentionsAny(source, keys);
  const originals =
    scan instanceof Unreadable ? undefined : originalsOf(scan, map, isMinifiedNameHooked ? undefined : keys);
  return { ...looks, scan, originals };
}

/** Makes the script that the catalogue takes. A vendor's bundle has only vendor's sources, wherever its map puts them. */
export function scriptFrom(
  { scan, isLibrary, isMinified, originals }: Reading & { scan: Scan },
  label: string,
): Script {
  const isInVendorFolder = isVendorPath(label.replace(/[^/]*$/, ''));
  return {
    files: [],
    scan,
    isMinified,
    isVendor: isLibrary || isVendorPath(label),
    originals: isInVendorFolder ? originals?.map((each) => ({ ...each, isVendor: true })) : originals,
  };
}
