import type { AnyNode, Function as FunctionNode } from 'acorn';
import { hoistedShellRecipe } from '../hoisted.js';
import type { Listener } from '../listeners.js';
import type { Context, Found, Frame } from '../notes.js';
import { shellRecipe, valueRecipe } from '../recipes.js';
import { type Binding, childScope, type Label, member } from '../scopes.js';
import { declareAll, defaultLabel, type Walk } from './walk.js';

/** `top` is where the statements around it start, if it stands directly among them. */
export function visitFunctionDeclaration(
  walk: Walk,
  node: FunctionNode & AnyNode,
  context: Context,
  top: number | undefined,
): void {
  const name = node.id?.name;
  const label = name ? { scope: context.scope, root: name, keys: [] } : defaultLabel(context);
  const found: Found = { label, node, form: 'function' };
  for (const binding of declareAll(walk, node.id ?? null, context.scope, 'function')) binding.value = node;
  walk.notes.found.push(found);
  walk.descend();
  found.frame = visitFunction(walk, node, context, label);
  walk.ascend();
  // A default export with no name cannot be assigned over.
  const shell = !name && hoistedShellRecipe(node, found.frame, walk.notes.source);
  if (shell) found.recipes = [shell];
  else if (!name) found.obstacle = 'it is a default export with no name; give it one';
  else if (top === undefined)
    found.obstacle = 'it is declared directly under a case, a label or an if; put braces around it';
  else found.recipes = [{ type: 'statement', start: top, reference: name }];
}

/** `onParams` lets a caller say what the parameters are given. */
export function visitFunction(
  walk: Walk,
  node: FunctionNode & AnyNode,
  outer: Context,
  label: Label | undefined,
  self?: Label,
  onParams?: (params: (Binding | undefined)[]) => void,
): Frame | undefined {
  const isArrow = node.type === 'ArrowFunctionExpression';
  const frame: Frame = isArrow ? outer.frame : {};
  let around = outer.scope;
  if (node.type === 'FunctionExpression' && node.id) {
    around = childScope(around);
    declareAll(walk, node.id, around, 'own name');
  }
  const owner = label ?? (node.id ? { scope: around, root: node.id.name, keys: [] } : undefined);
  const scope = childScope(around, true, owner);
  const instance = owner && !isArrow ? { ...member(owner, 'prototype'), isLoose: true } : undefined;
  const { statementEnd, inPlugin } = outer;
  const context = { scope, frame, self: isArrow ? outer.self : (self ?? instance), statementEnd, inPlugin };

  const params = node.params.map((param) => declareAll(walk, param, scope, 'param')[0]);
  onParams?.(params);
  for (const param of node.params) if (param.type !== 'Identifier') walk.visit(param, context);
  if (node.body?.type === 'BlockStatement') walk.visitStatements(node.body.body, context);
  else walk.visit(node.body, context);
  return isArrow ? undefined : frame;
}

/** A getter or a setter cannot be assigned, so it is hooked from the inside. */
export function asAccessor(
  walk: Walk,
  kind: 'get' | 'set',
  node: FunctionNode,
  frame: Frame | undefined,
): Partial<Found> {
  const shell = shellRecipe(node, frame, walk.notes.source, kind === 'set');
  return { accessor: kind, form: kind === 'get' ? 'getter' : 'setter', recipes: shell ? [shell] : [] };
}

/** What is inside a listener is not named after it, so those names stay as they are when its selector changes. */
export function visitListener(walk: Walk, { node, event, subject }: Listener, context: Context): void {
  const label = { scope: context.scope, root: undefined, keys: [event] };
  const recipes = [valueRecipe(node, context, 'made')];
  const found: Found = { label, node, form: 'listener', subject, ancestors: [...walk.open], recipes };
  walk.notes.found.push(found);
  walk.descend();
  found.frame = visitFunction(walk, node as FunctionNode & AnyNode, context, undefined);
  walk.ascend();
}

export function noteNameless(walk: Walk, node: AnyNode, context: Context, frame: Frame | undefined): void {
  const label = { scope: context.scope, root: undefined, keys: ['nameless'] };
  walk.notes.nameless.push({ label, node, form: 'function', frame, recipes: [valueRecipe(node, context, 'made')] });
}
