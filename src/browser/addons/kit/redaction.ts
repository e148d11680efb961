// Which keys hold secrets. A key is read as words, so `userPassword`, `user_password` and `USER-PASSWORD` are alike.
type Terms = string | readonly string[];

export interface Redaction {
  readonly redact?: Terms;
  readonly neverRedact?: Terms;
}

/** These also find words that are run together, as in `cardnumber`. */
const SECRETS = [
  /passw(or[dt]|d|\b)|\bpass w(or)?d|pwd|authorization/,
  /\bcv[vc]|cv[vc]\b|\bssn/,
  /card ?(num|no$)|credit ?card/,
  /api ?key/,
  /(^|(access|refresh|auth) ?)token$/,
  /^response ?(text|json)$/,
];

/** A product may be called these too. */
const SECRET_OR_PRODUCT = /secret|cookie$/;

/** Ordinary words that have one of the above inside them. */
const HARMLESS =
  /\b(secret(ar\w+|ions?|ive|ly|e[ds]?|ory)|(dis|flash|post|score|wild)card|key(board|frame|word)s?|number(ed|ing)|numeric\w*)\b/g;

const PRICE = /^\W*\d[\d.,]*\W*$/;

/** `xApiKey2` becomes `x api key 2`. */
const wordsOf = (key: string): string =>
  key
    .replace(/(\p{Lu}+)(\p{Lu}\p{Ll}{2})/gu, '$1 $2')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .replace(/\d+/g, ' $& ')
    .split(/[^\p{L}\d]+/u)
    .filter(Boolean)
    .join(' ')
    .toLowerCase();

const listOf = (terms: Terms | undefined): string[] => [terms ?? []].flat().map(String);

/** A short term, such as `pin`, lies inside too many words. A longer one may start or end a word, as in `myiban`. */
const MIN_PART_OF_A_WORD = 4;

function hasTerm(key: string, term: string): boolean {
  const [words, wanted] = [` ${wordsOf(key)} `, wordsOf(term)];
  if (!wanted) return !!term && key.includes(term);
  if (wanted.length < MIN_PART_OF_A_WORD) return words.includes(` ${wanted} `) || words.includes(` ${wanted}s `);
  const letters = wanted.replace(/ /g, ' ?');
  return new RegExp(` ${letters}|${letters}s? `).test(words);
}

function namesSecret(name: string, isProduct: boolean, { redact, neverRedact }: Redaction): boolean {
  const words = wordsOf(name);
  if (listOf(neverRedact).some((exempt) => wordsOf(exempt) === words)) return false;
  const telling = words.replace(HARMLESS, '-');
  return (
    SECRETS.some((secret) => secret.test(telling)) ||
    (!isProduct && SECRET_OR_PRODUCT.test(telling)) ||
    listOf(redact).some((term) => hasTerm(name, term))
  );
}

/** `members` are all those of the object that has this key. */
export function isSecret(key: string, value: unknown, members: [string, unknown][], redaction: Redaction): boolean {
  const isPrice = typeof value === 'number' || (typeof value === 'string' && PRICE.test(value));
  // A form's fields and a request's headers are often listed as `{ name, value }`, and so are products.
  const label = key === 'value' ? members.find(([each]) => each === 'name')?.[1] : undefined;
  if (typeof label !== 'string') return namesSecret(key, isPrice && key.includes(' '), redaction);
  const isProduct = typeof value === 'number' || (isPrice && label.includes(' '));
  return namesSecret(key, false, redaction) || namesSecret(label, isProduct, redaction);
}
