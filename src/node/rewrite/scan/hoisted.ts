// Where text must go to hook a module's declared function from the inside, whatever its kind.
import type { AnyNode, Function as FunctionNode, ReturnStatement } from 'acorn';
import type { Frame } from './notes.js';
import { innerPart, isStrict } from './recipes.js';
import { boundNames, isFunctionValue, nodesIn } from './syntax.js';
import type { Recipe, ReturnSpan } from './types.js';

type Declaration = FunctionNode & AnyNode;

/** TypeScript gives the type of `this` as a parameter. */
const namesIn = (patterns: AnyNode[]): string[] =>
  patterns.flatMap((each) => boundNames(each).map(([name]) => name)).filter((name) => name !== 'this');

const functionsAtTopOf = ({ body }: Declaration): string[] =>
  body.type === 'BlockStatement'
    ? body.body.flatMap((each) => (each.type === 'FunctionDeclaration' ? each.id.name : []))
    : [];

function spanOfValue({ start, end, argument }: ReturnStatement, source: string): ReturnSpan {
  const hasSemicolon = source[end - 1] === ';';
  return { start: start + 'return'.length, end: hasSemicolon ? end - 1 : end, hasValue: !!argument, hasSemicolon };
}

/** The body becomes a block. Gives nothing where a function's name is declared twice, which a block forbids. */
function asyncParts(node: Declaration, source: string): { redeclared: string[]; returns: ReturnSpan[] } | undefined {
  const own = nodesIn(node.body, (each) => each.type.includes('Function') || each.type === 'StaticBlock');
  const variables = namesIn(
    own.flatMap((each) =>
      each.type === 'VariableDeclaration' && each.kind === 'var' ? each.declarations.map(({ id }) => id) : [],
    ),
  );
  const functions = functionsAtTopOf(node);
  if (new Set(functions).size < functions.length || functions.some((name) => variables.includes(name))) return;
  return {
    redeclared: namesIn(node.params).filter((name) => variables.includes(name)),
    returns: own.flatMap((each) => (each.type === 'ReturnStatement' ? spanOfValue(each, source) : [])),
  };
}

/** Its name must lead to itself, and no function in a default value may share a parameter with the body. */
function canCallItself(node: Declaration, isReassigned: boolean): boolean {
  const hasClosure = node.params.some((parameter) => nodesIn(parameter).some(isFunctionValue));
  return !!node.id && !isReassigned && !hasClosure && !namesIn(node.params).includes(node.id.name);
}

export function hoistedShellRecipe(
  node: Declaration,
  frame: Frame | undefined,
  source: string,
  isReassigned = false,
): Recipe | undefined {
  const inner = innerPart(node, source);
  if (!inner) return;
  const name = node.id?.name ?? '';
  const bodyStart = node.body.start;
  const shell = { ...inner, type: 'hoisted shell', isStrict: isStrict(node) } as const;
  if (node.generator && node.async && canCallItself(node, isReassigned)) {
    const functions = functionsAtTopOf(node);
    const bound = namesIn(node.params).filter((each) => !functions.includes(each));
    return { ...shell, kind: 'async generator', name, bound, bodyStart };
  }
  if (node.generator) return { ...shell, kind: 'generator', isAsync: node.async };
  if (node.async) {
    const parts = asyncParts(node, source);
    return (
      parts && { ...shell, ...parts, kind: 'async', bodyStart, arrowAt: frame?.usesSuper ? inner.arrowAt : undefined }
    );
  }
  const mayBeConstructed = frame?.usesThis || frame?.usesNewTarget || !/^[a-z]/.test(name);
  return mayBeConstructed ? { ...shell, kind: 'constructible' } : { ...shell, type: 'shell', arrowAt: undefined };
}
