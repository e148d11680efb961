import { textOf } from '../../kit/serialise.js';
import type { Ran } from '../finder.js';
import { SUMMARY } from '../values.js';

/** A copied value, with a string in quotes so that `"1"` and `1` look different. */
export const valueText = (copy: unknown, length = 120): string =>
  textOf(typeof copy === 'string' && !SUMMARY.test(copy) ? JSON.stringify(copy) : copy, length);

export const argsText = (args: unknown): string =>
  `(${Array.isArray(args) ? textOf(args.map((each) => valueText(each)).join(', '), 120) : valueText(args)})`;

export function endingText({ result, error, promise }: Pick<Ran, 'result' | 'error' | 'promise'>): string {
  if (promise === 'pending') return '→ not finished';
  if (error !== undefined) return `threw ${valueText((error as Error | null)?.message ?? error)}`;
  return result === undefined ? '' : `→ ${valueText(result)}`;
}

export const timeText = (ms: number): string =>
  ms < 1000 ? `${ms.toFixed(ms < 10 ? 1 : 0)} ms` : `${(ms / 1000).toFixed(1)} s`;

export const withoutOrigin = (text: string): string => text.replaceAll(`${location.origin}/`, '/');

export const matches = (query: string, value: unknown): boolean =>
  JSON.stringify(value).toLowerCase().includes(query.trim().toLowerCase());
