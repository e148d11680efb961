// Finds the code in a file that may also have markup.
import { type Program, parseExpressionAt } from 'acorn';
import { isPage } from '../../engine/files.js';
import { isMarkdown } from '../../rewrite/markdown.js';
import { type Block, blanked, SCRIPT_FILE, splitFile } from '../../rewrite/scan/sources.js';
import { lineFinder } from '../../rewrite/scan/syntax.js';
import { LOGIC, withoutNotes } from './templates.js';

const NO_MARKUP = /<(script(?![^>]*template)|style|pre|code)\b.*?<\/\1|<!--.*?-->/gis;
/** In quotes, or for a handler also in JSX's braces or in nothing. */
const ATTRIBUTE = /=\s*("[^"]*"|'[^']*')|(?<=\son[a-z]+)=({[^<]*|[^\s>]+)/gi;
const CALLEE = /(?<![\w$.])([\w$]+(?:\??\.[\w$]+)*)\s*(?:\?\.)?\(/g;
/** As in `'<a onclick="…">'`, or in a component's `template`, in a line that is no comment. */
const HANDLER_IN_STRING = /^(?!\s*(\/\/|\/?\*)).*?\s(on[a-z]+|(@|v-on:)[\w.-]+|\([\w.]+\))=\\?["'].*/gm;
const ALL = /.+/gs;
const MAX_CALL_LENGTH = 2000;

export interface ProjectFile {
  /** Its real path on disk. */
  readonly source: string;
  readonly label: string;
  /** With `\n` for each line ending, and without a template's own code. */
  readonly text: string;
  /** The text with that code, if it is a template. */
  readonly template: string | undefined;
  readonly isHookFile: boolean;
}

export interface CallInMarkup {
  readonly line: number;
  /** Left out for one that cannot be read. */
  readonly program?: Program | undefined;
}

const isJson = (source: string): boolean => /\.json$/i.test(source);

export function blocksOf({ source, text }: ProjectFile): Block[] {
  if (isJson(source)) return [{ code: `export default ${text}`, language: 'js', isModule: true }];
  // Without the code that it shows, Markdown is markup, and may have components' tags.
  return splitFile(isMarkdown(source) ? '.vue' : source, text).blocks;
}

/** Where each call starts that goes through one of `names`, in the parts of the text that `pattern` matches. */
const callsIn = (text: string, pattern: RegExp, names: ReadonlySet<string>): number[] =>
  [...text.matchAll(pattern)].flatMap((part) =>
    [...part[0].matchAll(CALLEE)]
      .filter(([, path = '']) => path.split(/\??\./).some((name) => names.has(name)))
      .map(({ index }) => part.index + index),
  );

/** The attribute's closing quote is no JavaScript, so each bracket in turn is tried as the call's end. */
function handlerAt(text: string, start: number): Program | undefined {
  for (const { index } of text.slice(start, start + MAX_CALL_LENGTH).matchAll(/\)/g)) {
    const end = start + index + 1;
    try {
      const call = parseExpressionAt(text.slice(0, end), start, { ecmaVersion: 'latest' });
      const form = { params: [], body: call, expression: true, generator: false, async: false, start, end };
      const expression = { type: 'ArrowFunctionExpression' as const, ...form };
      const body = [{ type: 'ExpressionStatement' as const, expression, start, end }];
      return { type: 'Program', sourceType: 'script', body, start, end };
    } catch {
      // That bracket is inside the call.
    }
  }
}

function readCalls(text: string, starts: number[]): CallInMarkup[] {
  const lineAt = lineFinder(text);
  return starts.map((start) => ({ line: lineAt(start), program: handlerAt(text, start) }));
}

/** A page has them in attributes such as `onclick`. A component or a template may have them anywhere. */
function writtenCalls({ source, text }: ProjectFile, names: ReadonlySet<string>): CallInMarkup[] {
  if (SCRIPT_FILE.test(source)) return [];
  const hasProse = isPage(source) || (isMarkdown(source) && !/x$/i.test(source));
  return readCalls(text, callsIn(text.replace(NO_MARKUP, blanked), hasProse ? ATTRIBUTE : ALL, names));
}

/** For a bundle, which would take too long to follow. Each call is read without the code around it. */
export const callsAlone = ({ text }: ProjectFile, names: ReadonlySet<string>): CallInMarkup[] =>
  readCalls(text, callsIn(text, ALL, names));

function printedCalls(text: string, pattern: RegExp, names: ReadonlySet<string>): CallInMarkup[] {
  const lineAt = lineFinder(text);
  return callsIn(text, pattern, names).map((start) => ({ line: lineAt(start) }));
}

/**
 * The calls of `senders` that are outside the file's scripts, or that a script prints into a page.
 * In a template's own code only `ours` count, since a helper's name may mean something else in that language.
 */
export function callsInMarkup(
  file: ProjectFile,
  senders: ReadonlySet<string>,
  ours: ReadonlySet<string>,
): CallInMarkup[] {
  if (isJson(file.source)) return [];
  return [
    ...writtenCalls(file, senders),
    ...blocksOf(file).flatMap(({ code }) => printedCalls(code, HANDLER_IN_STRING, senders)),
    ...printedCalls(withoutNotes(file.template ?? ''), LOGIC, ours),
  ];
}
