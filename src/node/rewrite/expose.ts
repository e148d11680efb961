// Turns recipes into the text that makes a definition hookable.
// That text needs nothing outside itself, so it works without `hooks`, and in a function sent to a worker as text.
// It is ES5, but for where the source already has a class or `super`, or is a module.
import {
  afterSuperPiece,
  constructorBodyPieces,
  constructorPieces,
  decoratorPiece,
  inheritedTypesPiece,
  privatePieces,
} from './class-pieces.js';
import { stringLiteral } from './escape.js';
import { hoistedShellPieces } from './hoisted-shells.js';
import { type Insertion, marked } from './insertions.js';
import {
  around,
  type Calls,
  naming,
  OPENS_FIRST,
  oneLine,
  type Piece,
  SEMICOLON,
  STATEMENT,
  semicolon,
  statement,
} from './pieces.js';
import { accessOf } from './scan/recipes.js';
import type { Recipe, RecipeOf } from './scan/types.js';

export interface Exposure {
  readonly recipes: Recipe[];
  readonly names: Iterable<string>;
}

/** Babel and SWC would import a helper for a test against "object", and so make an ES module of a script. */
const exposeOn = (global: string): string => `typeof ${global}!="undefined"&&${global}.hooks&&${global}.hooks.expose`;

/** They may also import a polyfill for `globalThis`. This is for a script that has no `hooks` of its own. */
export const EXPOSE_IN_SCRIPT = 'typeof hooks!="undefined"&&hooks&&hooks.expose';

function callsFor(names: string[], findExpose: string): Calls {
  const expose = `(${findExpose}||function(n,f){return f})`;
  const open = names.map((name) => `${expose}(${stringLiteral(name).replaceAll('*', '\\x2a')},`).join('');
  return (role) => [open, `,"${role}")`.repeat(names.length)];
}

const assignOver = (reference: string, calls: Calls): string => `${reference}=${calls('made').join(reference)};`;

/** The result is dropped, since the bootstrap of 0.1.0 would give a wrapper. */
const announceShell = (reference: string, calls: Calls): string => `void ${calls('shell').join(reference)};`;

function valuePieces(recipe: RecipeOf<'value'>, calls: Calls): Piece[] {
  const { inferredName, role, endsStatement, end } = recipe;
  const [open, close] = role === 'shell' ? [`(function(f){${announceShell('f', calls)}return f})(`, ')'] : calls(role);
  // As an argument a function would be nameless. As a property it takes the key's name.
  const key = inferredName === '__proto__' ? '["__proto__"]' : stringLiteral(inferredName ?? '');
  const pieces = inferredName
    ? around(recipe, `${open}{${key}:`, `}${accessOf(inferredName)}${close}`)
    : around(recipe, open, close);
  // After `() => {}` a line break ends the statement. After our `)` the next line could continue it.
  return endsStatement ? [...pieces, semicolon(end)] : pieces;
}

function componentPieces(recipe: RecipeOf<'component'>, calls: Calls): Piece[] {
  const { inferredName, endsStatement, end } = recipe;
  const wrap = `function(f){${inferredName ? naming('f', inferredName) : ''}return ${calls('made').join('f')}}`;
  const pieces = around(recipe, `({hooked:${wrap}}).hooked(`, ')');
  return endsStatement ? [...pieces, semicolon(end)] : pieces;
}

/** The same function gives the same wrapper, so this is the one that everyone else has. */
function ownNamePieces(recipe: RecipeOf<'own name'>, calls: Calls): Piece[] {
  const [open, close] = calls('held');
  const [before, after] = around(recipe, `${recipe.prefix}(${open}`, `${close})`);
  return [{ ...before, followsSlash: recipe.followsSlash }, after];
}

/** `f(a) {…}` becomes `f(a) { return expose(function (a) {…}).apply(this, arguments) }`. */
function shellPieces(recipe: RecipeOf<'shell'>, calls: Calls): Piece[] {
  const { parameters, isStrict, arrowAt } = recipe;
  const [open, close] = calls('body');
  const head = `${parameters}){${isStrict ? '"use strict";' : ''}return ${open}${arrowAt ? '' : 'function'}(`;
  return [...around(recipe, head, `${close}.apply(this,arguments)}`), ...(arrowAt ? [statement(arrowAt, '=>')] : [])];
}

/**
 * Takes `Function.prototype.toString`, and gives one that sees through a wrapper. A wrapper is known by its own
 * `toString`, which is bound anew to the original at each read. This starts with `new`, so it joins no line above.
 */
const SEEING_THROUGH = oneLine(`new function(read){return function(){
  var text=read.call(this);
  return/\\[native code\\]/.test(text)&&this.toString!==this.toString?this.toString():text
}}(`);

function piecesOf(recipe: Recipe, calls: Calls, global: string): Piece[] {
  const [open, close] = calls('made');
  switch (recipe.type) {
    case 'value':
      return valuePieces(recipe, calls);
    case 'component':
      return componentPieces(recipe, calls);
    case 'own name':
      return ownNamePieces(recipe, calls);
    case 'shell':
      return shellPieces(recipe, calls);
    case 'hoisted shell':
      return hoistedShellPieces(recipe, calls, global);
    case 'source read':
      return around(recipe, SEEING_THROUGH, ')');
    case 'constructor':
      return constructorPieces(recipe, calls);
    case 'constructor body':
      return constructorBodyPieces(recipe, calls);
    case 'constructor after super':
      return [afterSuperPiece(recipe, calls)];
    case 'decorator':
      return [decoratorPiece(recipe, calls)];
    case 'inherited types':
      return [inheritedTypesPiece(recipe, global)];
    case 'private method':
      return privatePieces(recipe, calls);
    case 'method':
      return around(recipe, `${stringLiteral(recipe.key)}:${open}{`, `}${accessOf(recipe.key)}${close}`);
    case 'member':
      return around(recipe, `(function(o){${assignOver(`o${accessOf(recipe.key)}`, calls)}return o})(`, ')');
    case 'statement':
      return [statement(recipe.start, assignOver(recipe.reference, calls))];
    case 'static block':
      return [statement(recipe.start, `static{${assignOver(recipe.reference, calls)}}`)];
    case 'comment':
      return [{ position: recipe.start, text: `/* ${recipe.text} */`, order: OPENS_FIRST }];
    case 'announcement':
      return [statement(recipe.start, announceShell(recipe.reference, calls))];
  }
}

export function insertionsFor(exposures: Exposure[], global: string, findExpose = exposeOn(global)): Insertion[] {
  const pieces = exposures.flatMap(({ recipes, names }) =>
    recipes.flatMap((recipe) => piecesOf(recipe, callsFor([...names], findExpose), global)),
  );
  const byPosition = new Map<number, Piece[]>();
  for (const piece of pieces.sort((a, b) => a.position - b.position || a.order - b.order)) {
    const here = byPosition.get(piece.position) ?? [];
    const isRepeat = piece.order >= SEMICOLON && piece.order <= STATEMENT && piece.text === here.at(-1)?.text;
    if (!isRepeat) here.push(piece);
    byPosition.set(piece.position, here);
  }
  return Array.from(byPosition, ([position, here]) => ({
    position,
    text: marked(
      here.map(({ text }) => text).join(''),
      here.some(({ followsSlash }) => followsSlash),
    ),
  }));
}
