// `memo(function Price() {…})` gives an object, which nobody calls. The component is the function inside.
import type { AnyNode, CallExpression, Function as FunctionNode } from 'acorn';
import type { Context, Found } from '../notes.js';
import { valueRecipe } from '../recipes.js';
import { bare, isFunctionExpression, keyOf } from '../syntax.js';
import { visitFunction } from './functions.js';
import type { Holder, Walk } from './walk.js';

const COMPONENT_WRAPPERS = new Set(['memo', 'forwardRef', 'observer']);

const ownNameOf = (node: AnyNode): string | undefined => (node as FunctionNode).id?.name;

/** A site's own `memo` may cache any function's results, so the name must be a component's too. */
export function wrapsComponent(node: AnyNode, holder: Holder | undefined): boolean {
  if (node.type !== 'CallExpression' || !node.arguments[0]) return false;
  // A compiler writes `(0, react.memo)(…)`.
  const callee = node.callee.type === 'SequenceExpression' ? (node.callee.expressions.at(-1) as AnyNode) : node.callee;
  const wrapper = callee.type === 'MemberExpression' ? keyOf(callee.property, callee.computed) : keyOf(callee, false);
  const name = holder ? (holder.label.keys.at(-1) ?? holder.label.root) : ownNameOf(bare(node.arguments[0]));
  return COMPONENT_WRAPPERS.has(wrapper ?? '') && /^([A-Z]|default$)/.test(name ?? '');
}

/** It goes by the name of its holder, and by its own. What is inside it is named after its own. */
function visitComponent(walk: Walk, node: FunctionNode & AnyNode, context: Context, holder: Holder | undefined): void {
  const own = node.id ? [{ scope: context.scope, root: undefined, keys: [node.id.name] }] : [];
  const held = holder ? [holder.label] : [];
  const [label, other] = holder?.label.keys.at(-1) === 'default' ? [...own, ...held] : [...held, ...own];
  if (!label) return;
  if (other && ownNameOf(node) !== holder?.label.root) walk.notes.aliases.push([other, label]);
  const found: Found = { label, node, form: 'component', recipes: [valueRecipe(node, context, 'made')] };
  walk.notes.found.push(found);
  walk.descend();
  found.frame = visitFunction(walk, node, context, undefined);
  walk.ascend();
}

export function visitWrappedComponent(
  walk: Walk,
  node: CallExpression,
  context: Context,
  holder: Holder | undefined,
): void {
  const [first, ...rest] = node.arguments.map(bare) as [AnyNode, ...AnyNode[]];
  if (isFunctionExpression(first)) visitComponent(walk, first, context, holder);
  else if (holder) walk.hold(first, context, { ...holder, inferredName: undefined });
  else walk.visit(first, context);
  for (const each of rest) walk.visit(each, context);
}
