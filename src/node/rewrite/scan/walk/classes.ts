import type { AnyNode, Class } from 'acorn';
import type { Context, Found } from '../findings.js';
import { accessOf, classMemberRecipe } from '../recipes.js';
import { type Label, member } from '../scopes.js';
import { forEachChild, keyOf } from '../syntax.js';
import { visitFunction } from './functions.js';
import { hold } from './values.js';
import { ACCESSOR, declareAll, defaultLabel, type Walk } from './walk.js';

export function visitClass(walk: Walk, node: Class & AnyNode, context: Context, held: Label | undefined): void {
  const name = node.id?.name;
  const isDeclaration = node.type === 'ClassDeclaration';
  const unnamed = isDeclaration
    ? defaultLabel(context)
    : { scope: context.scope, root: undefined, keys: name ? [name] : [] };
  const owner = held ?? (isDeclaration && name ? { scope: context.scope, root: name, keys: [] } : unnamed);
  if (isDeclaration && name) {
    for (const binding of declareAll(walk, node.id ?? null, context.scope, 'class')) binding.value = node;
    walk.findings.found.push({
      label: owner,
      node,
      form: 'class',
      recipe: { type: 'statement', start: node.end, reference: name },
    });
  }
  walk.visit(node.superClass, context);

  for (const element of node.body.body) {
    const isStatic = element.type === 'StaticBlock' || element.static;
    const home = isStatic ? owner : member(owner, 'prototype');
    const self = { ...home, isLoose: true };
    const inside = { ...context, frame: {}, self, statementEnd: element.end };
    const key = 'key' in element ? keyOf(element.key, element.computed) : undefined;
    if (element.type === 'StaticBlock') walk.visit(element, inside);
    else if (key === undefined || !element.value) forEachChild(element, (child) => walk.visit(child, inside));
    else if (element.type === 'PropertyDefinition') {
      walk.findings.keys.add(key);
      const label = member(isStatic ? home : self, key);
      hold(walk, element.value, inside, { label, form: 'class field', inferredName: key, self, isField: !isStatic });
    } else if (element.kind === 'constructor') visitFunction(walk, element.value, context, owner, self);
    else if (element.value.body) {
      walk.findings.keys.add(key);
      const found: Found = { label: member(home, key), node: element, form: 'class method' };
      if (element.kind !== 'method') found.refusal = ACCESSOR;
      else if (key.startsWith('#'))
        found.refusal = 'it is a private method, which cannot be replaced; hook a public one that calls it';
      else found.recipe = classMemberRecipe(node, (isStatic ? '' : '.prototype') + accessOf(key));
      walk.findings.found.push(found);
      visitFunction(walk, element.value, context, found.label, self);
    }
  }
}
