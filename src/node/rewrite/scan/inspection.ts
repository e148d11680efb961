// Notes code that could tell a function from its wrapper, or that treats one as a constructor.
import type { AnyNode, CallExpression, MemberExpression } from 'acorn';
import { type Context, type Findings, labelOf } from './findings.js';
import { lookUp } from './scopes.js';
import { keyOf, pathOf } from './syntax.js';

const READS_SOURCE = 'the code reads its source with Function.prototype.toString';
const COMPARES_IDENTITY = 'the code compares it with a .constructor';

const isArguments = (node: AnyNode): boolean => node.type === 'Identifier' && node.name === 'arguments';
const lastKey = (node: AnyNode): string | undefined =>
  node.type === 'MemberExpression' ? keyOf(node.property, node.computed) : undefined;

function noteConstructed(node: AnyNode, context: Context, findings: Findings): void {
  const label = labelOf(pathOf(node), context);
  if (label) findings.constructed.push(label);
}

function noteInspected(node: AnyNode | undefined, reason: string, context: Context, findings: Findings): void {
  const label = node && labelOf(pathOf(node), context);
  if (label) findings.inspected.push([label, reason]);
}

function noteMember(node: MemberExpression, context: Context, findings: Findings): void {
  const key = lastKey(node);
  if (key === 'prototype') noteConstructed(node.object, context, findings);
  else if (key === 'caller' && node.object.type !== 'ThisExpression') context.frame.readsCaller = true;
  else if (key === 'callee' && isArguments(node.object)) context.frame.readsCallee = true;
  else if (key === 'callee') findings.readsOthersCallee = true;
}

function noteCall({ callee, arguments: args }: CallExpression, context: Context, findings: Findings): void {
  const { frame } = context;
  const method = lastKey(callee);
  if (method !== 'apply' && args.some(isArguments)) frame.passesArguments = true;
  if (method && (callee as MemberExpression).object.type === 'ThisExpression') {
    frame.callsOnThis ??= [];
    frame.callsOnThis.push(method);
  }
  if (method === 'call' && /^Function(\.prototype)?\.toString\.call$/.test(pathOf(callee)?.join('.') ?? '')) {
    noteInspected(args[0], READS_SOURCE, context, findings);
  }
}

export function noteInspection(node: AnyNode, context: Context, findings: Findings): void {
  switch (node.type) {
    case 'ThisExpression':
      context.frame.usesThis = true;
      break;
    case 'Super':
      context.frame.usesSuper = true;
      break;
    case 'Identifier': {
      const binding = lookUp(context.scope, node.name);
      if (binding?.kind === 'own name') findings.passedAround.add(binding);
      break;
    }
    case 'MemberExpression':
      noteMember(node, context, findings);
      break;
    case 'CallExpression':
      noteCall(node, context, findings);
      break;
    case 'NewExpression':
      noteConstructed(node.callee, context, findings);
      break;
    case 'BinaryExpression':
      if (node.operator === 'instanceof') noteConstructed(node.right, context, findings);
      else if (lastKey(node.left) === 'constructor') noteInspected(node.right, COMPARES_IDENTITY, context, findings);
      else if (lastKey(node.right) === 'constructor') noteInspected(node.left, COMPARES_IDENTITY, context, findings);
  }
}
