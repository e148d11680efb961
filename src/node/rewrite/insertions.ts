// Makes definitions hookable. It only inserts, and adds no line, so every byte and line number of the source stays.
import MagicString from 'magic-string';
import { stringLiteral } from './escape.js';
import { accessOf } from './scan/recipes.js';
import type { Recipe } from './scan/types.js';

export interface Exposure {
  readonly recipe: Recipe;
  readonly names: Iterable<string>;
}

export interface Insertion {
  /** In the source as its author wrote it. */
  readonly position: number;
  readonly text: string;
}

// Marks let a later build take our insertions out again, and start from the author's text.
const OPEN = '/*sitehooks{*/';
const CLOSE = '/*}*/';
const MARKED = /\/\*sitehooks\{\*\/.*?\/\*\}\*\//g;

/** At one position: what closes, innermost first; then whole statements; then what opens, outermost first. */
interface Piece extends Insertion {
  readonly order: number;
}
const SEMICOLON = 0;
const STATEMENT = 1;

/** Plain ES5 that needs nothing outside itself, so it works without `hooks`, and in a function sent to a worker as text. */
const exposeFunction = (global: string): string =>
  `(typeof ${global}=="object"&&${global}.hooks&&${global}.hooks.expose||function(n,f){return f})`;

function piecesOf({ recipe, names }: Exposure, global: string): Piece[] {
  const calls = Array.from(
    names,
    (name) => `${exposeFunction(global)}(${stringLiteral(name).replaceAll('*', '\\x2a')},`,
  );
  const open = calls.join('');
  const close = ')'.repeat(calls.length);
  const assignOver = (reference: string): string => `${reference}=${open}${reference}${close};`;

  if ('reference' in recipe) {
    const text = recipe.type === 'statement' ? assignOver(recipe.reference) : `static{${assignOver(recipe.reference)}}`;
    // A class's methods are wrapped before the class is.
    return [{ position: recipe.start, text, order: STATEMENT + 1 / recipe.reference.length }];
  }

  const { start, end } = recipe;
  const around = (before: string, after: string): Piece[] => [
    { position: start, text: before, order: STATEMENT + 2 + 1 / (end - start) },
    { position: end, text: after, order: -1 - 1 / (end - start) },
  ];
  if (recipe.type === 'member') return around(`(function(o){${assignOver(`o${accessOf(recipe.key)}`)}return o})(`, ')');
  if (recipe.type === 'method')
    return around(`${stringLiteral(recipe.key)}:${open}{`, `}${accessOf(recipe.key)}${close}`);

  const { inferredName, endsStatement } = recipe as Recipe & { type: 'value' };
  // As an argument a function would be nameless. As a property it takes the key's name.
  const pieces = inferredName
    ? around(
        `${open}{${inferredName === '__proto__' ? '["__proto__"]' : stringLiteral(inferredName)}:`,
        `}${accessOf(inferredName)}${close}`,
      )
    : around(open, close);
  // After `() => {}` a line break ends the statement. After our `)` the next line could continue it.
  return endsStatement ? [...pieces, { position: end, text: ';', order: SEMICOLON }] : pieces;
}

export function insertionsFor(exposures: Exposure[], global: string): Insertion[] {
  const pieces = exposures.flatMap((exposure) => piecesOf(exposure, global));
  const texts = new Map<number, string>();
  let previous: Piece | undefined;
  for (const piece of pieces.sort((a, b) => a.position - b.position || a.order - b.order)) {
    const isRepeat = piece.order >= SEMICOLON && piece.position === previous?.position && piece.text === previous.text;
    if (!isRepeat) texts.set(piece.position, (texts.get(piece.position) ?? '') + piece.text);
    previous = piece;
  }
  return Array.from(texts, ([position, text]) => ({ position, text: OPEN + text + CLOSE }));
}

export function withInsertions(source: string, insertions: Insertion[]): MagicString {
  const output = new MagicString(source);
  for (const { position, text } of insertions) output.appendLeft(position, text);
  return output;
}

/** The author's text, and what an earlier build had put into it. */
export function takeApart(text: string): { source: string; insertions: Insertion[] } {
  const insertions: Insertion[] = [];
  let removed = 0;
  const source = text.replace(MARKED, (inserted, offset: number) => {
    insertions.push({ position: offset - removed, text: inserted });
    removed += inserted.length;
    return '';
  });
  return { source, insertions };
}
