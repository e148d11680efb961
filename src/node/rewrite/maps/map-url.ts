// The comment that leads from a script to its source map.
import { unescape as percentDecoded } from 'node:querystring';
import { commentsOf } from '../scan/parse.js';
import type { Span } from '../splice.js';

const INLINE_MAP = /^data:(?:application|text)\/json([^,]*),(.*)$/is;
const MAP_COMMENT = /\/\/[#@] ?sourceMappingURL=(\S+)|\/\*[#@] ?sourceMappingURL=(\S+?)\s*\*\//dg;

/** The JSON in a map's URL, if it is a `data:` URL. */
export function inlineMapIn(url: string): string | undefined {
  const [, parameters = '', content] = INLINE_MAP.exec(url) ?? [];
  if (content === undefined) return;
  const text = percentDecoded(content);
  return /;base64$/i.test(parameters) ? Buffer.from(text, 'base64').toString() : text;
}

export const asInlineMap = (json: string): string =>
  `data:application/json;base64,${Buffer.from(json).toString('base64')}`;

/** With nothing after it that could close a string, a template or another comment, it needs no parser to tell. */
const isPlainlyComment = (code: string, { 0: text, index }: RegExpExecArray): boolean =>
  !/['"`]|\*\//.test(code.slice(index + (text.startsWith('/*') ? text.length : 0)));

function lastAmongComments(code: string): RegExpExecArray | undefined {
  const atStart = new RegExp(MAP_COMMENT.source, 'dy');
  const matches = commentsOf(code).map(({ start }) => Object.assign(atStart, { lastIndex: start }).exec(code));
  return matches.findLast(Boolean) ?? undefined;
}

/** Tools that write or inject code have such a text in their strings, where it means nothing. */
export function findMapUrl(code: string): (Span & { url: string }) | undefined {
  const last = [...code.matchAll(MAP_COMMENT)].at(-1);
  const match = !last || isPlainlyComment(code, last) ? last : lastAmongComments(code);
  const [start, end] = match?.indices?.[1] ?? match?.indices?.[2] ?? [];
  return start === undefined || end === undefined ? undefined : { start, end, url: code.slice(start, end) };
}
