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
import { globalNameAt, type Visit, visitsIn } from './references.js';
import { GLOBAL_OBJECTS } from './scopes.js';
import { bare, boundNames, keyOf, pathOf, stringOf } from './syntax.js';
import type { AddonUse, HookUse } from './types.js';

const WATCHED = ['hooks', ...ADDON_OF_GLOBAL.keys()];

/** What the call that adds a hook needs, whatever its callback does. */
export function addonsForHook({ call, by, name }: HookUse): string[] {
  const [member = ''] = call.split('.');
  return [ADDON_OF_MEMBER.get(member), by === 'name' ? ADDON_OF_TARGET.get(name) : undefined].flatMap(
    (each) => each ?? [],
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
  for (const visit of visitsIn(program, source, WATCHED)) {
    const position = visit.node.start;
    noteUsesAt(visit, (addons, name, isCertain) => {
      for (const addon of addons) uses.push({ addon, name, isCertain, position, line: lineAt(position) });
    });
  }
  return uses.sort((a, b) => a.position - b.position);
}
