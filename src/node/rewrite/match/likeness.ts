// Tells from their texts whether two functions were made from one source, with or without a minifier.
import { type Token, tokenizer, tokTypes } from 'acorn';

export interface Likeness {
  /** It has no space that it could do without, as a minifier leaves it. */
  readonly isCompact: boolean;
  /** Its tokens. Where it is compact, the variables that a minifier has named are numbered. */
  readonly shape: string;
  /** What any minifier keeps: properties, strings, numbers, arithmetic, and whether it branches. */
  readonly marks: ReadonlySet<string>;
  /** Its other names, but for those that a minifier may have made up. */
  readonly names: ReadonlySet<string>;
  readonly isEmpty: boolean;
}

interface Word {
  readonly kind: 'name' | 'property' | 'text' | 'other';
  readonly text: string;
}

export const isMadeUp = (name: string): boolean => /^[\w$]{1,2}$/.test(name);

/** Between two tokens, with a character of each. A minifier may break a long line, but does not indent. */
const SPARE_SPACE = /[^\w$+-][ \t]|[ \t][^\w$+-]/;
const BRANCHING = /^(if|\?|&&|\|\||\?\?)$/;
const ARITHMETIC = /^([-+*/%])(\1|=)?$/;
const NEGATED_DIGITS: Record<string, string> = { '!0': 'true', '!1': 'false' };
/** A minifier brings these in and takes them out. */
const UNTELLING = ['let', 'of', 'async', 'await', 'undefined', 'Infinity'];
/** What a bundler adds to a name that two modules have. */
const BUNDLERS_SUFFIX = /\$\d+$|__WEBPACK_IMPORTED_MODULE_\d+_*/;

function tokensOf(code: string): (Token & { value?: unknown })[] | undefined {
  try {
    return [...tokenizer(code, { ecmaVersion: 'latest' })];
  } catch {
    return undefined; // Out of its place, a slash may be misread.
  }
}

function markOf({ kind, text }: Word, before: Word | undefined, isJoining: boolean): string | undefined {
  if (kind === 'property') return `.${text}`;
  if (kind === 'text') return text ? `"${text}` : undefined;
  if (kind === 'name') return;
  if (BRANCHING.test(text)) return 'if';
  // A template and a sum of strings are the same thing.
  if (ARITHMETIC.test(text)) return isJoining && text[0] === '+' ? undefined : text[0];
  if (text === 'true' || text === 'false') return text;
  return NEGATED_DIGITS[before?.text + text] ?? (Number(text) > 1 ? text : undefined);
}

export function likenessOf(code: string): Likeness | undefined {
  const tokens = tokensOf(code)?.filter(({ type }) => type !== tokTypes.semi);
  if (!tokens) return;
  const words = tokens.map(({ type, value, start, end }, index): Word => {
    const before = tokens[index - 1]?.type;
    const text = typeof value === 'string' || typeof value === 'number' ? String(value) : code.slice(start, end);
    if (type === tokTypes.string || type === tokTypes.template) return { kind: 'text', text };
    if ((before === tokTypes.dot || before === tokTypes.questionDot) && /^[\w$]/.test(text))
      return { kind: 'property', text };
    return type === tokTypes.name ? { kind: 'name', text: text.replace(BUNDLERS_SUFFIX, '') } : { kind: 'other', text };
  });
  const isCompact = tokens.every((token, index) => {
    const { end = token.start } = tokens[index - 1] ?? {};
    return end === token.start || !SPARE_SPACE.test(code.slice(end - 1, token.start + 1));
  });
  const numbers = new Map<string, number>();
  const spell = ({ kind, text }: Word): string | number => {
    if (kind !== 'name' || !isCompact || !isMadeUp(text)) return kind === 'text' ? `"${text}` : text;
    if (!numbers.has(text)) numbers.set(text, numbers.size);
    return numbers.get(text) as number;
  };
  const isJoining = words.some(({ kind }) => kind === 'text');
  const isTelling = ({ kind, text }: Word): boolean => kind === 'name' && !isMadeUp(text) && !UNTELLING.includes(text);
  return {
    isCompact,
    shape: JSON.stringify(words.map(spell)),
    marks: new Set(words.flatMap((word, index) => markOf(word, words[index - 1], isJoining) ?? [])),
    names: new Set(words.filter(isTelling).map(({ text }) => text)),
    isEmpty: /^[^{}]*\{\s*\}$/.test(code),
  };
}

const isWithin = (part: ReadonlySet<string>, whole: ReadonlySet<string>): boolean =>
  [...part].every((each) => whole.has(each));

/** How many things show that `compact` was minified from `written`. It is 0 where anything tells them apart. */
export function signsOfMinifying(written: Likeness, compact: Likeness): number {
  const isAlike =
    written.marks.size === compact.marks.size &&
    isWithin(compact.marks, written.marks) &&
    isWithin(compact.names, written.names);
  return isAlike ? compact.marks.size + compact.names.size : 0;
}
