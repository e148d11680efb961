// TypeScript's `namespace`, which is compiled to a function that puts its exports on an object.
import type { AnyNode, Identifier } from 'acorn';
import type { Context } from '../notes.js';
import { childScope } from '../scopes.js';
import { declareAll, type Walk } from './walk.js';

/** acorn's types leave it out. In `namespace A.B {}`, the body of `A` is `B`. */
interface Namespace {
  readonly id: Identifier;
  readonly declare?: boolean;
  readonly body: AnyNode & { body: AnyNode[] };
}

export function visitNamespace(walk: Walk, node: AnyNode, outer: Context): void {
  const { id, declare, body } = node as unknown as Namespace;
  if (declare || !body) return;
  declareAll(walk, id, outer.scope, 'let');
  const owner = { scope: outer.scope, root: id.name, keys: [] };
  const scope = { ...childScope(outer.scope, true, owner), isNamespace: true };
  const context = { ...outer, scope };
  if (!Array.isArray(body.body)) {
    walk.visit(body, context);
    return;
  }
  const earlier = walk.notes.found.length;
  walk.visitStatements(body.body, context);
  // A class is put on the object as soon as it is made, so one that is assigned over is assigned there too.
  const exported = new Set(body.body.map((each) => each.type === 'ExportNamedDeclaration' && each.declaration));
  for (const { node: made, recipes = [] } of walk.notes.found.slice(earlier)) {
    const [recipe] = recipes;
    if (made.type === 'ClassDeclaration' && exported.has(made as never) && recipe?.type === 'statement')
      recipes.push({ ...recipe, reference: `${id.name}.${recipe.reference}` });
  }
}
