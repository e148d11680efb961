import { foreignContent, type Token, type Tokenizer, TokenizerMode } from 'parse5';
import { forAttribute } from '../escape.js';
import { insertAt, type Span, type Splice } from '../splice.js';
import { markupWithout, SkippingTokenizer } from './skipping-tokenizer.js';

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

/** The little that we need to know of a page. */
export interface Outline {
  /** Has no doctype, <html>, <head>, <body>, <title> or charset: a piece for another page to load. */
  readonly isFragment: boolean;
  readonly isAmp: boolean;
  /** Where the body starts, if <body> is written. */
  readonly bodyStart: number | undefined;
  /** Where its content ends, if </body> is written. */
  readonly bodyEnd: number | undefined;
  /** Where the head's content starts, whether or not <head> is written. */
  readonly headStart: number;
  /** Its scripts and the tags that bear on them, in source order. */
  readonly tags: Tag[];
}

/** The elements whose content is not markup. */
const TEXT_MODES = new Map<string, Tokenizer['state']>([
  ['script', TokenizerMode.SCRIPT_DATA],
  ['plaintext', TokenizerMode.PLAINTEXT],
  ...['title', 'textarea'].map((name) => [name, TokenizerMode.RCDATA] as const),
  ...['style', 'xmp', 'iframe', 'noembed', 'noframes', 'noscript'].map(
    (name) => [name, TokenizerMode.RAWTEXT] as const,
  ),
]);
const AMP_ATTRIBUTE = /^(amp|\u26a1\ufe0f?)(4ads|4email)?$/;
const FOREIGN = ['svg', 'math'];
const HTML_WITHIN_FOREIGN = ['foreignobject', 'desc', 'mtext', 'annotation-xml'];
const NOTED = ['base', 'link', 'meta', 'html', 'head', 'body', 'template', ...FOREIGN, ...TEXT_MODES.keys()];
const ORDINARY_MARKUP = markupWithout(NOTED);

const isOfInterest = ({ tagName, attrs }: Token.TagToken): boolean =>
  tagName === 'script' ||
  tagName === 'base' ||
  ((tagName === 'link' || tagName === 'meta') &&
    attrs.some(({ name, value }) => /^(integrity|charset|http-equiv)$/.test(name) || value.includes('post-hooks.js')));

function toTag({ tagName, attrs, location }: Token.TagToken, isApart: boolean): Tag {
  const { startOffset, endOffset, endLine, attrs: places = {} } = location as Token.LocationWithAttributes;
  return {
    name: tagName,
    start: startOffset,
    end: endOffset,
    attributes: Object.fromEntries(attrs.map(({ name, value }) => [name, value])),
    attributeSpans: Object.fromEntries(
      Object.entries(places).map(([name, at]) => [name, { start: at.startOffset, end: at.endOffset }]),
    ),
    content: { start: endOffset, end: endOffset },
    contentLine: endLine,
    isApart,
    isClosed: false,
  };
}

/** For an attribute that the tag has. */
export function setAttribute(tag: Tag, name: string, value: string): Splice[] {
  const span = tag.attributeSpans[name];
  return span && value !== tag.attributes[name] ? [{ ...span, text: `${name}="${forAttribute(value)}"` }] : [];
}

/** Takes these attributes out, and writes those that have a value at the end of the start tag. */
export function replaceAttributes(tag: Tag, values: Record<string, string | undefined>): Splice[] {
  const spans = Object.values(tag.attributeSpans);
  const removals = Object.keys(values).flatMap((name) => {
    const span = tag.attributeSpans[name];
    if (!span) return [];
    // It goes with the space ahead of it, unless a minifier has left none.
    const hasSpace = !spans.some(({ end }) => end === span.start);
    return { start: hasSpace ? span.start - 1 : span.start, end: span.end, text: '' };
  });
  const written = Object.entries(values).map(([name, value]) => (value ? ` ${name}="${forAttribute(value)}"` : ''));
  return [...removals, insertAt(tag.content.start - 1, written.join(''))];
}

export const declaresCharset = ({ name, attributes }: Tag): boolean =>
  name === 'meta' && ('charset' in attributes || attributes['http-equiv']?.toLowerCase() === 'content-type');

/** From parse5's tokens, since building its tree would take as long again, and we need only a few tags. */
export function outlinePage(text: string): Outline {
  const tags: Tag[] = [];
  /** The open elements that set their content apart, outermost first. */
  const apart: string[] = [];
  let headStart = 0;
  let bodyStart: number | undefined;
  let bodyEnd: number | undefined;
  let isAmp = false;
  let isPage = false;
  let hasContent = false;

  function noteNesting(): void {
    tokenizer.inForeignNode = FOREIGN.includes(apart.at(-1) ?? '');
  }

  function onStartTag(token: Token.TagToken): void {
    const { tagName, selfClosing, location } = token;
    // A tag such as <p> closes an <svg> that was left open.
    while (FOREIGN.includes(apart.at(-1) ?? '') && foreignContent.causesExit(token)) apart.pop();
    const isForeign = FOREIGN.includes(apart.at(-1) ?? '');

    if (tagName !== 'html' && tagName !== 'head') hasContent = true;
    else if (!hasContent) headStart = location?.endOffset ?? 0;
    if (tagName === 'body') bodyStart ??= location?.endOffset;
    if (tagName === 'html') isAmp ||= token.attrs.some(({ name }) => AMP_ATTRIBUTE.test(name));
    isPage ||= !apart.length && /^(html|head|body|title)$/.test(tagName);
    if (isOfInterest(token)) tags.push(toTag(token, apart.length > 0));
    if (!isForeign) tokenizer.state = TEXT_MODES.get(tagName) ?? tokenizer.state;

    const opensApart = FOREIGN.includes(tagName) || (isForeign && HTML_WITHIN_FOREIGN.includes(tagName));
    if (tagName === 'template' || (opensApart && !selfClosing)) apart.push(tagName);
    noteNesting();
  }

  function onEndTag({ tagName, location }: Token.TagToken): void {
    const last = tags.at(-1);
    if (tagName === 'script' && last?.name === 'script' && !last.isClosed && location) {
      tags[tags.length - 1] = {
        ...last,
        end: location.endOffset,
        content: { start: last.end, end: location.startOffset },
        isClosed: true,
      };
    }
    if (tagName === 'body' && !apart.length) bodyEnd = location?.startOffset;
    if (apart.includes(tagName)) apart.length = apart.lastIndexOf(tagName);
    noteNesting();
  }

  function onDoctype({ location }: Token.DoctypeToken): void {
    isPage = true;
    if (!hasContent) headStart = location?.endOffset ?? 0;
  }

  const tokenizer = new SkippingTokenizer({
    onStartTag,
    onEndTag,
    onDoctype,
  });
  tokenizer.read(text, ORDINARY_MARKUP, () => hasContent && !apart.length);
  return { isFragment: !(isPage || tags.some(declaresCharset)), isAmp, headStart, bodyStart, bodyEnd, tags };
}
