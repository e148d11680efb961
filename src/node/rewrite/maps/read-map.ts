// Reads a script's source map, and makes sure that it is this script's.
import {
  AnyMap,
  decodedMappings,
  type SectionedSourceMapInput,
  type SourceMapSegment,
} from '@jridgewell/trace-mapping';
import type { Insertion } from '../insertions.js';
import { shiftMap } from '../shift-map.js';
import type { Span } from '../splice.js';
import { isVendorPath } from '../vendor.js';

export interface MappedSource {
  /** As its author knows it: `src/cart.ts`. */
  readonly path: string;
  readonly content: string | undefined;
  readonly isVendor: boolean;
}

export interface Origin {
  readonly source: MappedSource;
  /** Both count from 0. */
  readonly line: number;
  readonly column: number;
  readonly name: string | undefined;
}

export interface SourceMap {
  readonly sources: MappedSource[];
  /** Where each mapped token of this part of the script came from. */
  originsOf(span: Span): Origin[];
}

/** Its message completes "The source map …". */
export class UnusableMap extends Error {}

/** A few segments of a good map start inside a string or a template. */
const MAX_MISPLACED = 0.02;
const WORD = /[\w$]{2}/y;

export const lineStartsOf = (text: string): number[] => [
  0,
  ...Array.from(text.matchAll(/\r\n?|[\n\u2028\u2029]/g), (match) => match.index + match[0].length),
];

const tidyPath = (url: string): string =>
  url
    .replace(/^\w+:\/\/[^/]*\//, '')
    .replace(/^(\.{0,2}\/)+/, '')
    .replace(/\?.*/, '');

/** Some servers put this line ahead of JSON, so that no page can run it as a script. */
const GUARD_LINE = /^\)\]\}'.*/;

const damaged = (error: unknown): string => `is damaged (${(error as Error).message.slice(0, 80)})`;

function parseMap(json: string): SectionedSourceMapInput {
  const map = JSON.parse(json.replace(GUARD_LINE, ''));
  const { mappings, sections } = map ?? {};
  if (!Array.isArray(sections) && (typeof mappings !== 'string' || /[^\w+/,;]/.test(mappings)))
    throw new Error('its mappings are not valid');
  return map;
}

/** A quick look, for a map that is not read. What it gives completes "The source map …". */
export function damageIn(json: string): string | undefined {
  try {
    parseMap(json);
  } catch (error) {
    return damaged(error);
  }
}

function decode(json: string, code: string, earlier: Insertion[]): ReturnType<typeof AnyMap> {
  try {
    const given = parseMap(json);
    const map = new AnyMap(earlier.length ? shiftMap(json, code, earlier, []) : given);
    if (!decodedMappings(map).length) throw new Error('it has no mappings');
    return map;
  } catch (error) {
    throw new UnusableMap(damaged(error));
  }
}

/** `code` is the script as its bundler wrote it, and `earlier` is what a build of ours has put into it since. */
export function readMap(json: string, code: string, earlier: Insertion[]): SourceMap {
  const map = decode(json, code, earlier);
  const lineStarts = lineStartsOf(code);
  const segments: SourceMapSegment[] = [];
  const offsets: number[] = [];
  let misplaced = 0;
  for (const [line, row] of decodedMappings(map).entries()) {
    for (const segment of row) {
      const offset = (lineStarts[line] ?? Infinity) + segment[0];
      WORD.lastIndex = offset - 1;
      if (offset > (lineStarts[line + 1] ?? code.length) || (offset > 0 && WORD.test(code))) misplaced++;
      else {
        segments.push(segment);
        offsets.push(offset);
      }
    }
  }
  const debugId = /\/\/# debugId=(\S+)\s*(\/\/.*\s*)?$/.exec(code)?.[1];
  const isOthers = debugId && /"debug_?[iI]d"/.test(json) && !json.includes(debugId);
  if (isOthers || misplaced > offsets.length * MAX_MISPLACED)
    throw new UnusableMap('is stale: it does not fit the script');

  const sources = map.resolvedSources.map((url, index) => ({
    path: tidyPath(url),
    content: map.sourcesContent?.[index] ?? undefined,
    isVendor: isVendorPath(url) || !!map.ignoreList?.includes(index) || tidyPath(url).startsWith('webpack/'),
  }));

  function firstAtOrAfter(offset: number): number {
    let low = 0;
    for (let high = offsets.length; low < high; ) {
      const middle = (low + high) >> 1;
      if ((offsets[middle] as number) < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  const originsOf = ({ start, end }: Span): Origin[] =>
    segments
      .slice(firstAtOrAfter(start), firstAtOrAfter(end))
      .flatMap(([, index = -1, line = 0, column = 0, name = -1]) => {
        const source = sources[index];
        return source ? { source, line, column, name: map.names[name] } : [];
      });

  return { sources, originsOf };
}
