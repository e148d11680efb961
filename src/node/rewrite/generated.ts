// Finds what a tool has made up in an id, a class or a file's name. The next build makes up something else.

/** Each pattern matches only the part that changes. */
const MADE_BY_TOOLS = [
  /[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/gi,
  // React's `useId`, in its three spellings. A selector escapes the colons.
  /\\?:[rR][\da-zA-Z]+\\?:(?![a-z])|«[rR]\w+»|(?<![A-Za-z\d])_[rR]_[\da-zA-Z]*_/g,
  // CSS modules: Vite's `_title_1x2y3_5`, webpack's `Card_title__aB3xZ` and Turbopack's `card-module__E0kJGG__title`.
  /(?<=(?<!\w)_[\w-]+_)[a-z\d]{5}_\d+(?![\w-])/g,
  /(?<=[A-Za-z\d]_[A-Za-z\d-]+__)(?![a-z-]{5})[\w-]{5}(?![\w-])/g,
  /(?<=-module__)[\w-]{6}(?=__)/g,
  /(?<=\b(css|svelte|astro|astro-cid)-)(?=[a-z]*\d)[a-z\d]{5,}|(?<=\bsc-)(?=[a-z]*[A-Z\d])[A-Za-z\d]{5,}/g,
  // The counters of widget libraries, which start at 0 or 1.
  /(?<=\b(ember|ext-gen|(mui|ui-id|react-select|downshift|(mat|cdk|headlessui|radix|rc)[a-z_-]*)[-_]))\d+/g,
];

/** A person numbers a few things, as in `step-2`. */
const COUNTER = /^\d{3,}$/;
const HEX = /^(?=.*\d)[\da-f]{6,}$/i;
const WORD_WITH_NUMBER = /^([A-Za-z]{2,}\d{1,3}([A-Za-z]|[A-Za-z]{3,})?|\d{1,3}[A-Za-z]+|\d+x\d+|[a-z]\d+[a-z]+)$/;

function withoutNumberOrHash(part: string): string {
  if (COUNTER.test(part) || HEX.test(part)) return '*';
  const [, word] = /^([A-Za-z]{2,})\d{4,}$/.exec(part) ?? [];
  if (word) return `${word}*`;
  return part.length >= 5 && /\d/.test(part) && !WORD_WITH_NUMBER.test(part) ? '*' : part;
}

/** `#buy-8f3a9c` becomes `#buy-*`. */
export function withoutGenerated(text: string): string {
  const known = MADE_BY_TOOLS.reduce((rest, pattern) => rest.replace(pattern, '*'), text);
  return known.replace(/[A-Za-z\d]+/g, withoutNumberOrHash).replace(/\*([-_]*\*)+/g, '*');
}

/** Rollup's and esbuild's eight characters need have no digit. */
const FILE_HASH = /(?<=[.-])(?![A-Z]?[a-z]+([A-Z][a-z]{2,})*\d*\.)(?=[\w-]{0,7}[A-Z\d])[\w-]{8}(?=(\.[a-z]+)+$)/;

/** `assets/index-BxK3_a9Z.js` becomes `assets/index-*.js`. */
export const withoutHash = (path: string): string =>
  path.replace(FILE_HASH, '*').replace(/(?<![A-Za-z\d])(?=[a-f]*\d)[\da-f]{8,}(?![A-Za-z\d])/g, '*');

/** Whether `given`, which may leave out a bundle's hash, is one of these files. */
export const isAmong = (files: string[], given: string): boolean =>
  files.includes(given) || (given.includes('*') && files.some((file) => withoutHash(file) === given));
