import { type DefaultTreeAdapterMap, html, parse } from 'parse5';
import type { Span } from '../splice.js';

type Element = DefaultTreeAdapterMap['element'];
type Node = DefaultTreeAdapterMap['childNode'];

export interface Tag extends Span {
  readonly name: string;
  readonly attributes: Record<string, string>;
  /** Each covers the whole of `name="value"`. */
  readonly attributeSpans: Record<string, Span>;
  readonly content: Span;
  /** The line on which the content starts. */
  readonly contentLine: number;
  /** Inside <template> or <svg>, where a script of ours would not run as usual. */
  readonly isApart: boolean;
  readonly isClosed: boolean;
}

/** The little that we need to know of a page, so that its tree can be let go. */
export interface Outline {
  /** Has no doctype, <html>, <head>, <body>, <title> or charset: a piece for another page to load. */
  readonly isFragment: boolean;
  /** Where the head's content starts, whether or not <head> is written. */
  readonly headStart: number;
  /** Its scripts and the tags that bear on them, in source order. */
  readonly tags: Tag[];
}

const isOfInterest = ({ tagName, attrs }: Element): boolean =>
  tagName === 'script' ||
  tagName === 'base' ||
  ((tagName === 'link' || tagName === 'meta') &&
    attrs.some(({ name }) => /^(integrity|charset|http-equiv)$/.test(name)));

function toTag(element: Element, isApart: boolean): Tag | undefined {
  const location = element.sourceCodeLocation;
  if (!location?.startTag) return;
  const { startTag, endTag, attrs = {} } = location;
  return {
    name: element.tagName,
    start: startTag.startOffset,
    end: (endTag ?? startTag).endOffset,
    attributes: Object.fromEntries(element.attrs.map(({ name, value }) => [name, value])),
    attributeSpans: Object.fromEntries(
      Object.entries(attrs).map(([name, at]) => [name, { start: at.startOffset, end: at.endOffset }]),
    ),
    content: { start: startTag.endOffset, end: endTag?.startOffset ?? startTag.endOffset },
    contentLine: startTag.endLine,
    isApart,
    isClosed: !!endTag,
  };
}

export const declaresCharset = ({ name, attributes }: Tag): boolean =>
  name === 'meta' && ('charset' in attributes || attributes['http-equiv']?.toLowerCase() === 'content-type');

export function outlinePage(text: string): Outline {
  const tags: Tag[] = [];
  let headStart = 0;
  let isPage = false;
  let isInBody = false;
  // A stack, not recursion: markup can nest deeper than the call stack.
  const pending = parse(text, { sourceCodeLocationInfo: true })
    .childNodes.map((node): [Node, boolean] => [node, false])
    .reverse();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, isInsideApart] = next;
    if (node.nodeName === '#documentType') headStart = node.sourceCodeLocation?.endOffset ?? 0;
    if (!('tagName' in node)) continue;
    const isApart = isInsideApart || node.namespaceURI !== html.NS.HTML;
    const startTag = isApart ? undefined : node.sourceCodeLocation?.startTag;
    if (startTag && (node.tagName === 'html' || node.tagName === 'head')) headStart = startTag.endOffset;
    if (startTag && (node.tagName === 'body' || (node.tagName === 'title' && !isInBody))) isPage = true;
    isInBody ||= node.tagName === 'body';
    const tag = isOfInterest(node) && toTag(node, isApart);
    if (tag) tags.push(tag);
    const children = 'content' in node ? node.content.childNodes : node.childNodes;
    for (let index = children.length; index--; ) pending.push([children[index] as Node, isApart || 'content' in node]);
  }
  tags.sort((a, b) => a.start - b.start);
  return { isFragment: !(isPage || headStart || tags.some(declaresCharset)), headStart, tags };
}
