// Where text must go in a class with decorators. They are given its members and the types in their signatures, and
// they file what they learn under the class itself. So all of those stay as they were written.
import type { AnyNode, Class, Function as FunctionNode, MethodDefinition } from 'acorn';
import { hoistedShellRecipe } from './hoisted.js';
import type { Frame } from './notes.js';
import { shellRecipe } from './recipes.js';
import { decoratorsOf } from './syntax.js';
import type { Recipe } from './types.js';

const hasDecorator = (node: AnyNode | Class): boolean =>
  decoratorsOf(node).length > 0 || ('parameter' in node && hasDecorator(node.parameter as AnyNode));

/** With `emitDecoratorMetadata`, either kind of decorator has the compiler note the constructor's types. */
export const isDecorated = (node: Class): boolean =>
  hasDecorator(node) ||
  node.body.body.some((each) => 'kind' in each && each.kind === 'constructor' && each.value.params.some(hasDecorator));

/** Ours is the innermost decorator, so the others are given the wrapper. Gives nothing for a method that has none. */
export function decoratorRecipe(method: MethodDefinition): Recipe | undefined {
  if (!hasDecorator(method) && !method.value.params.some(hasDecorator)) return;
  const slot = method.kind === 'get' || method.kind === 'set' ? method.kind : 'value';
  return { type: 'decorator', start: decoratorsOf(method).at(-1)?.end ?? method.start, slot };
}

/**
 * For a plain method, which a decorator of its class may have bound or frozen by the time that we could assign it.
 * A decorator of ours would make the compiler import its parameters' types as values.
 */
export function methodShellRecipe(
  node: FunctionNode & AnyNode,
  frame: Frame | undefined,
  source: string,
): Recipe | undefined {
  return (
    shellRecipe(node, frame, source) ??
    (frame?.usesSuper && node.generator ? undefined : hoistedShellRecipe(node, frame, source))
  );
}

/** `Cart = __decorate([…], Cart)`, as compilers write it. That gives the class that is there, and defines nothing. */
export function appliesDecorators(node: AnyNode, variables: (string | undefined)[]): boolean {
  if (node.type !== 'CallExpression' || node.arguments.length !== 2) return false;
  const [list, target] = node.arguments;
  return list?.type === 'ArrayExpression' && target?.type === 'Identifier' && variables.includes(target.name);
}
