// The words in a PHP file, each with the code that is around it. Text in, facts out.
import { createRequire } from 'node:module';
import type { Engine } from 'php-parser';

/** The members that we read. php-parser's own types cannot be narrowed by `kind`. */
export interface PhpNode {
  readonly kind: string;
  readonly loc?: Record<'start' | 'end', { offset: number }>;
  readonly name?: string | PhpNode;
  readonly value?: unknown;
  /** A string as it is written, with its quotes. */
  readonly raw?: string;
  /** An operator. */
  readonly type?: string;
  /** What is called, negated or looked into. */
  readonly what?: PhpNode;
  /** The member, in `$a->b` and `A::b`. */
  readonly offset?: PhpNode;
  readonly arguments?: PhpNode[];
  readonly children?: PhpNode[];
  readonly key?: PhpNode;
  readonly left?: PhpNode;
  readonly right?: PhpNode;
  readonly test?: PhpNode;
  readonly body?: PhpNode;
  readonly alternate?: PhpNode;
  readonly extends?: PhpNode;
}

export interface Place {
  readonly node: PhpNode;
  readonly above: Place | undefined;
}

/** A name, a string or a stretch of HTML. A comment has none. */
export interface Word extends Place {
  readonly text: string;
}

const WORD = /^(name|identifier|string|nowdoc|inline)$/;

const isNode = (value: unknown): value is PhpNode => typeof (value as PhpNode | null)?.kind === 'string';

export function textOf(node: PhpNode | string | undefined): string | undefined {
  if (typeof node !== 'object') return node;
  return node && WORD.test(node.kind) ? String(node.value ?? node.name) : undefined;
}

/** With no namespace or class. */
export const lastNameIn = (text: string): string => text.replace(/^.*(\\|::)/s, '');

/** The function or the method that it calls, or '' if it is no such call. */
export const calledBy = ({ kind, what }: PhpNode): string =>
  kind === 'call' ? lastNameIn(textOf(what?.offset ?? what) ?? '') : '';

export const placesAround = ({ above }: Place): Place[] => (above ? [above, ...placesAround(above)] : []);

/** Gives nothing for a file that does not parse. */
export function wordsInPhp(text: string): Word[] | undefined {
  // Every command imports this file, and few of them meet any PHP.
  const Parser: typeof Engine = createRequire(import.meta.url)('php-parser').Engine;
  const words: Word[] = [];
  function visit(node: PhpNode, above?: Place): void {
    const [place, word] = [{ node, above }, textOf(node)];
    if (word !== undefined) words.push({ ...place, text: word });
    for (const child of Object.values(node).flat()) if (isNode(child)) visit(child, place);
  }
  try {
    visit(new Parser({ ast: { withPositions: true } }).parseCode(text, '') as PhpNode);
    return words;
  } catch {
    return undefined;
  }
}
