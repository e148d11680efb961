// The parts of an insertion, and their order where several meet.
import { stringLiteral } from './escape.js';
import type { Insertion } from './insertions.js';
import type { Span } from './splice.js';

/** At one position: what closes, innermost first; then whole statements; then what opens, outermost first. */
export interface Piece extends Insertion {
  readonly order: number;
  readonly followsSlash?: boolean;
}
export const FIRST = -3;
export const CLOSES_LAST = -1;
export const SEMICOLON = 0;
export const STATEMENT = 1;
export const OPENS_FIRST = 3;

/** What goes before and after a function to expose it under each of its names. The roles are those of core/expose.ts. */
export type Calls = (role: 'made' | 'held' | 'shell' | 'body' | 'new') => [open: string, close: string];

export function around({ start, end }: Span, before: string, after: string): [Piece, Piece] {
  const nearness = 1 / (end - start);
  return [
    { position: start, text: before, order: OPENS_FIRST + nearness },
    { position: end, text: after, order: CLOSES_LAST - nearness },
  ];
}

export const statement = (position: number, text: string): Piece => ({ position, text, order: STATEMENT });

export const semicolon = (position: number): Piece => ({ position, text: ';', order: SEMICOLON });

/** A statement that gives the function in `variable` the name that it would have had without us. */
export function naming(variable: string, name: string): string {
  const quoted = stringLiteral(name);
  return `${variable}.name===${quoted}||({}).constructor.defineProperty(${variable},"name",{value:${quoted}});`;
}

/** An insertion adds no line. */
export const oneLine = (code: string): string => code.replace(/\n\s*/g, '');
