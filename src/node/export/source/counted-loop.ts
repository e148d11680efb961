// Knows the loop that steps through a list by its index.
import type { ForStatement } from 'acorn';
import { pathOf } from '../../rewrite/scan/syntax.js';
import type { Tracer } from './tracer.js';
import { constant, itemsOf, type Scope, type Value } from './values.js';

/** For `for (let i = 0; i < list.length; i++)`: each value of `i`. `undefined` stands for any number of unknown ones. */
export function indexesOf(
  tracer: Tracer,
  { init, test, update }: ForStatement,
  scope: Scope,
): (Value | undefined)[] | undefined {
  const [counter] = init?.type === 'VariableDeclaration' ? init.declarations : [];
  const isFromZero = counter?.init?.type === 'Literal' && counter.init.value === 0;
  const isByOne = update?.type === 'UpdateExpression' && update.operator === '++';
  if (!isFromZero || !isByOne || test?.type !== 'BinaryExpression' || test.operator !== '<') return;
  if (test.right.type !== 'MemberExpression' || pathOf(test.right)?.at(-1) !== 'length') return;
  const items = itemsOf(tracer.evaluate(test.right.object, scope), tracer.branch);
  return items.length ? items.map((item, index) => item && constant(index)) : undefined;
}
