// Finds the sides of a condition that a run may take.
import type { AnyNode } from 'acorn';
import { bare, pathOf } from '../../rewrite/scan/syntax.js';
import { type Branch, fork } from './branches.js';
import type { Tracer } from './tracer.js';
import { type Scope, truthOf, type Variable } from './values.js';
import { lookUp } from './variables.js';

/** By the variable that was tested, and then by its number of writes and the member. */
const earlierForks = new WeakMap<Variable, Map<string, Branch[]>>();

/**
 * Gives the truth where the source shows it, or else the branches for true and for false. Two tests of one unknown
 * value go the same way, so `ok ? 'saved' : 'failed'` and a later `if (!ok)` keep each event with its own fields.
 */
export function sidesOf(tracer: Tracer, start: AnyNode, scope: Scope): boolean | Branch[] {
  const test = bare(start);
  if (test.type === 'UnaryExpression' && test.operator === '!') {
    const sides = sidesOf(tracer, test.argument, scope);
    return typeof sides === 'boolean' ? !sides : sides.toReversed();
  }
  const value = tracer.evaluate(test, scope);
  const truth = truthOf(value);
  if (truth !== undefined) return truth;
  const [name = '', ...keys] = pathOf(test) ?? [];
  const variable = lookUp(scope, name);
  const isSteady = !keys.length || value.every(({ thing }) => thing.kind === 'unknown');
  if (!variable || !isSteady) return fork(tracer.branch, 2);
  const forks = earlierForks.get(variable) ?? new Map<string, Branch[]>();
  const key = [variable.cell.length, ...keys].join('.');
  const earlier = forks.get(key);
  const sides = earlier && earlier[0]?.way[1] === tracer.branch ? earlier : fork(tracer.branch, 2);
  earlierForks.set(variable, forks.set(key, sides));
  return sides;
}
