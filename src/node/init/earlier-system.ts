// Finds what is left of a home-made hook system in a site's source. Each of these would hide our hooks, or run them twice.
import { posix } from 'node:path';
import { isScript } from '../engine/files.js';
import { withoutComments } from '../rewrite/html/comments.js';
import { scanScript } from '../rewrite/scan/index.js';
import { Unreadable } from '../rewrite/scan/parse.js';
import { isMarkup, type SourceFile } from './source-files.js';

export const INCLUDE_SIGNATURE = 'Written by `sitehooks init`';

/** Liquid in a tag may hold a `>`. */
const SCRIPT_TAG = /(<script\b(?:\{[{%].*?[%}]\}|<\?.*?\?>|[^>])*>)(.*?)(?:<\/script|$)/gis;
const HOOK_FILE = /(?<![\w-])(init|pre|post)-hooks\.js\b/i;
const LOADING = new RegExp(`(?:getScript|loadScript|import\\(|\\.src\\s*=).{0,200}?(${HOOK_FILE.source})`, 'gi');
const INCLUDING = /\{%-?\s*include\w*\s+\S*init-hooks\.html/gi;
/** For a script that does not parse, as with Liquid in it. */
const DECLARING = /^[ \t]*(?:const|let|var|class|function)\s+hooks\b|\bwindow\.hooks\s*=(?!=)/m;

const lineAt = (text: string, offset: number): number => text.slice(0, offset).split('\n').length;

function lineOfGlobal(code: string): number | undefined {
  if (!/\bhooks\b/.test(code)) return;
  try {
    return scanScript(code).globals.find(({ hidesOursAt }) => hidesOursAt)?.hidesOursAt;
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    const found = DECLARING.exec(code);
    return found ? lineAt(code, found.index) : undefined;
  }
}

type Leftover = [line: number, sentence: string];

const loadsAgain = (name: string): string =>
  `this loads ${name}, which sitehooks does too. Remove it, or hooks may run twice.`;

function leftoversInCode(code: string, firstLine: number): Leftover[] {
  const line = lineOfGlobal(code);
  const found = Array.from(
    code.matchAll(LOADING),
    ({ 1: name = '', index }): Leftover => [lineAt(code, index), loadsAgain(name)],
  );
  if (line)
    found.push([
      line,
      'this global named hooks hides ours. Remove it with its helpers, or rename it if it is no hook system.',
    ]);
  return found.map(([within, sentence]) => [firstLine + within - 1, sentence]);
}

function leftoversInMarkup(given: string): Leftover[] {
  const text = withoutComments(given);
  const hasSnippet = /<script data-sitehooks/.test(text);
  const inScripts = [...text.matchAll(SCRIPT_TAG)].flatMap(({ 1: tag = '', 2: code = '', index }): Leftover[] => {
    if (tag.includes('data-sitehooks') || (hasSnippet && tag.includes('data-cfasync'))) return [];
    const [name] = HOOK_FILE.exec(tag) ?? [];
    if (name) return [[lineAt(text, index), loadsAgain(name)]];
    return /type=["']?module/i.test(tag) || !/hooks/.test(code)
      ? []
      : leftoversInCode(code, lineAt(text, index + tag.length));
  });
  const includes = Array.from(
    text.matchAll(INCLUDING),
    ({ index }): Leftover => [lineAt(text, index), loadsAgain('init-hooks.html')],
  );
  return [...inScripts, ...includes];
}

function leftoversIn({ path, text }: SourceFile): Leftover[] {
  if (isMarkup(path)) return text.includes(INCLUDE_SIGNATURE) ? [] : leftoversInMarkup(text);
  const isForNode = /\brequire\(|\bmodule\.exports\b/.test(text) || /\.[cm]js$/i.test(path);
  return isScript(path) && !isForNode ? leftoversInCode(text, 1) : [];
}

export const hookFilesAmong = (files: SourceFile[]): SourceFile[] =>
  files.filter(({ path }) => /(^|\/)((init|pre|post)-hooks\.js|init-hooks\.html)$/i.test(path));

/** The `init-hooks.html` that our include loads: the usual one, or else another among the includes. */
export function initHooksIn(files: SourceFile[], includes: string): string | undefined {
  const paths = hookFilesAmong(files).flatMap(({ path }) => (/\.html$/i.test(path) ? path : []));
  const usual = posix.join(includes, 'init-hooks.html');
  return paths.includes(usual) ? usual : paths.find((path) => path.startsWith(`${includes}/`));
}

/** `loaded` are the paths of the hook files that sitehooks loads. */
export function findEarlierSystem(files: SourceFile[], loaded: string[]): string[] {
  const inFiles = files.flatMap((file) =>
    leftoversIn(file)
      .sort(([one], [other]) => one - other)
      .map(([line, sentence]) => `${file.label}:${line}: ${sentence}`),
  );
  const elsewhere = hookFilesAmong(files).flatMap(({ path, label }) => {
    const twin = loaded.find((each) => posix.basename(each).toLowerCase() === posix.basename(path).toLowerCase());
    return twin && twin.toLowerCase() !== path.toLowerCase()
      ? `${label}:1: sitehooks does not load this file. Move its hooks to ${twin}, remove it, and run init again.`
      : [];
  });
  return [...inFiles, ...elsewhere];
}
