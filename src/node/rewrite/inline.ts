// Makes a script file's text fit to stand in a <script> element, on a page in any encoding, with its meaning unchanged.
import { type AnyNode, type Comment, parse, type Token, tokTypes } from 'acorn';
import { stringLiteral } from './escape.js';
import { mayReadSourceAt } from './scan/own-source.js';
import { nodesIn } from './scan/syntax.js';
import { applySplices, type Span, type Splice } from './splice.js';

/** `obstacle` completes "it cannot be inlined, since…". */
export type Inlined = { code: string; obstacle?: undefined } | { code?: undefined; obstacle: string };

/** What an HTML parser would change, or take for markup. */
const UNFIT = /[\ud800-\udbff][\udc00-\udfff]|[^\t\n -~]|<(?=\/script|!--)/gi;
const LINE_SEPARATOR = /[\u2028\u2029]/;

function escaped(character: string): string {
  const hex = (character.codePointAt(0) as number).toString(16);
  return hex.length > 4 ? `\\u{${hex}}` : `\\u${hex.padStart(4, '0')}`;
}

const replacing = ({ start, end }: Span, text: string): Splice => ({ start, end, text });

function inComment(text: string, at: Span, comment: Comment): Splice {
  const character = text.slice(at.start, at.end);
  // Only `<!--` both opens a comment and is unfit.
  if (at.start === comment.start) return replacing(at, ' //');
  return replacing(at, LINE_SEPARATOR.test(character) ? '\n' : escaped(character));
}

function inString(text: string, at: Span): Splice {
  const character = text.slice(at.start, at.end);
  let backslashes = 0;
  while (text[at.start - 1 - backslashes] === '\\') backslashes++;
  if (backslashes % 2 === 0) return replacing(at, escaped(character));
  // A backslash ahead of it either continues the line, or does nothing.
  return replacing(at, LINE_SEPARATOR.test(character) ? '\n' : escaped(character).slice(1));
}

/** An escape would show in its `source`. This starts with a slash, as it did, so no statement joins the one before. */
function asConstructed(text: string, token: Token): Splice {
  const literal = text.slice(token.start, token.end);
  const slash = literal.lastIndexOf('/');
  const parts = [literal.slice(1, slash), literal.slice(slash + 1)].map(stringLiteral);
  return replacing(token, `/ /.constructor(${parts.join(',')})`);
}

/** `piece` is the token or the comment that the character is in, unless it is white space. */
function mend(text: string, at: Span, piece: Token | Comment | undefined): Splice {
  const character = text.slice(at.start, at.end);
  if (!piece) return replacing(at, LINE_SEPARATOR.test(character) ? '\n' : ' ');
  switch (piece.type) {
    case 'Line':
    case 'Block':
      return inComment(text, at, piece);
    case tokTypes.string:
    case tokTypes.template:
      return inString(text, at);
    case tokTypes.regexp:
      return asConstructed(text, piece as Token);
    case tokTypes.name:
    case tokTypes.privateId:
      return replacing(at, escaped(character));
    default:
      return replacing(at, '< ');
  }
}

/** `pieces` are in source order. */
function mendsFor(text: string, pieces: (Token | Comment)[]): Splice[] {
  const mends: Splice[] = [];
  let next = 0;
  for (const { index: start, 0: character } of text.matchAll(UNFIT)) {
    if (start < (mends.at(-1)?.end ?? 0)) continue;
    while ((pieces[next]?.end ?? Infinity) <= start) next++;
    const piece = pieces[next];
    mends.push(mend(text, { start, end: start + character.length }, piece && piece.start <= start ? piece : undefined));
  }
  return mends;
}

function obstacleIn(nodes: AnyNode[], mends: Splice[]): string | undefined {
  const isMended = ({ start, end }: Span): boolean => mends.some((each) => start <= each.start && each.end <= end);
  for (const node of nodes) {
    if (node.type === 'ImportExpression') return "its import() must start from the file's own URL";
    if (node.type === 'Identifier' && node.name === 'currentScript') return 'it reads document.currentScript';
    if (node.type === 'TaggedTemplateExpression' && node.quasi.quasis.some(isMended))
      return 'a tagged template in it has a character beyond ASCII, or markup such as </script, and an escape would change it';
  }
  if (mayReadSourceAt(nodes, isMended))
    return 'it may read the source of a function that has a character beyond ASCII, or markup such as </script';
}

/** The code has the same lines, and is ASCII. */
export function toInline(given: string): Inlined {
  // A page's parser does this to line endings, and so does JavaScript's.
  const text = given.replace(/\r\n?/g, '\n');
  const tokens: Token[] = [];
  const comments: Comment[] = [];
  let program: AnyNode;
  try {
    program = parse(text, { ecmaVersion: 'latest', onToken: tokens, onComment: comments });
  } catch {
    return { obstacle: 'it does not parse as a classic script' };
  }
  const mends = mendsFor(
    text,
    [...tokens, ...comments].sort((a, b) => a.start - b.start),
  );
  const obstacle = obstacleIn(nodesIn(program), mends);
  return obstacle ? { obstacle } : { code: applySplices(text, mends) };
}
