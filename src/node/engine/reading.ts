// Reads one script, with its source map if it has one.
import type { Tag } from '../rewrite/html/outline.js';
import type { Insertion, takeApart } from '../rewrite/insertions.js';
import { findMapUrl, inlineMapIn } from '../rewrite/maps/map-url.js';
import { originalsOf } from '../rewrite/maps/originals.js';
import { damageIn, readMap, type SourceMap, UnusableMap } from '../rewrite/maps/read-map.js';
import type { Script } from '../rewrite/match/script.js';
import { mentionsAny, scanScript } from '../rewrite/scan/index.js';
import { Unreadable } from '../rewrite/scan/parse.js';
import { scanBlock } from '../rewrite/scan/sources.js';
import type { Scan } from '../rewrite/scan/types.js';
import { isInVendorFolder, type Looks, looksOf } from '../rewrite/vendor.js';
import { fitsInMemory, TOO_LARGE_FOR_MEMORY } from './limits.js';

/** While its file is unchanged, the reader gives the same object again. */
export interface ScriptText {
  /** A script file's path, an inline script's tag, or a module's path with the script's number in it. */
  readonly at: string | Tag;
  readonly label: string;
  readonly isModule: boolean | undefined;
  /** It is in a fragment, or waits for consent. */
  readonly isLate?: boolean;
  /** It may well be no JavaScript, so nothing is said if it does not parse. */
  readonly mayBeText?: boolean;
  /** Set for a part of a module. */
  readonly language?: string;
  read(): string;
  /** Gives the JSON of its source map, if it has one. */
  findMap?(code: string): string | undefined;
}

/** So many bytes of a source map take as much memory as one byte of code. */
const MAP_TO_CODE = 8;

/** What one text gave. */
export interface Reading extends Looks {
  readonly scan: Scan | Unreadable;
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

/** An inline script is named as it is written, so its map is only looked over. */
function damageInline(source: string): string | undefined {
  const json = inlineMapIn(findMapUrl(source)?.url ?? '');
  return json === undefined ? undefined : damageIn(json);
}

/** With `keys`, it may keep only the functions whose names end in one of them. */
export function readScript(
  { at, isModule, language, findMap }: ScriptText,
  { source, insertions }: ReturnType<typeof takeApart>,
  keys?: ReadonlySet<string>,
): Reading {
  const scanFor = (wanted: ReadonlySet<string> | undefined, hasMap = false): Scan | Unreadable =>
    tryScan(() =>
      language
        ? scanBlock({ code: source, language, isModule: !!isModule }, wanted)
        : scanScript(source, { isModule, keys: wanted, hasMap }),
    );
  // What comes ahead of a component's script is blank, and would pass for a minifier's long lines.
  const written = language ? source.trimStart() : source;
  const looks = looksOf(written, typeof at !== 'string');
  const json = findMap?.(source);
  if (json === undefined)
    return { ...looks, scan: scanFor(keys), mapFault: language ? undefined : damageInline(source) };
  if (!fitsInMemory(source.length + json.length / MAP_TO_CODE))
    return { ...looks, scan: scanFor(keys), mapFault: TOO_LARGE_FOR_MEMORY };
  if (keys && !mentionsAny(json.replace(/\\[nrt]/g, ' '), keys) && !mentionsAny(source, keys) && !insertions.length)
    return { ...looks, scan: scanFor(keys), mapFault: damageIn(json) };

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
  { scan, isMinified, originals }: Reading & { scan: Scan },
  label: string,
  more: Partial<Script>,
): Script {
  const script = { ...more, files: [], scan, isMinified };
  const isAllVendors = isInVendorFolder(label);
  const sources = originals?.map((each) => ({ ...each, bundle: script, isVendor: each.isVendor || isAllVendors }));
  return Object.assign(script, { originals: sources });
}
