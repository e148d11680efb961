import type { AnyNode, CallExpression } from 'acorn';
import { listenersOfCall } from '../listeners.js';
import { type Context, labelOf } from '../notes.js';
import { bare, isFunctionExpression, keyOf, pathOf, stringOf } from '../syntax.js';
import { noteNameless, visitFunction, visitListener } from './functions.js';
import { type Holder, noteStaticImport, type Walk } from './walk.js';

/** `window.app` in `window.app = window.app || {}`. */
function leftmost(node: AnyNode): AnyNode {
  return node.type === 'AssignmentExpression' || node.type === 'LogicalExpression' ? leftmost(node.left) : node;
}

export function visitCall(walk: Walk, node: CallExpression, outer: Context, holder: Holder | undefined): void {
  const callee = bare(node.callee);
  const method = callee.type === 'MemberExpression' ? keyOf(callee.property, callee.computed) : undefined;
  const context = method === 'use' && pathOf(callee)?.at(-2) === 'hooks' ? { ...outer, inPlugin: true } : outer;
  const loose = holder && { label: { ...holder.label, isLoose: true }, form: holder.form };
  const name = callee.type === 'Identifier' ? callee.name : method;
  const required = name === 'require' && stringOf(node.arguments[0]);
  if (name) walk.notes.called.add(name);
  if (required) noteStaticImport(walk, required);
  if (node.arguments.length) walk.notes.calls.push([node, outer]);

  const onTheSpot = callee.type === 'MemberExpression' && method === 'call' ? callee.object : callee;
  if (isFunctionExpression(onTheSpot)) {
    const given = node.arguments.map((argument) => labelOf(pathOf(leftmost(argument)), context));
    const self = onTheSpot === callee ? undefined : given.shift();
    // What it declares is named after the variable that takes its result, as in `var App = (function () { … })()`.
    const frame = visitFunction(walk, onTheSpot, context, loose?.label, self, (params) => {
      for (const [index, param] of params.entries()) if (param) param.standsFor = given[index];
    });
    noteNameless(walk, onTheSpot, context, frame);
  } else if (callee.type !== 'Identifier') walk.visit(node.callee, context);

  const freezes = method === 'freeze';
  const listeners = listenersOfCall(node);
  for (const argument of node.arguments) {
    const listener = listeners.find((each) => each.node === argument);
    if (listener) visitListener(walk, listener, context);
    else if (method === 'forEach' && callee.type === 'MemberExpression' && isFunctionExpression(argument)) {
      const frame = visitFunction(
        walk,
        argument,
        context,
        undefined,
        undefined,
        ([item]) => item && Object.assign(item, { eachOf: callee.object }),
      );
      noteNameless(walk, argument, context, frame);
    } else if (isFunctionExpression(argument)) {
      walk.descend();
      noteNameless(walk, argument, context, visitFunction(walk, argument, context, undefined));
      walk.ascend();
    } else walk.visit(argument, context, argument.type === 'ObjectExpression' ? (freezes ? holder : loose) : undefined);
  }
}
