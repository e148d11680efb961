// Finds where a named function expression reads its own name, which would otherwise lead past its wrapper.
import type { AnyNode, FunctionExpression, Identifier } from 'acorn';
import type { Span } from '../splice.js';
import { boundNames, forEachChild } from './syntax.js';
import type { Recipe } from './types.js';

/** The nodes whose declarations a variable would be visible in. */
interface Around {
  readonly fn: Span;
  readonly block: Span;
}

const BLOCKS = /^(Block|For|ForIn|ForOf|Switch)Statement$|^(CatchClause|StaticBlock)$/;

const isFunction = (node: AnyNode): boolean => node.type.includes('Function');

/** The statements that stand directly in a list, where a line that starts with `(` would continue the one above. */
function statementsOf(node: AnyNode): AnyNode[] {
  if (node.type === 'SwitchCase') return node.consequent;
  return node.type === 'BlockStatement' || node.type === 'StaticBlock' ? node.body : [];
}

/** The children of a node that are names, but are not read. */
function unreadChildren(node: AnyNode): unknown[] {
  switch (node.type) {
    case 'MemberExpression':
      return node.computed ? [] : [node.property];
    case 'Property':
    case 'PropertyDefinition':
    case 'MethodDefinition':
      return node.computed || (node.type === 'Property' && node.shorthand) ? [] : [node.key];
    case 'ObjectPattern':
      return node.properties.flatMap((each) =>
        each.type === 'Property' ? [each.value, !each.computed && each.key] : [],
      );
    case 'ArrayPattern':
      return node.elements;
    case 'AssignmentExpression':
    case 'AssignmentPattern':
    case 'ForInStatement':
    case 'ForOfStatement':
      return [node.left];
    case 'RestElement':
    case 'UpdateExpression':
      return [node.argument];
    case 'UnaryExpression':
      return node.operator === 'delete' ? [node.argument] : [];
    case 'MetaProperty':
      return [node.meta, node.property];
    default:
      return 'label' in node ? [node.label] : [];
  }
}

/** Where this node declares a variable of that name, the span in which it hides the function's own. */
function hidingSpan(node: AnyNode, name: string, { fn, block }: Around): Span | undefined {
  const binds = (pattern: AnyNode | null | undefined): boolean =>
    boundNames(pattern ?? null).some(([bound]) => bound === name);
  if (node.type === 'VariableDeclaration' && node.declarations.some(({ id }) => binds(id)))
    return node.kind === 'var' ? fn : block;
  if (node.type === 'CatchClause' && binds(node.param)) return node;
  if (node.type !== 'VariableDeclarator' && 'id' in node && node.id?.type === 'Identifier' && node.id.name === name)
    return node.type.endsWith('Expression') ? node : node.type === 'ClassDeclaration' ? block : fn;
  if ('params' in node && node.params.some(binds)) return node;
  // Any name may be a property of its object.
  if (node.type === 'WithStatement') return node.body;
}

export function ownNameRecipes(own: FunctionExpression, source: string): Recipe[] {
  const { name, end: nameEnd } = own.id as Identifier;
  if (!source.slice(nameEnd, own.end).includes(name)) return [];
  const reads = new Map<number, Identifier>();
  const unread = new Set<unknown>();
  const hidden: Span[] = [];
  const prefixes = new Map<number, string>();

  function visit(node: AnyNode, outer: Around): void {
    if (node.type === 'Identifier') {
      if (node.name === name && node !== own.id && !unread.has(node)) reads.set(node.start, node);
      return;
    }
    // TypeScript's types hold no value, but its assertions do.
    if (node.type.startsWith('TS') && !('expression' in node)) return;
    const span = hidingSpan(node === own ? { ...own, id: null } : node, name, outer);
    if (span) hidden.push(span);
    for (const child of unreadChildren(node)) unread.add(child);
    for (const { start } of statementsOf(node)) prefixes.set(start, ';');
    if (node.type === 'Property' && node.shorthand)
      prefixes.set(node.start, `${source.slice(node.start, node.key.end)}:`);
    const around = isFunction(node)
      ? { fn: node, block: node }
      : BLOCKS.test(node.type)
        ? { ...outer, block: node }
        : outer;
    forEachChild(node, (child) => visit(child, around));
  }

  visit(own, { fn: own, block: own });
  return [...reads.values()]
    .filter((read) => !hidden.some(({ start, end }) => start <= read.start && read.end <= end))
    .map(({ start, end }) => ({
      type: 'own name',
      start,
      end,
      prefix: prefixes.get(start) ?? '',
      followsSlash: source[start - 1] === '/',
    }));
}
