import type { AnyNode, Function as FunctionNode, ObjectExpression } from 'acorn';
import type { Context, Found } from '../notes.js';
import { type Label, member } from '../scopes.js';
import { forEachChild, keyOf } from '../syntax.js';
import { asAccessor, visitFunction } from './functions.js';
import { hold } from './values.js';
import type { Walk } from './walk.js';

export function visitObject(walk: Walk, node: ObjectExpression, context: Context, named: Label | undefined): void {
  const owner = named ?? { scope: context.scope, root: undefined, keys: [] };
  const self = { ...owner, isLoose: true };
  for (const property of node.properties) {
    const key = property.type === 'Property' ? keyOf(property.key, property.computed) : undefined;
    if (property.type !== 'Property' || key === undefined || key === '__proto__') {
      forEachChild(property, (child) => walk.visit(child, context));
      continue;
    }
    walk.notes.keys.add(key);
    const label = member(owner, key);
    if (property.kind === 'init' && !property.method) {
      hold(
        walk,
        property.value,
        context,
        { label, form: 'property', nameAt: property.start, inferredName: key, self },
        !!named,
      );
      continue;
    }
    const found: Found = { label, node: property, form: 'method', ancestors: [...walk.open] };
    walk.notes.found.push(found);
    found.frame = visitFunction(walk, property.value as FunctionNode & AnyNode, context, label, self);
    const { start, end } = found.frame?.usesSuper ? node : property;
    if (property.kind === 'init')
      found.recipes = [{ type: found.frame?.usesSuper ? 'member' : 'method', start, end, key }];
    else Object.assign(found, asAccessor(walk, property.kind, property.value as FunctionNode, found.frame));
  }
}
