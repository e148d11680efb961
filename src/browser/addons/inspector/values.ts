// The values of a call that a hook could send.

import type { ValueToSend } from '../../../shared/dev-protocol.js';
import { isObject } from '../../core/values.js';
import type { Ran } from './finder.js';
import { snakeCase } from './snippets.js';

const MAX_VALUES = 16;
const MAX_STEPS = 4;

/** What a copy has in place of an element, a function, a secret or the like. */
export const SUMMARY = /^\[\w[^\]]*\]$/;

export interface SeenValue extends ValueToSend {
  readonly seen: unknown;
}

function leavesOf(seen: unknown, path: ValueToSend['path']): Omit<SeenValue, 'field'>[] {
  if (!isObject(seen)) return seen == null || SUMMARY.test(String(seen)) ? [] : [{ path, seen }];
  if (path.length >= MAX_STEPS) return [];
  const isList = Array.isArray(seen);
  return Object.entries(seen).flatMap(([key, value]) => leavesOf(value, [...path, isList ? Number(key) : key]));
}

function fieldFor([root, ...keys]: ValueToSend['path']): string {
  const named = snakeCase(String(keys.filter((key) => typeof key === 'string').pop() ?? ''));
  return named || (root === 'args' ? `argument_${Number(keys[0]) + 1}` : 'result');
}

/** The shallowest come first, and each has a name of its own. */
export function valuesOf({ args, result }: Ran): SeenValue[] {
  const leaves = [...leavesOf(args, ['args']), ...leavesOf(result, ['result'])];
  const stepsOf = ({ path }: Pick<ValueToSend, 'path'>): number => path.length - Number(path[0] === 'args');
  // An event's own name goes under `event`.
  const taken = new Set(['event']);
  return leaves
    .sort((a, b) => stepsOf(a) - stepsOf(b))
    .slice(0, MAX_VALUES)
    .map((leaf) => {
      let field = fieldFor(leaf.path);
      for (let count = 2; taken.has(field); count++) field = `${fieldFor(leaf.path)}_${count}`;
      taken.add(field);
      return { ...leaf, field };
    });
}
