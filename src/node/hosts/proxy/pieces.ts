// Cuts a page that is streamed into pieces. Each is rewritten with all that came before it, and then cut out again.
import { outlinePage } from '../../rewrite/html/outline.js';

/** It is a script tag so that ours for the page's end, which follows the last script, falls outside a piece that is not the last. */
const CUT = '<script type="sitehooks/cut"></script>';

/** Between two tags or in plain text, and not in a <template> or an <svg>. */
function canEndAt(text: string, end: number): boolean {
  const last = outlinePage(text.slice(0, end) + CUT).tags.at(-1);
  return last?.start === end && !last.isApart;
}

/** How much of a page's beginning can be rewritten without the rest. */
export function lastCutIn(bytes: Buffer): number {
  // In UTF-16 no cut could be found again.
  if (bytes.subarray(0, 64).includes(0)) return 0;
  const text = bytes.toString('latin1');
  let end = text.length;
  // These may be the start of a tag or of a character.
  while (/[<\x80-\xff]/.test(text[end - 1] ?? '')) end--;
  const lower = text.toLowerCase();
  const starts = ['<', '<script', '<!--', '<style', '<textarea', '<template', '<svg'].map((start) =>
    lower.lastIndexOf(start),
  );
  return [end, ...starts].sort((a, b) => b - a).find((cut) => cut > 0 && cut <= end && canEndAt(text, cut)) ?? 0;
}

/** `to` is left out for the last piece. */
export interface Piece {
  readonly from: number;
  readonly to?: number;
}

/** The page up to the piece's end, with a mark on each side that has another piece. */
export function withMarks(bytes: Buffer, { from, to }: Piece): Buffer {
  const markIf = (isCut: unknown): Buffer => Buffer.from(isCut ? CUT : '');
  return Buffer.concat([bytes.subarray(0, from), markIf(from), bytes.subarray(from, to), markIf(to)]);
}

export const betweenMarks = (bytes: Buffer, { from, to }: Piece): Buffer =>
  bytes.subarray(from && bytes.indexOf(CUT) + CUT.length, to && bytes.lastIndexOf(CUT));
