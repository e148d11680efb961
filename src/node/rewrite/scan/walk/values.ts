import type { AnyNode, AssignmentExpression } from 'acorn';
import { appliesDecorators } from '../decorated.js';
import { noteInspection } from '../inspection.js';
import { listenerUnder } from '../listener-settings.js';
import type { Listener } from '../listeners.js';
import { type Context, type Found, labelOf } from '../notes.js';
import { valueRecipe } from '../recipes.js';
import { bare, isFunctionExpression, isFunctionValue, keyOf, pathOf } from '../syntax.js';
import { visitClass } from './classes.js';
import { wrapsComponent } from './components.js';
import { visitFunction, visitListener } from './functions.js';
import type { Holder, Walk } from './walk.js';

const ASSIGNING = new Set(['=', '||=', '??=', '&&=']);
const OPAQUE_VALUES = new Set(['CallExpression', 'ConditionalExpression', 'LogicalExpression', 'MemberExpression']);

/** A long sum is a deep tree but no deep nesting, so this loops down its left side. */
export function visitOperands(walk: Walk, start: AnyNode, context: Context, holder: Holder | undefined): void {
  let node = start;
  for (; node.type === 'BinaryExpression' || node.type === 'LogicalExpression'; node = node.left) {
    if (node !== start) noteInspection(node, context, walk.notes);
    // As in `var App = App || { … }`.
    if (holder && node.type === 'LogicalExpression')
      hold(walk, node.right, context, { ...holder, inferredName: undefined }, false);
    else walk.visit(node.right, context);
  }
  walk.visit(node, context);
}

/** For a place that has no name, as in `document.getElementById('save').onclick = () => {}`. */
function handlerIn({ left, right }: AssignmentExpression, walk: Walk): Listener | undefined {
  const key = left.type === 'MemberExpression' && keyOf(left.property, left.computed);
  return key && isFunctionExpression(bare(right)) ? listenerUnder(key, bare(right), walk.open) : undefined;
}

export function visitAssignment(
  walk: Walk,
  node: AssignmentExpression,
  context: Context,
  outer: Holder | undefined,
): void {
  const { left, right } = node;
  const label = ASSIGNING.has(node.operator) ? labelOf(pathOf(left), context) : undefined;
  if (left.type === 'MemberExpression') {
    const key = keyOf(left.property, left.computed);
    const owner = key === undefined && labelOf(pathOf(left.object), context);
    if (key !== undefined) walk.notes.keys.add(key);
    if (owner) walk.notes.computedWrites.push(owner);
  }
  walk.visit(left, context);
  if (!label) {
    const listener = handlerIn(node, walk);
    if (listener) visitListener(walk, listener, context);
    else walk.visit(right, context);
    return;
  }
  walk.notes.assigned.push([label, right]);
  if (outer) walk.notes.aliases.push([outer.label, label]);
  // `(f) = () => {}` gives the function no name.
  const inferredName = left.type === 'Identifier' && left.start === node.start ? left.name : undefined;
  const self = label.keys.length ? { ...label, keys: label.keys.slice(0, -1), isLoose: true } : undefined;
  const isField =
    left.type === 'MemberExpression' && left.object.type === 'ThisExpression' && label.keys.includes('prototype');
  const form = label.keys.length ? 'property' : 'assignment';
  const isDecorating = appliesDecorators(right, [label.root, outer?.label.root]);
  hold(walk, right, context, { label, form, nameAt: node.start, inferredName, self, isField }, !isDecorating);
}

/** Visits a value that is put somewhere with a name. */
export function hold(walk: Walk, node: AnyNode, context: Context, holder: Holder, mayBeOpaque = true): void {
  const value = bare(node);
  // TypeScript puts a decorator's work ahead of the next field's value, as in `save = (work(), () => {})`.
  if (value.type === 'SequenceExpression' && isFunctionValue(value.expressions.at(-1) as AnyNode)) {
    for (const each of value.expressions.slice(0, -1)) walk.visit(each, context);
    hold(walk, value.expressions.at(-1) as AnyNode, context, { ...holder, inferredName: undefined });
    return;
  }
  const { label, form, isField, nameAt } = holder;
  const original = labelOf(pathOf(value), context);
  if (original) walk.notes.aliases.push([label, original]);
  if (isFunctionValue(value)) {
    const found: Found = { label, node: value, form, isField, nameAt, ancestors: [...walk.open] };
    walk.notes.found.push(found);
    walk.descend();
    const { inside = [], obstacle } = value.type === 'ClassExpression' ? visitClass(walk, value, context, label) : {};
    if (value.type !== 'ClassExpression') found.frame = visitFunction(walk, value, context, label, holder.self);
    walk.ascend();
    const inferredName = value.id ? undefined : holder.inferredName;
    if (obstacle) found.obstacle = obstacle;
    else found.recipes = [...inside, valueRecipe(value, context, inside.length ? 'shell' : 'made', inferredName)];
    return;
  }
  // As in `const save = debounce(…)`.
  if (mayBeOpaque && OPAQUE_VALUES.has(value.type) && !wrapsComponent(value, holder)) {
    const recipes = [valueRecipe(node, context, value.type === 'CallExpression' ? 'made' : 'held')];
    walk.notes.found.push({ label, node, form, recipes, isField, nameAt, isOpaque: true });
  }
  walk.visit(node, context, holder);
}
