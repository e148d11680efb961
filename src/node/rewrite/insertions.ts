// Puts our text into a script, and takes it out again. It only inserts, and adds no line.
import MagicString from 'magic-string';
import { commentsOf } from './scan/parse.js';

export interface Insertion {
  /** In the source as its author wrote it. */
  readonly position: number;
  readonly text: string;
}

// Marks let a later build take our insertions out again, and start from the author's text.
const OPEN = '/*sitehooks{*/';
/** For where a slash comes just before, which would make the mark a line comment. The space ahead of it is ours too. */
const OPEN_AFTER_SPACE = '/*sitehooks {*/';
const CLOSE = '/*}*/';

export const marked = (text: string, followsSlash: boolean): string =>
  (followsSlash ? ` ${OPEN_AFTER_SPACE}` : OPEN) + text + CLOSE;

export const hasInsertions = (text: string): boolean => text.includes(OPEN);

export function withInsertions(source: string, insertions: Insertion[]): MagicString {
  const output = new MagicString(source);
  for (const { position, text } of insertions) output.appendLeft(position, text);
  return output;
}

/** The author's text, and what an earlier build had put into it. A string may look like a mark, so this parses. */
export function takeApart(text: string): { source: string; insertions: Insertion[] } {
  const insertions: Insertion[] = [];
  if (!text.includes(CLOSE)) return { source: text, insertions };
  let source = '';
  let copiedTo = 0;
  let openedAt: number | undefined;
  for (const { start, end } of commentsOf(text)) {
    const comment = text.slice(start, end);
    if (comment === OPEN) openedAt = start;
    else if (comment === OPEN_AFTER_SPACE) openedAt = start - 1;
    else if (comment === CLOSE && openedAt !== undefined) {
      source += text.slice(copiedTo, openedAt);
      insertions.push({ position: source.length, text: text.slice(openedAt, end) });
      copiedTo = end;
      openedAt = undefined;
    }
  }
  return { source: source + text.slice(copiedTo), insertions };
}
