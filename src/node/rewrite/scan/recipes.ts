// Where text must go to make each form of function hookable.
import type { AnyNode, Class, Function as FunctionNode, MethodDefinition } from 'acorn';
import { stringLiteral } from '../escape.js';
import type { Context, Frame } from './notes.js';
import { decoratorsOf } from './syntax.js';
import type { Recipe, RecipeOf } from './types.js';

/** What may stand between two tokens. */
const GAP = String.raw`(?:\s|\/\/.*|\/\*[^]*?\*\/)*`;
const UP_TO_OPENING = new RegExp(String.raw`${GAP}(?:async${GAP})?(?:function${GAP})?(?:\*${GAP})?\(`, 'y');
const UP_TO_CLOSING = new RegExp(String.raw`${GAP}(?:,${GAP})?\)`, 'y');

export const accessOf = (key: string): string => (/^[a-z_$][\w$]*$/i.test(key) ? `.${key}` : `[${stringLiteral(key)}]`);

export function valueRecipe(
  { start, end }: AnyNode,
  { statementEnd }: Context,
  role: RecipeOf<'value'>['role'],
  inferredName?: string,
): Recipe {
  return { type: 'value', start, end, role, inferredName, endsStatement: end === statementEnd };
}

/**
 * A statement after the class needs no new syntax. A static block serves where there is no such place,
 * or where the class runs code of its own that could call the method first.
 */
export function classMemberRecipe(node: Class & AnyNode, access: string): Recipe {
  const runsCode = node.body.body.some(
    (element) =>
      element.type === 'StaticBlock' ||
      (element.type === 'PropertyDefinition' && element.static && element.value && element.value.type !== 'Literal'),
  );
  return node.type === 'ClassDeclaration' && node.id && !runsCode
    ? { type: 'statement', start: node.end, reference: node.id.name + access }
    : { type: 'static block', start: node.body.start + 1, reference: `this${access}` };
}

export function privateMethodRecipe(method: MethodDefinition, key: string): Recipe {
  const modifiers = (method.value.async ? 'async ' : '') + (method.value.generator ? '*' : '');
  return {
    type: 'private method',
    start: method.key.start,
    end: method.key.end,
    key,
    isStatic: method.static,
    modifiers,
  };
}

function endOfMatch(pattern: RegExp, source: string, from: number): number | undefined {
  pattern.lastIndex = from;
  return pattern.test(source) ? pattern.lastIndex : undefined;
}

/** The shell keeps the function's `length`, and the names of its parameters, which AngularJS reads. */
function shellParameters({ params }: FunctionNode, source: string): string {
  const firstOptional = params.findIndex(({ type }) => type === 'AssignmentPattern' || type === 'RestElement');
  const nameOf = (param: AnyNode): string | undefined =>
    param.type === 'Identifier' ? /^[^\s?:]+/.exec(source.slice(param.start, param.end))?.[0] : undefined;
  return params
    .slice(0, firstOptional < 0 ? undefined : firstOptional)
    .map((param, index) => nameOf(param) ?? `sitehooks$${index}`)
    .filter((name) => name !== 'this') // TypeScript's way to give its type.
    .join(',');
}

/** From just after the opening parenthesis to the end. Gives nothing for TypeScript that an inner function cannot have. */
export function innerPart(node: FunctionNode, source: string): RecipeOf<'constructor'>['written'] {
  const { typeParameters, returnType } = node as { typeParameters?: AnyNode; returnType?: AnyNode };
  const start = endOfMatch(UP_TO_OPENING, source, (typeParameters ?? node.id)?.end ?? node.start);
  const isPlain = (param: AnyNode): boolean => !param.type.startsWith('TS') && !decoratorsOf(param).length;
  if (start === undefined || !node.params.every(isPlain)) return;
  const arrowAt = returnType?.end ?? endOfMatch(UP_TO_CLOSING, source, node.params.at(-1)?.end ?? start);
  return arrowAt === undefined
    ? undefined
    : { start, end: node.end, arrowAt, parameters: shellParameters(node, source) };
}

export const isStrict = ({ body }: FunctionNode): boolean =>
  body.type === 'BlockStatement' && body.body.some((each) => 'directive' in each && each.directive === 'use strict');

/** Hooks a function from the inside. An async function or a generator would not behave as it did, and gets nothing. */
export function shellRecipe(
  node: FunctionNode,
  frame: Frame | undefined,
  source: string,
  isSetter = false,
): Recipe | undefined {
  const inner = frame && !node.async && !node.generator && innerPart(node, source);
  if (!inner || node.body.type !== 'BlockStatement') return;
  return {
    ...inner,
    type: 'shell',
    // A setter must have one parameter, though with a default it counts none.
    parameters: inner.parameters || (isSetter ? 'sitehooks$0=0' : ''),
    arrowAt: frame.usesSuper ? inner.arrowAt : undefined,
    isStrict: isStrict(node),
  };
}
