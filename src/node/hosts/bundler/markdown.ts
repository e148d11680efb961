// A page in MDX is no module that we can read, but the components that it imports are.
export const MDX_FILE = /\.mdx?$/i;

const SHOWN_CODE = /^(`{3,}|~{3,})[\s\S]*?^\1/gm;
const IMPORT = /^\ufeff?(?:import\s*|(?:import|export)\s[^'"]*?\bfrom\s*)['"]([^'"\n]+)['"]/gm;

export const importsInMarkdown = (text: string): string[] =>
  Array.from(text.replace(SHOWN_CODE, '').matchAll(IMPORT), ([, specifier]) => specifier as string);
