import type { AnyNode, Class } from 'acorn';
import { stringLiteral } from '../escape.js';
import type { Context } from './findings.js';
import type { Recipe } from './types.js';

export const accessOf = (key: string): string => (/^[a-z_$][\w$]*$/i.test(key) ? `.${key}` : `[${stringLiteral(key)}]`);

export function valueRecipe({ start, end }: AnyNode, { statementEnd }: Context, inferredName?: string): Recipe {
  return { type: 'value', start, end, inferredName, endsStatement: end === statementEnd };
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
