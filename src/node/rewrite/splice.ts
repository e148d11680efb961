export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Splice extends Span {
  readonly text: string;
}

export const insertAt = (position: number, text: string): Splice => ({ start: position, end: position, text });

/** Splices at one position apply in the order given. They must not overlap. */
export function applySplices(source: string, splices: Splice[]): string {
  let output = '';
  let copiedTo = 0;
  for (const { start, end, text } of splices.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    output += source.slice(copiedTo, start) + text;
    copiedTo = end;
  }
  return output + source.slice(copiedTo);
}
