// What we read of a Markdown file, and of any file that a generator takes.

export const FRONT_MATTER = /^\s*---[^\S\n]*\n(.*?\n)??---/s;
const IMPORT = /^(?:import\s*|(?:import|export)\s[^'"]*?\bfrom\s*)['"]([^'"\n]+)['"]/gm;

export const isMarkdown = (path: string): boolean => /\.(mdx?|markdown)$/i.test(path);

/** A script or a tag may have backticks of its own. */
const RUN_CODE = /<script\b.*?<\/script|<\w+\s[^<>\n]*>/;
/** Code that a page shows: between fences or backticks, indented after a paragraph, or in Jekyll's `highlight`. */
const SHOWN_CODE = [
  /^[ \t>]*(`{3,}|~{3,}).*?^[ \t>]*\1/,
  /`[^`\n]+`/,
  /^(?= {4}|\t)(?<=^[^<\s*+\d-][^\n]*\n\n)(?:(?: {4}|\t)[^\n]*\n*)+/,
  /\{%-?\s*highlight\b.*?endhighlight\s*-?%\}/,
];
const CODE = new RegExp([RUN_CODE, ...SHOWN_CODE].map(({ source }) => source).join('|'), 'gims');

export const withoutShownCode = (markdown: string): string =>
  markdown.replace(CODE, (code) => (code.startsWith('<') ? code : code.replace(/[^\n]/g, '')));

/** A page in MDX is no module that we can read, but the components that it imports are. */
export const importsInMarkdown = (text: string): string[] =>
  Array.from(withoutShownCode(text).matchAll(IMPORT), ([, specifier]) => specifier as string);
