// Cuts a page that is streamed into pieces. Each is rewritten with all that came before it, and then cut out again.
import { isUtf8 } from 'node:buffer';
import { outlinePage } from '../../rewrite/html/outline.js';

/** It is a script tag so that ours for the page's end, which follows the last script, falls outside a piece that is not the last. */
const CUT = '<script type="sitehooks/cut"></script>';

/** Between two tags or in plain text, and not in a <template> or an <svg>. */
function canEndAt(text: string, end: number): boolean {
  const last = outlinePage(text.slice(0, end) + CUT).tags.at(-1);
  return last?.start === end && !last.isApart;
}

/** Leaves out what may be the start of a tag or of a character. */
function endOfCharacters(bytes: Buffer): number {
  const { length } = bytes;
  if (bytes.toString('latin1', length - 1) === '<') return length - 1;
  const inUtf8 = [0, 1, 2, 3].map((left) => length - left).find((end) => isUtf8(bytes.subarray(0, end)));
  // In a legacy encoding, any byte beyond ASCII may be the first of two.
  return inUtf8 ?? bytes.findLastIndex((byte) => byte < 0x80) + 1;
}

/** How much of a page's beginning can be rewritten without the rest. */
export function lastCutIn(bytes: Buffer): number {
  // In UTF-16 no cut could be found again.
  if (bytes.subarray(0, 64).includes(0)) return 0;
  const text = bytes.toString('latin1');
  const end = endOfCharacters(bytes);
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
