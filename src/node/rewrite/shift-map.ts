import { encode, type SourceMapSegment } from '@jridgewell/sourcemap-codec';
import { AnyMap, decodedMap } from '@jridgewell/trace-mapping';
import type { Insertion } from './insertions.js';

/** An insertion by its column in the author's text. */
type Shift = { column: number; length: number };

function shiftsByLine(source: string, insertions: Insertion[]): Map<number, Shift[]> {
  const shifts = new Map<number, Shift[]>();
  const breaks = source.matchAll(/\r\n?|[\n\u2028\u2029]/g);
  let line = 0;
  let lineStart = 0;
  let next = breaks.next();
  for (const { position, text } of insertions) {
    for (; !next.done && next.value.index < position; next = breaks.next()) {
      line++;
      lineStart = next.value.index + next.value[0].length;
    }
    if (!shifts.has(line)) shifts.set(line, []);
    shifts.get(line)?.push({ column: position - lineStart, length: text.length });
  }
  return shifts;
}

/** Both lists are in column order. `direction` is 1 to make room for the insertions, and -1 to close it up. */
function moveSegments(segments: SourceMapSegment[], shifts: Shift[], direction: 1 | -1): void {
  let passed = 0;
  let total = 0;
  for (const segment of segments) {
    for (
      let shift = shifts[passed];
      shift && shift.column + (direction < 0 ? total + shift.length : 0) <= segment[0];
      shift = shifts[++passed]
    ) {
      total += shift.length;
    }
    segment[0] += direction * total;
  }
}

/** A map of `source` with the `before` insertions, made right for the `after` ones. Throws if it is no source map. */
export function shiftMap(json: string, source: string, before: Insertion[], after: Insertion[]): string {
  const given = JSON.parse(json.replace(/^\)\]\}'.*/, ''));
  const flat = decodedMap(new AnyMap(given));
  const lines = flat.mappings as SourceMapSegment[][];
  for (const [line, shifts] of shiftsByLine(source, before)) moveSegments(lines[line] ?? [], shifts, -1);
  for (const [line, shifts] of shiftsByLine(source, after)) moveSegments(lines[line] ?? [], shifts, 1);
  return JSON.stringify({
    ...(given.sections ? { ...given, ...flat, sections: undefined } : given),
    mappings: encode(lines),
  });
}
