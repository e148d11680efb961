// Next.js keeps some code out of the browser. A mention of it in our insertions would bring it back, with its imports.
import type { AnyNode, Program } from 'acorn';
import { Unreadable } from '../../rewrite/scan/parse.js';
import { blanked, parseBlock, splitFile } from '../../rewrite/scan/sources.js';
import { boundNames, keyOf, nodesIn } from '../../rewrite/scan/syntax.js';

const DATA_FUNCTION = /\b(getServerSideProps|getStaticProps|getStaticPaths)\b/;
/** Each space, comment and directive, up to the first that is none. */
const AHEAD_OF_CODE = /\s+|;|\/\/.*|\/\*[\s\S]*?\*\/|'([^'\n]*)'|"([^"\n]*)"/gy;

/** A statement of a page's module, or one name in its list of exports. */
interface Piece {
  readonly start: number;
  readonly end: number;
  readonly declares: string[];
  readonly uses: string[];
  readonly exports: string[];
}

export const hasDirective = (text: string, directive: 'use client' | 'use server'): boolean =>
  [...text.matchAll(AHEAD_OF_CODE)].some((match) => (match[1] ?? match[2]) === directive);

const namesOf = (patterns: (AnyNode | null | undefined)[]): string[] =>
  patterns.flatMap((pattern) => boundNames(pattern ?? null).map(([name]) => name));

function declaredBy(node: AnyNode): string[] {
  if (node.type === 'VariableDeclaration') return namesOf(node.declarations.map(({ id }) => id));
  if (node.type === 'ImportDeclaration') return namesOf(node.specifiers.map(({ local }) => local));
  return node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration' ? namesOf([node.id]) : [];
}

/** A name that it declares anywhere inside is taken for its own. */
function usedBy(statement: AnyNode): string[] {
  const nodes = nodesIn(statement, ({ type }) => String(type) === 'TSTypeQuery');
  const own = nodes.flatMap((node) => [
    ...declaredBy(node),
    ...('params' in node ? namesOf([node.params].flat()) : []),
  ]);
  const keys = new Set(
    nodes.flatMap((node) => {
      if (node.type === 'MemberExpression' && !node.computed) return [node.property];
      return node.type === 'Property' && !node.computed && !node.shorthand ? [node.key] : [];
    }) as AnyNode[],
  );
  return nodes
    .filter((node) => /^(JSX)?Identifier$/.test(node.type) && !keys.has(node))
    .map((node) => (node as { name: string }).name)
    .filter((name) => !own.includes(name));
}

function piecesOf(statement: Program['body'][0], text: string): Piece[] {
  const { start, end } = statement;
  if (statement.type !== 'ExportNamedDeclaration')
    return [{ start, end, declares: declaredBy(statement), uses: usedBy(statement), exports: [] }];
  const { declaration, specifiers, source } = statement;
  if (declaration) {
    const declares = declaredBy(declaration);
    return [{ start, end, declares, uses: usedBy(declaration), exports: declares }];
  }
  const listed = specifiers.map((each) => ({
    start: each.start,
    end: each.end + (/^\s*,/.exec(text.slice(each.end, end))?.[0].length ?? 0),
    declares: [],
    uses: source ? [] : namesOf([each.local]),
    exports: [keyOf(each.exported, false) ?? ''],
  }));
  // With no name left, it would still import its source.
  return listed.every(isForData) ? listed.map((each) => ({ ...each, start, end })) : listed;
}

const isForData = ({ exports }: Piece): boolean => exports.some((name) => DATA_FUNCTION.test(name));

function reachedFrom(roots: Piece[], pieces: Piece[]): Set<Piece> {
  const reached = new Set(roots);
  for (const { uses } of reached)
    for (const piece of pieces) if (piece.declares.some((name) => uses.includes(name))) reached.add(piece);
  return reached;
}

/** Blanks the functions that fetch a page's data, and whatever only they use. */
function withoutDataFunctions(path: string, text: string): string {
  const pieces = splitFile(path, text).blocks.flatMap((block) =>
    parseBlock(block).body.flatMap((statement) => piecesOf(statement, text)),
  );
  const forData = reachedFrom(pieces.filter(isForData), pieces);
  const isForPage = (piece: Piece): boolean => !forData.has(piece) || (piece.exports.length > 0 && !isForData(piece));
  const forPage = reachedFrom(pieces.filter(isForPage), pieces);
  return pieces
    .filter((piece) => !forPage.has(piece))
    .reduce((rest, { start, end }) => rest.slice(0, start) + blanked(rest.slice(start, end)) + rest.slice(end), text);
}

/** Gives the text with its server code blanked. `isPage` is for a page of the Pages Router. */
export function browserPart(path: string, text: string, isPage: boolean): string {
  if (hasDirective(text, 'use server')) return blanked(text);
  try {
    return isPage && DATA_FUNCTION.test(text) ? withoutDataFunctions(path, text) : text;
  } catch (error) {
    if (error instanceof Unreadable) return text; // The engine will say so.
    throw error;
  }
}
