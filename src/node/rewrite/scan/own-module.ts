// A bundle that was made with `inject` holds our module: the add-ons, and copies of the hook files.
import type { AnyNode, Program } from 'acorn';
import type { Bundle } from '../../../shared/bundle.js';
import { nodesIn } from './syntax.js';

/** A minifier leaves a key as it is. */
const TELLING_KEY: keyof Bundle = 'lateNeedsSite';
const GUARD = /^globalThis\.document\s*&&\s*globalThis\.addEventListener$/;

/** Its calls are no hooks of the site's. Those are read in the hook files themselves. */
export function outsideOwnModule<Call extends [AnyNode, unknown]>(
  calls: Call[],
  source: string,
  program: Program | undefined,
): Call[] {
  if (!program || !source.includes(TELLING_KEY)) return calls;
  const textOf = ({ start, end }: AnyNode): string => source.slice(start, end);
  const isOurs = (node: AnyNode): boolean =>
    node.type === 'IfStatement' && GUARD.test(textOf(node.test)) && textOf(node).includes(TELLING_KEY);
  const ours = nodesIn(program, isOurs).filter(isOurs);
  return calls.filter(([call]) => !ours.some(({ start, end }) => start <= call.start && call.end <= end));
}
