// Questions about single nodes.
import type { AnyNode, ArrowFunctionExpression, ClassExpression, FunctionExpression } from 'acorn';

const WRAPPERS = new Set(['ChainExpression', 'TSAsExpression', 'TSSatisfiesExpression', 'TSNonNullExpression']);

/** Sees through optional chains and type assertions. */
export function bare(node: AnyNode): AnyNode {
  return WRAPPERS.has(node.type) ? bare((node as { expression: AnyNode }).expression) : node;
}

export const isFunctionExpression = (node: AnyNode): node is FunctionExpression | ArrowFunctionExpression =>
  node.type === 'FunctionExpression' || node.type === 'ArrowFunctionExpression';

export const isFunctionValue = (
  node: AnyNode,
): node is FunctionExpression | ArrowFunctionExpression | ClassExpression =>
  isFunctionExpression(node) || node.type === 'ClassExpression';

/** acorn's types leave decorators out. */
export const decoratorsOf = (node: object): AnyNode[] => (node as { decorators?: AnyNode[] }).decorators ?? [];

/** Where a statement can go that is to run ahead of all these. A directive counts only at the very top. */
export function topOf(body: AnyNode[]): number | undefined {
  const first = body.find((statement) => !('directive' in statement && statement.directive !== undefined));
  // A class's decorators may come ahead of its `export`.
  const declared = first && 'declaration' in first ? first.declaration : undefined;
  return first && Math.min(first.start, declared?.start ?? first.start);
}

export function isModuleSyntax(statement: AnyNode): boolean {
  const { importKind, exportKind } = statement as { importKind?: string; exportKind?: string };
  return /^(Import|Export)/.test(statement.type) && (importKind ?? exportKind) !== 'type';
}

export function stringOf(node: AnyNode | null | undefined): string | undefined {
  if (node?.type === 'Literal' && typeof node.value === 'string') return node.value;
  if (node?.type === 'TemplateLiteral' && !node.expressions.length) return node.quasis[0]?.value.cooked ?? undefined;
}

/** Gives nothing for a key that is only known at run time. */
export function keyOf(key: AnyNode, computed: boolean): string | undefined {
  if (key.type === 'PrivateIdentifier') return `#${key.name}`;
  if (key.type === 'Identifier') return computed ? undefined : key.name;
  return key.type === 'Literal' && typeof key.value === 'number' ? String(key.value) : stringOf(key);
}

/** `a.b['c']` as `['a', 'b', 'c']`. It may start with `this`. */
export function pathOf(start: AnyNode): string[] | undefined {
  const keys: string[] = [];
  let node = bare(start);
  for (; node.type === 'MemberExpression'; node = bare(node.object)) {
    const key = keyOf(node.property, node.computed);
    if (key === undefined) return;
    keys.push(key);
  }
  if (node.type === 'Identifier') return [node.name, ...keys.reverse()];
  return node.type === 'ThisExpression' ? ['this', ...keys.reverse()] : undefined;
}

/** The variables that a pattern declares, each with the keys that lead to it. */
export function boundNames(pattern: AnyNode | null, keys: string[] = []): [name: string, keys: string[]][] {
  switch (pattern?.type) {
    case 'Identifier':
      return [[pattern.name, keys]];
    case 'AssignmentPattern':
      return boundNames(pattern.left, keys);
    case 'RestElement':
      return boundNames(pattern.argument, [...keys, '']);
    case 'ArrayPattern':
      return pattern.elements.flatMap((each) => boundNames(each, [...keys, '']));
    case 'ObjectPattern':
      return pattern.properties.flatMap((each) =>
        each.type === 'RestElement'
          ? boundNames(each, keys)
          : boundNames(each.value, [...keys, keyOf(each.key, each.computed) ?? '']),
      );
    default:
      return [];
  }
}

export function forEachChild(node: AnyNode, visit: (child: AnyNode) => void): void {
  for (const key in node) {
    const value = node[key as keyof AnyNode] as unknown;
    if (typeof value !== 'object' || value === null) continue;
    if (Array.isArray(value)) {
      for (const each of value) if (each?.type) visit(each);
    } else if ((value as AnyNode).type) visit(value as AnyNode);
  }
}

/** The node and all below it, but for what is inside those that `isClosed` picks. A long sum is too deep to recurse on. */
export function nodesIn(root: AnyNode, isClosed?: (node: AnyNode) => boolean): AnyNode[] {
  const nodes = [root];
  for (const node of nodes) if (!isClosed?.(node)) forEachChild(node, (child) => nodes.push(child));
  return nodes;
}

/** Gives a function from an offset to its line, counted from 1. */
export function lineFinder(source: string): (offset: number) => number {
  let starts: number[] | undefined;
  return (offset) => {
    starts ??= Array.from(source.matchAll(/\r\n?|\n/g), (match) => match.index + match[0].length);
    let low = 0;
    for (let high = starts.length; low < high; ) {
      const middle = (low + high) >> 1;
      if ((starts[middle] as number) <= offset) low = middle + 1;
      else high = middle;
    }
    return low + 1;
  };
}
