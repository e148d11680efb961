// Finds where a script refers to a few globals, and not to variables of its own that have their names.
import type { AnyNode, Program } from 'acorn';
import { GLOBAL_OBJECTS } from './scopes.js';
import { bare, boundNames, forEachChild, keyOf, pathOf } from './syntax.js';

const isFunction = (node: AnyNode): boolean => 'params' in node && 'body' in node;

/** Which of the watched names a function, or the script, has a variable of its own for. Blocks are not told apart. */
function declaredIn(scope: AnyNode, watched: string[]): string[] {
  const patterns: (AnyNode | null)[] = 'params' in scope ? [...scope.params] : [];
  const names: string[] = [];
  const open = [scope];
  for (let node = open.pop(); node; node = open.pop()) {
    if ('id' in node && node.id) patterns.push(node.id);
    if (node.type === 'ImportDeclaration' && node.source.value !== 'sitehooks')
      names.push(...node.specifiers.map(({ local }) => local.name));
    if (node === scope || !isFunction(node)) forEachChild(node, (child) => open.push(child));
  }
  return [...names, ...patterns.flatMap((each) => boundNames(each).map(([name]) => name))].filter((name) =>
    watched.includes(name),
  );
}

/** It stands where a name is written that is no variable's: as a key, or in an import. */
function isNoReference(node: AnyNode, parent: AnyNode): boolean {
  if (parent.type === 'MemberExpression') return parent.property === node && !parent.computed;
  return parent.type.startsWith('Import') || ('computed' in parent && parent.key === node && !parent.computed);
}

export interface Visit {
  readonly node: AnyNode;
  /** The nearest that is no optional chain or type assertion. */
  readonly above: Visit | undefined;
  readonly shadowed: string[];
}

/** `hooks` and `window.hooks` give `hooks`, unless that variable is the script's own. */
export function globalNameAt({ node, above, shadowed }: Visit): string | undefined {
  if (node.type === 'Identifier')
    return shadowed.includes(node.name) || (above && isNoReference(node, above.node)) ? undefined : node.name;
  const isOnWindow = node.type === 'MemberExpression' && GLOBAL_OBJECTS.includes(pathOf(node.object)?.join('.') ?? '');
  return isOnWindow ? keyOf(node.property, node.computed) : undefined;
}

/** Every node, with those of `watched` that are shadowed there. It does not recurse, since a long sum is as deep as it is long. */
export function* visitsIn(program: Program, source: string, watched: string[]): Generator<Visit> {
  const open: Visit[] = [{ node: program, above: undefined, shadowed: declaredIn(program, watched) }];
  for (let visit = open.pop(); visit; visit = open.pop()) {
    yield visit;
    const { node, shadowed } = visit;
    const above = bare(node) === node ? visit : visit.above;
    const mayDeclare = isFunction(node) && watched.some((name) => source.slice(node.start, node.end).includes(name));
    const within = mayDeclare ? [...shadowed, ...declaredIn(node, watched)] : shadowed;
    forEachChild(node, (child) => open.push({ node: child, above, shadowed: within }));
  }
}
