// Notes code that could tell a function from its wrapper, or a property from our placeholder.
import type { AnyNode, CallExpression, MemberExpression } from 'acorn';
import { type Context, labelOf, type Notes } from './notes.js';
import { type Label, member } from './scopes.js';
import { keyOf, pathOf, stringOf } from './syntax.js';

/** Built-in methods, none of which reads `.callee` from an `arguments` that it is given. */
const BLIND_METHODS = new Set(['apply', 'push', 'unshift', 'concat', 'from', 'log', 'stringify']);
const BORROWED_ARRAY_METHODS = new Set(['slice', 'splice', 'forEach', 'map', 'join', 'shift', 'push']);

/** AngularJS reads the parameters of a function that is given to one of these. */
const ANGULAR_METHODS = /^(controller|factory|service|directive|filter|provider|decorator|config|run)$/;

const isArguments = (node: AnyNode): boolean => node.type === 'Identifier' && node.name === 'arguments';
const lastKey = (node: AnyNode): string | undefined =>
  node.type === 'MemberExpression' ? keyOf(node.property, node.computed) : undefined;

function note(labels: Label[], node: AnyNode | undefined, context: Context, ...keys: string[]): void {
  const label = node && labelOf(pathOf(node), context);
  if (label) labels.push(member(label, ...keys));
}

function notePresenceTest(object: AnyNode | undefined, key: AnyNode | undefined, context: Context, notes: Notes): void {
  const name = stringOf(key);
  if (name !== undefined) note(notes.testedForPresence, object, context, name);
}

function noteMember(node: MemberExpression, context: Context, notes: Notes): void {
  const key = lastKey(node);
  if (isArguments(node.object)) context.frame.usesArguments = true;
  if (key === 'caller' && node.object.type !== 'ThisExpression') context.frame.readsCaller = true;
  else if (key === 'callee' && isArguments(node.object)) context.frame.readsCallee = true;
  else if (key === 'callee' && !notes.onlyTested.has(node)) notes.readsOthersCallee = true;
}

function noteCall({ callee, arguments: args }: CallExpression, context: Context, notes: Notes): void {
  const { frame } = context;
  const method = lastKey(callee) ?? '';
  const owner = callee.type === 'MemberExpression' ? callee.object : undefined;
  const borrowed = method === 'call' && owner ? lastKey(owner) : undefined;
  if (args.some(isArguments) && !BLIND_METHODS.has(method) && !BORROWED_ARRAY_METHODS.has(borrowed ?? ''))
    frame.passesArguments = true;
  // What `eval` runs may use anything that is in reach.
  if (callee.type === 'Identifier' && callee.name === 'eval') frame.usesSuper = frame.usesArguments = true;
  if (method && owner?.type === 'ThisExpression') {
    frame.callsOnThis ??= [];
    frame.callsOnThis.push(method);
  }
  if (borrowed === 'toString' && pathOf(callee)?.[0] === 'Function') note(notes.sourceIsRead, args[0], context);
  if (ANGULAR_METHODS.test(method)) note(notes.injected, args.at(-1), context);
  if (method === 'hasOwnProperty') notePresenceTest(owner, args[0], context, notes);
  if (borrowed === 'hasOwnProperty' || method === 'hasOwn' || method === 'has')
    notePresenceTest(args[0], args[1], context, notes);
}

/** Testing whether there is a `.callee`, as a library's `isArguments` does, cannot tell one function from another. */
function noteTest(node: AnyNode, notes: Notes): void {
  if (lastKey(node) === 'callee') notes.onlyTested.add(node);
  else if (node.type === 'LogicalExpression') {
    noteTest(node.right, notes);
    if (node.left.type !== 'LogicalExpression') noteTest(node.left, notes);
  }
}

export function noteInspection(node: AnyNode, context: Context, notes: Notes): void {
  switch (node.type) {
    case 'ThisExpression':
      context.frame.usesThis = true;
      break;
    case 'Super':
      context.frame.usesSuper = true;
      break;
    case 'MetaProperty':
      context.frame.usesNewTarget ||= node.meta.name === 'new';
      break;
    case 'Identifier':
      if (isArguments(node)) context.frame.usesArguments = true;
      break;
    case 'MemberExpression':
      noteMember(node, context, notes);
      break;
    case 'CallExpression':
      noteCall(node, context, notes);
      break;
    case 'UnaryExpression':
      noteTest(node.argument, notes);
      break;
    case 'IfStatement':
    case 'ConditionalExpression':
      noteTest(node.test, notes);
      break;
    case 'BinaryExpression':
      if (node.operator === 'in') notePresenceTest(node.right, node.left, context, notes);
  }
}
