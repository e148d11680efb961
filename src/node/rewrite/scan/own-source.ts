// Tells whether a script may turn one of its own functions into text.
import type { AnyNode } from 'acorn';
import { bare, isFunctionValue, pathOf } from './syntax.js';

const lastNameOf = (node: AnyNode): string | undefined =>
  node.type === 'MemberExpression' ? lastNameOf(node.property) : node.type === 'Identifier' ? node.name : undefined;

/** What this node turns into text. */
function stringifiedBy(node: AnyNode): AnyNode[] {
  if (node.type === 'TemplateLiteral') return node.expressions;
  if ('operator' in node && 'right' in node && node.operator.startsWith('+')) return [node.left, node.right];
  if (node.type === 'MemberExpression' && lastNameOf(node) === 'toString') return [node.object];
  if (node.type !== 'CallExpression' && node.type !== 'NewExpression') return [];
  const callee = node.callee.type === 'MemberExpression' ? node.callee.object : node.callee;
  if (/^(String|toString)$/.test(lastNameOf(callee) ?? '')) return node.arguments;
  return pathOf(callee)?.at(-1) === 'Blob' ? node.arguments.flatMap((each) => elementsOf(each)) : [];
}

const elementsOf = (node: AnyNode): AnyNode[] =>
  node.type === 'ArrayExpression' ? node.elements.flatMap((each) => each ?? []) : [];

/** The function that this node gives a name, after that name. */
function namedBy(node: AnyNode): [AnyNode, AnyNode] | undefined {
  if (/^(Function|Class)/.test(node.type) && 'id' in node && node.id) return [node.id, node];
  const [name, value] =
    node.type === 'VariableDeclarator'
      ? [node.id, node.init]
      : node.type === 'AssignmentExpression'
        ? [node.left, node.right]
        : 'key' in node
          ? [node.key, node.value]
          : [];
  return name && value && isFunctionValue(value) ? [name, value] : undefined;
}

/** `nodes` are all of a script's. It goes by names alone, and follows a function into a helper of the script's own. */
export function mayReadSourceAt(nodes: AnyNode[], isWanted: (fn: AnyNode) => boolean): boolean {
  const functions = nodes.map(namedBy).filter((each) => !!each);
  const read = nodes.flatMap(stringifiedBy).map(bare);
  const readsParameter = (fn: AnyNode): boolean =>
    'params' in fn &&
    read.some((each) => {
      const name = fn.start <= each.start && each.end <= fn.end && lastNameOf(each);
      return name && fn.params.some((parameter) => lastNameOf(parameter) === name);
    });
  const helpers = new Set(functions.flatMap(([name, fn]) => (readsParameter(fn) && lastNameOf(name)) || []));
  const wanted = new Set(functions.flatMap(([name, fn]) => (isWanted(fn) && lastNameOf(name)) || []));
  const passed = nodes.flatMap((node) =>
    node.type === 'CallExpression' && helpers.has(lastNameOf(node.callee) ?? '') ? node.arguments : [],
  );
  return [...read, ...passed].some((node) =>
    isFunctionValue(node) ? isWanted(node) : wanted.has(lastNameOf(node) ?? ''),
  );
}
