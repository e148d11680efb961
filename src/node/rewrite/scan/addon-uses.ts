// Finds where a script uses an add-on, or may.
import type { AnyNode, Program } from 'acorn';
import {
  ADDON_OF_GLOBAL,
  ADDON_OF_MEMBER,
  ADDON_OF_TARGET,
  addonsMentionedIn,
  EVERY_ADDON,
  HANDS_HOOKS_ON,
  mentionsAddonGlobal,
} from './addons.js';
import { GLOBAL_OBJECTS } from './scopes.js';
import { bare, boundNames, forEachChild, keyOf, pathOf, stringOf } from './syntax.js';
import type { AddonUse, HookUse } from './types.js';

const WATCHED = ['hooks', ...ADDON_OF_GLOBAL.keys()];

/** What the call that adds a hook needs, whatever its callback does. */
export function addonsForHook({ call, by, name }: HookUse): string[] {
  const [member = ''] = call.split('.');
  return [ADDON_OF_MEMBER.get(member), by === 'name' ? ADDON_OF_TARGET.get(name) : undefined].flatMap(
    (each) => each ?? [],
  );
}

const isFunction = (node: AnyNode): boolean => 'params' in node && 'body' in node;

/** Which of the watched names a function, or the script, has a variable of its own for. Blocks are not told apart. */
function declaredIn(scope: AnyNode): string[] {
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
    WATCHED.includes(name),
  );
}

/** Its value is only looked at, as in `typeof hooks` or `window.hooks && …`. */
function isOnlyTested(node: AnyNode, parent: AnyNode): boolean {
  if (parent.type === 'LogicalExpression') return parent.operator === '&&' && bare(parent.left) === node;
  return (
    parent.type === 'UnaryExpression' ||
    parent.type === 'BinaryExpression' ||
    ('test' in parent && !!parent.test && bare(parent.test) === node)
  );
}

/** It stands where a name is written that is no variable's: as a key, or in an import. */
function isNoReference(node: AnyNode, parent: AnyNode): boolean {
  if (parent.type === 'MemberExpression') return parent.property === node && !parent.computed;
  return parent.type.startsWith('Import') || ('computed' in parent && parent.key === node && !parent.computed);
}

interface Visit {
  readonly node: AnyNode;
  /** The nearest that is no optional chain or type assertion. */
  readonly above: Visit | undefined;
  readonly shadowed: string[];
}

/** `hooks` and `window.hooks` give `hooks`, unless that variable is the script's own. */
function globalNameAt({ node, above, shadowed }: Visit): string | undefined {
  if (node.type === 'Identifier')
    return shadowed.includes(node.name) || (above && isNoReference(node, above.node)) ? undefined : node.name;
  const isOnWindow = node.type === 'MemberExpression' && GLOBAL_OBJECTS.includes(pathOf(node.object)?.join('.') ?? '');
  return isOnWindow ? keyOf(node.property, node.computed) : undefined;
}

function isTested({ node, above }: Visit): boolean {
  if (!above) return false;
  const isPartOfCondition = above.node.type === 'LogicalExpression' && isTested(above);
  return isPartOfCondition || isOnlyTested(node, above.node);
}

type Note = (addons: string[], name: string, isCertain: boolean) => void;

function noteUsesAt(visit: Visit, note: Note): void {
  const { node, above } = visit;
  const global = globalNameAt(visit);
  const ofGlobal = ADDON_OF_GLOBAL.get(global ?? '');
  if (global && ofGlobal) note([ofGlobal], global, !isTested(visit));

  if (global === 'hooks' && above) {
    const { node: parent } = above;
    const isObject = parent.type === 'MemberExpression' && bare(parent.object) === node;
    const key = isObject ? keyOf(parent.property, parent.computed) : undefined;
    const ofMember = ADDON_OF_MEMBER.get(key ?? '');
    if (ofMember) note([ofMember], `hooks.${key}`, !isTested(above));
    // It is handed on, or its member is computed, and we do not follow it.
    else if (key === undefined && !isTested(visit)) note(EVERY_ADDON, 'hooks', false);
    if (ofMember === HANDS_HOOKS_ON) note(EVERY_ADDON, 'hooks', false);
  }

  if (node.type === 'MemberExpression') {
    // Under another name for `window` or for `hooks`, as a library's wrapper gives.
    const [owner, key = ''] = pathOf(node)?.slice(-2) ?? [];
    const addon = ADDON_OF_GLOBAL.get(key) ?? (owner === 'hooks' ? ADDON_OF_MEMBER.get(key) : undefined);
    if (addon) note([addon], key, false);
  } else if (node.type === 'VariableDeclarator' && node.id.type === 'ObjectPattern') {
    const isFromWindow = !!node.init && GLOBAL_OBJECTS.includes(pathOf(node.init)?.join('.') ?? '');
    if (isFromWindow && boundNames(node.id).some(([, [key = '']]) => WATCHED.includes(key)))
      note(EVERY_ADDON, 'hooks', false);
  } else if (node.type === 'Literal' || node.type === 'TemplateElement') {
    // A string may be a target, or markup with a handler in it.
    const text = node.type === 'Literal' ? (stringOf(node) ?? '') : node.value.raw;
    const isTarget = above?.node.type === 'CallExpression' && /^add/.test(pathOf(above.node.callee)?.at(-1) ?? '');
    const ofTarget = isTarget && ADDON_OF_TARGET.get(text);
    note(ofTarget ? [ofTarget] : addonsMentionedIn(text), 'a string', false);
  }
}

/** `program` is left out for a script that is not parsed. */
export function addonUsesIn(
  source: string,
  program: Program | undefined,
  lineAt: (offset: number) => number,
): AddonUse[] {
  if (!program || !(/\bhooks\b/.test(source) || mentionsAddonGlobal(source))) return [];
  const uses: AddonUse[] = [];
  // With no recursion, since a long chain of `+` is as deep as it is long.
  const open: Visit[] = [{ node: program, above: undefined, shadowed: declaredIn(program) }];
  for (let visit = open.pop(); visit; visit = open.pop()) {
    const { node, shadowed } = visit;
    const position = node.start;
    noteUsesAt(visit, (addons, name, isCertain) => {
      for (const addon of addons) uses.push({ addon, name, isCertain, position, line: lineAt(position) });
    });
    const above = bare(node) === node ? visit : visit.above;
    const mayDeclare = isFunction(node) && WATCHED.some((name) => source.slice(node.start, node.end).includes(name));
    const within = mayDeclare ? [...shadowed, ...declaredIn(node)] : shadowed;
    forEachChild(node, (child) => open.push({ node: child, above, shadowed: within }));
  }
  return uses.sort((a, b) => a.position - b.position);
}
