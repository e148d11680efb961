// Finds the code in a file that may also have markup, or be a template.
import { type Program, parseExpressionAt } from 'acorn';
import { type Block, SCRIPT_FILE, splitFile } from '../../rewrite/scan/sources.js';
import { lineFinder } from '../../rewrite/scan/syntax.js';
import { TEMPLATE_OUTPUT } from './tracer.js';

const FRONT_MATTER = /^---[^\S\n]*\n(.*?\n)??---/s;
/** Liquid's and Markdown's ways to keep code from running. */
const NOT_RUN = /{%-?\s*(comment|highlight)\b.*?{%-?\s*end\1\s*-?%}|^```.*?^```/gms;
const PRINTING = /{{.*?}}|<\?(?:=|php\s+(?:echo|print|esc_\w+_e|_e)\b).*?\?>|<%[=-].*?%>/gs;
const SILENT = /{%.*?%}|<\?php.*?(?:\?>|$)|<%.*?%>/gs;
const NO_MARKUP = /<(script|style|pre|code)\b.*?<\/\1|<!--.*?-->/gis;
const ATTRIBUTE = /=\s*("[^"]*"|'[^']*'|{.*})/g;
const CALLEE = /(?<![\w$.])([\w$.]+)\(/g;
const SENDING_CALL = /\b(fireGTMTag|nrLog|hooks\.(gtm|newrelic)\.\w+)\(/;
/** As in `'<a onclick="…">'`, in a line that is no comment. */
const HANDLER_IN_STRING = /^(?!\s*(\/\/|\/?\*)).*\son[a-z]+=\\?["'].*/gm;
const MAX_CALL_LENGTH = 2000;

export interface ProjectFile {
  /** Its real path on disk. */
  readonly source: string;
  readonly label: string;
  /** With `\n` for each line ending, and without a template's own code. */
  readonly text: string;
  readonly isHookFile: boolean;
  readonly isTemplate: boolean;
}

const blanked = (text: string): string => text.replace(/[^\n]/g, ' ');

export const hasFrontMatter = (text: string): boolean => FRONT_MATTER.test(text);

/** What a template prints becomes a name that nothing defines, which fits in code and in a string. */
export const withoutTemplateCode = (text: string): string =>
  text
    .replace(FRONT_MATTER, blanked)
    .replace(NOT_RUN, blanked)
    .replace(PRINTING, (code) => TEMPLATE_OUTPUT + code.replace(/[^\n]/g, ''))
    .replace(SILENT, blanked);

export const aboutUnreadCall = (label: string, line: number): string =>
  `The call at ${label}:${line} cannot be read, so its event is known only if a journey sends it. Move it to a script.`;

/** The lines of the calls that a template's own code, or a script, prints into a page. */
export function printedCallsIn(source: string, written: string, isTemplate: boolean): number[] {
  if (!SENDING_CALL.test(written) || !(isTemplate || SCRIPT_FILE.test(source))) return [];
  const lineAt = lineFinder(written);
  return [...written.matchAll(SCRIPT_FILE.test(source) ? HANDLER_IN_STRING : SILENT)].flatMap(({ 0: code, index }) => {
    const at = code.search(SENDING_CALL);
    return at < 0 ? [] : lineAt(index + at);
  });
}

export function blocksOf({ source, text }: ProjectFile): Block[] {
  if (/\.json$/i.test(source)) return [{ code: `export default ${text}`, language: 'js', isModule: true }];
  return splitFile(source, text).blocks;
}

/** The attribute's closing quote is no JavaScript, so each bracket in turn is tried as the call's end. */
function callAt(text: string, start: number): Program | undefined {
  for (const { index } of text.slice(start, start + MAX_CALL_LENGTH).matchAll(/\)/g)) {
    const end = start + index + 1;
    try {
      const expression = parseExpressionAt(text.slice(0, end), start, { ecmaVersion: 'latest' });
      const body = [{ type: 'ExpressionStatement' as const, expression, start, end }];
      return { type: 'Program', sourceType: 'script', body, start, end };
    } catch {
      // That bracket is inside the call.
    }
  }
}

/** The calls that go through one of `names` in an attribute, as in `onclick` or Vue's `@click`. */
export function callsInMarkup(
  { source, text }: ProjectFile,
  names: ReadonlySet<string>,
): { line: number; program: Program | undefined }[] {
  if (SCRIPT_FILE.test(source) || /\.json$/i.test(source)) return [];
  const lineAt = lineFinder(text);
  return [...text.replace(NO_MARKUP, blanked).matchAll(ATTRIBUTE)].flatMap((attribute) =>
    [...attribute[0].matchAll(CALLEE)]
      .filter(([, path = '']) => path.split('.').some((name) => names.has(name)))
      .map(({ index }) => attribute.index + index)
      .map((start) => ({ line: lineAt(start), program: callAt(text, start) })),
  );
}
