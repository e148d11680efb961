// Where text must go to hook a class's constructor.
import type { AnyNode, BlockStatement, Class, Function as FunctionNode } from 'acorn';
import { isDecorated } from './decorated.js';
import type { Frame } from './notes.js';
import { innerPart } from './recipes.js';
import { decoratorsOf, nodesIn } from './syntax.js';
import type { AfterSuper, KeptParameter, Recipe, RecipeOf } from './types.js';

/** The constructor in the source. */
export interface Written {
  readonly node: FunctionNode;
  readonly frame: Frame | undefined;
}

/** With neither, the class is wrapped from the outside. */
export interface Construction {
  readonly inside?: Recipe[];
  readonly obstacle?: string;
}

/** Gives nothing for one that is destructured, since a hook's new argument could not be put in its place. */
function keptParameter(given: AnyNode, index: number): KeptParameter | [] {
  const isProperty = 'parameter' in given;
  const node = isProperty ? (given.parameter as AnyNode) : given;
  const id = node.type === 'AssignmentPattern' ? node.left : node.type === 'RestElement' ? node.argument : node;
  return id.type === 'Identifier' ? { name: id.name, index, isProperty, isRest: node.type === 'RestElement' } : [];
}

const bodyRecipe = ({ superClass }: Class, { node, frame }: Written): RecipeOf<'constructor body'> => ({
  type: 'constructor body',
  start: node.body.start + 1,
  end: node.body.end - 1,
  isDerived: !!superClass,
  hasInstance: !superClass,
  usesArguments: !!frame?.usesArguments,
  parameters: node.params.flatMap(keptParameter),
});

const callsSuper = (node: AnyNode): boolean =>
  node.type === 'ExpressionStatement' &&
  node.expression.type === 'CallExpression' &&
  node.expression.callee.type === 'Super';

function afterSuperRecipe(node: Class, written: Written | undefined): Recipe | undefined {
  if (!written) return { type: 'constructor after super', start: node.body.start + 1 };
  const [whole, { body }] = [bodyRecipe(node, written), written.node.body as BlockStatement];
  // A declared function must stay in reach of what comes ahead of it.
  const start = body.some(({ type }) => type === 'FunctionDeclaration') ? whole.end : body.find(callsSuper)?.end;
  return start === undefined ? undefined : { ...whole, start, hasInstance: true };
}

/** Gives nothing for a class that leaves a compiler nothing to put after `super`. */
function afterSuperOf(node: Class, written: Written | undefined): AfterSuper | undefined {
  const hasProperties = written?.node.params.some((each) => 'parameter' in each);
  const hasFields = node.body.body.some((each) => each.type === 'PropertyDefinition' && !each.static);
  const recipe = node.superClass && (hasProperties || hasFields) && afterSuperRecipe(node, written);
  return recipe ? { recipe, sets: hasProperties ? 'parameter properties' : 'fields' } : undefined;
}

/** Its members and `instanceof` are the same through a wrapper, and a type is no value. */
const readsVariable = (node: AnyNode, name: string): boolean =>
  node.type !== 'MemberExpression' &&
  !(node.type === 'BinaryExpression' && node.operator === 'instanceof') &&
  !/^TS(TypeReference|TypeQuery|QualifiedName)$/.test(node.type) &&
  nodesIn(node, (each) => each !== node).some(
    (each) => each !== node && each.type === 'Identifier' && each.name === name,
  );

/** Inside a class its name means the class itself, and no wrapper has its private static members. */
const wouldMissWrapper = ({ id, body }: Class): boolean =>
  body.body.some((each) => 'key' in each && each.static && each.key.type === 'PrivateIdentifier') ||
  (!!id && nodesIn(body).some((each) => readsVariable(each, id.name)));

/** `hidesItsNamespace`: it has the name of the namespace that it is in, so no wrapper could be put on that. */
export function constructionOf(
  node: Class,
  written: Written | undefined,
  source: string,
  hidesItsNamespace: boolean,
): Construction {
  const afterSuper = afterSuperOf(node, written);
  const recipe = { type: 'constructor', start: node.body.start + 1, isDerived: !!node.superClass, afterSuper } as const;
  if (!written) {
    const start = node.superClass ? decoratorsOf(node).at(-1)?.end : undefined;
    return { inside: start === undefined ? [recipe] : [recipe, { type: 'inherited types', start }] };
  }
  const { params } = written.node;
  const inner = innerPart(written.node, source);
  const moved = inner && {
    inside: [{ ...recipe, written: { ...inner, usesArguments: written.frame?.usesArguments } }],
  };
  const body = bodyRecipe(node, written);
  const kept = body.parameters.length === params.length ? { inside: [{ ...body, afterSuper }] } : undefined;
  if (!isDecorated(node)) return moved ?? (((hidesItsNamespace || wouldMissWrapper(node)) && kept) || {});

  if (kept) return kept;
  if (moved && !params.some((each) => 'typeAnnotation' in each)) return moved;
  return {
    obstacle: 'its decorators may read the types of its parameters, and one is destructured; give that one a name',
  };
}
