// The scripts in a site's source: its script files, and those in its pages, layouts and posts.
import { withoutComments } from '../rewrite/html/comments.js';
import { handlersInTemplate, scriptsInTemplate, withoutServerTags } from '../rewrite/html/template-scripts.js';
import { FRONT_MATTER } from '../rewrite/markdown.js';
import { Unreadable } from '../rewrite/scan/parse.js';
import { type Block, parseBlock, SCRIPT_FILE, scanBlock } from '../rewrite/scan/sources.js';
import { lineFinder } from '../rewrite/scan/syntax.js';
import type { Scan } from '../rewrite/scan/types.js';
import { isMarkup, type SourceFile } from './source-files.js';

export interface SourceScript {
  readonly file: SourceFile;
  /** Its start tag, if it is inline. */
  readonly tag: string | undefined;
  /** Where that tag starts. */
  readonly line: number;
  readonly code: string;
  readonly codeLine: number;
}

/** As in `@click="…"`, `x-on:click="…"`, `(click)="…"` or `on:click={…}`. */
const FRAMEWORK_HANDLER = /(?<=\s(?:@|[\w-]*on:|\()[\w.|)-]+=)(?:"([^"]*)"|{(.*)})/g;
/** These have no tags, so a script cannot be told from the rest. */
const INDENTED_TEMPLATE = /\.(pug|haml|slim)$/i;
const SERVER_FILE = /(^|[/.+])server[./]|(^|\/)(app|pages)\/api\//;
const IMPORT_FOR_NODE = /\b(from|require\()\s*['"](node:|(fs|path|http)['"])/;
const NO_SITE_CODE = /\.(config|d|test|spec)\.\w+$/i;

/** One that asks whether there is a `module` is for browsers too, and a bundler takes CommonJS from `src`. */
export function isForNode({ path, text }: SourceFile): boolean {
  if (isMarkup(path)) return false;
  if (SERVER_FILE.test(path) || IMPORT_FOR_NODE.test(text)) return true;
  return isCommonJs(text) && !/(^|\/)src\//.test(path);
}

const isCommonJs = (text: string): boolean =>
  /\brequire\(\s*['"]|\bmodule\.exports\b/.test(text) && !/\btypeof module\b/.test(text);

/** Those of the include and the snippet are left out. */
export function scriptsOf(file: SourceFile): SourceScript[] {
  const { path, text } = file;
  if (!isMarkup(path))
    return SCRIPT_FILE.test(path) && !NO_SITE_CODE.test(path)
      ? [{ file, tag: undefined, line: 1, code: text, codeLine: 1 }]
      : [];
  const hasSnippet = /<script data-sitehooks/.test(text);
  const isOurs = (tag: string): boolean =>
    tag.includes('data-sitehooks') || (hasSnippet && tag.includes('data-cfasync'));
  return scriptsInTemplate(text).flatMap((script) => (isOurs(script.tag) ? [] : { ...script, file }));
}

/** Those in its markup, and in the markup that its scripts print. A handler may `return`, so each is put in a function. */
export function handlersOf(file: SourceFile): SourceScript[] {
  const printed = scriptsOf(file).flatMap(({ code, codeLine }) =>
    handlersInTemplate(code.replace(/^[ \t]*(\/\/|\/?\*).*/gm, '').replace(/=\\(?=["'])/g, '='))
      .filter(({ tag }) => /^\s?(on[a-z]+|href)=/.test(tag))
      .map((handler) => ({ ...handler, codeLine: codeLine + handler.codeLine - 1 })),
  );
  return [...(isMarkup(file.path) ? handlersInTemplate(file.text) : []), ...printed].map((handler) => ({
    ...handler,
    file,
    code: `(() => {${handler.code.replace(/&(quot|apos|#39|#34);/g, "'").replaceAll('&amp;', '&')}\n})`,
  }));
}

/** Code in a framework's markup. A name in it may as well be the component's own as a global. */
export function looseCodeOf(file: SourceFile): SourceScript[] {
  const { path, text } = file;
  const piece = (code: string, line: number): SourceScript => ({ file, tag: '', line, code, codeLine: line });
  // The dot that opens a block in Pug would make a member of the next name.
  if (INDENTED_TEMPLATE.test(path)) return [piece(text.replace(/\.$/gm, ''), 1)];
  const markup = isMarkup(path) ? withoutComments(text) : '';
  const lineAt = lineFinder(markup);
  return Array.from(markup.matchAll(FRAMEWORK_HANDLER), ({ 1: quoted, 2: braced = '', index }) =>
    piece(quoted ?? braced, lineAt(index)),
  );
}

/** Its code as it is written, and then as Jekyll or a server might fill it in. One of them most likely parses. */
export const formsOf = ({ code }: SourceScript): string[] => [
  code,
  withoutServerTags(code.replace(FRONT_MATTER, (matter) => matter.replace(/[^\n]/g, ''))),
];

function blockOf({ file: { path }, tag }: SourceScript, code: string): Block {
  const ending = /\w*$/.exec(path)?.[0].toLowerCase() ?? '';
  const language =
    tag === undefined ? ending : (/\blang=["']?(\w+)/.exec(tag)?.[1] ?? (ending === 'astro' ? 'ts' : 'js'));
  if (tag !== undefined)
    return { code, language, isModule: /\btype\s*=\s*["']?module/i.test(tag) || /^(vue|svelte)$/.test(ending) };
  const hasModuleSyntax = (): boolean =>
    /\b(import|export)\b/.test(code) && parseBlock({ code, language, isModule: false }).sourceType === 'module';
  return { code, language, isModule: ending !== 'js' || isCommonJs(code) || hasModuleSyntax() };
}

/** Gives nothing for a script that does not parse in any form. */
export function readScript<Result>(script: SourceScript, read: (block: Block) => Result): Result | undefined {
  for (const code of formsOf(script)) {
    try {
      return read(blockOf(script, code));
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
    }
  }
}

export const scanOf = (script: SourceScript): Scan | undefined => readScript(script, scanBlock);
