// Reads the calls that register hooks, and those that give a name to hook.

import type { AnyNode, CallExpression } from 'acorn';
import { VENDORS } from '../../../shared/addons.js';
import { type Context, labelOf } from './notes.js';
import { GLOBAL_OBJECTS, lookUp, placeOf, resolve, type Scope } from './scopes.js';
import { bare, keyOf, pathOf, stringOf } from './syntax.js';
import type { HookTarget, Scan } from './types.js';

export const ADDING = /^add(Action|ActionEX|Filter|Around|ErrorAction)$/;
export const TRACKING = new RegExp(
  `^(${VENDORS.map(({ name, hookMethods }) => `${name}\\.(${hookMethods.join('|')})`).join('|')})$`,
);
const PROVIDING = /^(expose|deprecate|(doAction|applyFilters)(Async)?)$/;
const MAX_HOPS = 5;
/** Stands for a script's own variable named `hooks`, of which the source does not show what it holds. */
const OTHER_HOOKS = 'a local hooks';

/** A path with its variable replaced by what that holds, so `h.gtm` is `hooks.gtm` after `const h = hooks`. */
function expand(path: string[], scope: Scope, hops = 0): string[] {
  const [root = '', ...keys] = path;
  const binding = lookUp(scope, root);
  if (binding?.imported) {
    const { name, from } = binding.imported;
    if (!/(^|\/)sitehooks\b/.test(from)) return ['', ...(keys.length ? keys : [name])];
    return name === '*' ? keys : [name, ...keys];
  }
  if (binding?.standsFor && hops < MAX_HOPS) {
    return expand(
      [binding.standsFor.root ?? '', ...binding.standsFor.keys, ...(binding.keys ?? []), ...keys],
      binding.standsFor.scope,
      hops + 1,
    );
  }
  // `var self = this` is no window.
  if (GLOBAL_OBJECTS.includes(root) && !(root === 'self' && binding)) return keys;
  if (!binding?.value)
    return root === 'hooks' && binding && placeOf(binding) !== 'window' ? [OTHER_HOOKS, ...keys] : path;
  const held = hops < MAX_HOPS && pathOf(binding.value);
  return held ? expand([...held, ...(binding.keys ?? []), ...keys], binding.scope, hops + 1) : ['', ...keys];
}

/** The strings that a variable may hold, where the source shows them. */
function possibleStrings(start: AnyNode, scope: Scope, hops = 0): string[] {
  const node = bare(start);
  const text = stringOf(node);
  if (text !== undefined) return [text];
  if (node.type === 'ArrayExpression') return node.elements.flatMap((element) => stringOf(element) ?? []);
  const binding = node.type === 'Identifier' && hops < MAX_HOPS ? lookUp(scope, node.name) : undefined;
  const origin = binding?.eachOf ?? binding?.value;
  return binding && origin ? possibleStrings(origin, binding.scope, hops + 1) : [];
}

function targetOf(node: AnyNode, context: Context, source: string): HookTarget {
  const text = stringOf(node);
  if (text !== undefined) return { by: 'name', name: text.replace(/^window\./, '') };
  const name = source.slice(node.start, Math.min(node.end, node.start + 60)).replace(/\s+/g, ' ');
  if (node.type === 'ArrayExpression') return { by: 'member', name };
  const label = labelOf(pathOf(node), context);
  if (!label || possibleStrings(node, context.scope).length) return { by: 'computed', name };

  const { binding, place, ...resolved } = resolve(label);
  if (binding?.kind === 'param' || binding?.eachOf) return { by: 'computed', name };
  if (!binding?.imported) return { by: 'reference', name: resolved.name, place, variable: binding?.id ?? 0 };
  const { name: exported, from } = binding.imported;
  const head = exported === '*' ? [] : [exported];
  return { by: 'reference', name: [...head, ...label.keys].join('.'), place, variable: 0, importedFrom: from };
}

function calleePath(start: AnyNode): string[] | undefined {
  const callee = bare(start);
  // The object may be any expression, as in `hooks.plugin('x').addAction(…)`.
  return (
    pathOf(callee) ??
    (callee.type === 'MemberExpression' ? ['', keyOf(callee.property, callee.computed) ?? ''] : undefined)
  );
}

/** A bundler drops our marks, and a minifier may respell the rest, but the way to `expose` stays. */
const isOurInsertion = ({ type, start, end }: AnyNode, source: string): boolean =>
  type === 'LogicalExpression' && end - start < 300 && /\bhooks\)?\??\.expose\b/.test(source.slice(start, end));

export function readCalls(
  calls: [CallExpression, Context][],
  source: string,
  lineAt: (offset: number) => number,
): Pick<Scan, 'uses' | 'provided'> {
  const uses: Scan['uses'] = [];
  const provided: Scan['provided'] = [];
  for (const [node, context] of calls) {
    const exposedByPlugin = isOurInsertion(node.callee, source) && stringOf(node.arguments[0]);
    if (exposedByPlugin) provided.push({ name: exposedByPlugin, isByPlugin: true });
    const written = calleePath(node.callee);
    if (!written) continue;
    const path = expand(written, context.scope);
    const method = path.at(-1) ?? '';
    const isTracking = TRACKING.test(path.slice(-2).join('.'));
    if (!isTracking && !ADDING.test(method) && !PROVIDING.test(method)) continue;

    const call = path.slice(isTracking ? -2 : -1).join('.');
    const receiver = path.slice(0, isTracking ? -2 : -1).join('.');
    const isOurs = receiver === 'hooks' || (!!receiver && (receiver === 'plugin' || context.inPlugin));
    // `newrelic.log('text')` is the vendor's own.
    if (isTracking && !receiver) continue;

    const line = lineAt(node.start);
    const [first, second] = node.arguments as [AnyNode, AnyNode?];
    const name = PROVIDING.test(method) ? stringOf(first) : undefined;
    if (name !== undefined && isOurs) provided.push({ name });
    const target = method === 'deprecate' ? second : !PROVIDING.test(method) && bare(first);
    if (!target) continue;

    const found = targetOf(target, context, source);
    const span = { start: node.start, end: node.end };
    uses.push({ ...found, call, line, span, isGuess: !isOurs });
    if (found.by !== 'computed') continue;
    for (const name of possibleStrings(target, context.scope))
      uses.push({ by: 'name', name, call, line, span, isGuess: true });
  }
  return { uses: uses.sort((a, b) => a.line - b.line), provided };
}
