// Finds where a script borrows `Function.prototype.toString`, which gives no source for a wrapper.
import type { AnyNode, CallExpression } from 'acorn';
import { looksLikeLibrary } from '../vendor.js';
import type { Notes } from './notes.js';
import { type Binding, lookUp, type Scope } from './scopes.js';
import { bare, isFunctionExpression, keyOf } from './syntax.js';
import type { Recipe } from './types.js';

const BORROWING =
  /\bFunction(\s*\.prototype)?\s*(\.|\[['"])toString\b|=\s*Function\.prototype\b(?!\.)|\}\)\.toString\.call\b/;
const TESTS_FOR_BUILT_INS = /native code|\bisNative\b/;
const MAKES_A_WORKER = /Worker\(|\.addModule\(/;

/** Lodash, core-js and the like only ask whether a function is the browser's own, and are left as they are. */
const onlyTests = (source: string): boolean =>
  looksLikeLibrary(source) && TESTS_FOR_BUILT_INS.test(source) && !MAKES_A_WORKER.test(source);

export const mayReadSources = (source: string): boolean => BORROWING.test(source) && !onlyTests(source);

const INVOKES = /^(call|apply|bind)$/;
const TAKES_A_METHOD = /^(call|apply|bind|callBind|uncurry\w*)$/;
const TO_STRING = /(^|\.)Function(\.prototype)?\.toString$/;
const MAX_ALIASES = 4;

/** What this call may use as a method of some other object: `m` in `m.call(fn)`, and in `Reflect.apply(m, fn, [])`. */
function borrowedBy({ callee, arguments: [first] }: CallExpression): AnyNode[] {
  const called = bare(callee);
  const isMember = called.type === 'MemberExpression';
  const name = (isMember ? keyOf(called.property, called.computed) : keyOf(called, false)) ?? '';
  return [
    ...(isMember && INVOKES.test(name) ? [called.object] : []),
    ...(first && TAKES_A_METHOD.test(name) ? [first] : []),
  ];
}

/** The value that each variable is given in an assignment of its own. */
type Assigned = Map<Binding | undefined, AnyNode>;

/** Whether `keys` lead from this value to the method, through variables such as `proto = Function.prototype`. */
function leadsToMethod(start: AnyNode, keys: string[], scope: Scope, assigned: Assigned, aliases = 0): boolean {
  const node = bare(start);
  // A function that is kept in a variable may have been given a `toString` of its own.
  if (isFunctionExpression(node)) return !aliases && keys.join() === 'toString';
  if (node.type === 'MemberExpression')
    return leadsToMethod(node.object, [keyOf(node.property, node.computed) ?? '', ...keys], scope, assigned, aliases);
  if (node.type !== 'Identifier') return false;
  if (TO_STRING.test([node.name, ...keys].join('.'))) return true;
  const binding = lookUp(scope, node.name);
  const value = binding?.value ?? (binding && assigned.get(binding));
  if (!binding || !value || aliases === MAX_ALIASES) return false;
  return leadsToMethod(value, [...(binding.keys ?? []), ...keys], binding.scope, assigned, aliases + 1);
}

export function sourceReadsIn(notes: Notes): Recipe[] {
  if (!mayReadSources(notes.source)) return [];
  const assigned: Assigned = new Map(
    notes.assigned.flatMap(([{ scope, root, keys }, value]) =>
      root && !keys.length ? [[lookUp(scope, root), value]] : [],
    ),
  );
  return notes.calls
    .flatMap(([call, { scope }]) => borrowedBy(call).filter((node) => leadsToMethod(node, [], scope, assigned)))
    .map(({ start, end }) => ({ type: 'source read', start, end }));
}
