// The scripts in a site's source: its script files, and those in its pages, layouts and posts.
import { isScript } from '../engine/files.js';
import { handlersInTemplate, scriptsInTemplate, withoutServerTags } from '../rewrite/html/template-scripts.js';
import { tryScript } from '../rewrite/scan/try-script.js';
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

const FRONT_MATTER = /^---[ \t]*\n(?:.*\n)*?---[ \t]*(?=\n|$)/;

/** One that asks whether there is a `module` is for browsers too. */
const isForNode = ({ path, text }: SourceFile): boolean =>
  /\.([cm]|config\.)js$/i.test(path) ||
  (/\brequire\(|\bmodule\.exports\b/.test(text) && !/\btypeof module\b/.test(text));

/** Those of the include and the snippet are left out. */
export function scriptsOf(file: SourceFile): SourceScript[] {
  const { path, text } = file;
  if (!isMarkup(path))
    return isScript(path) && !isForNode(file) ? [{ file, tag: undefined, line: 1, code: text, codeLine: 1 }] : [];
  const hasSnippet = /<script data-sitehooks/.test(text);
  const isOurs = (tag: string): boolean =>
    tag.includes('data-sitehooks') || (hasSnippet && tag.includes('data-cfasync'));
  return scriptsInTemplate(text).flatMap((script) => (isOurs(script.tag) ? [] : { ...script, file }));
}

/** A handler may `return`, so each is put in a function. */
export const handlersOf = (file: SourceFile): SourceScript[] =>
  (isMarkup(file.path) ? handlersInTemplate(file.text) : []).map((handler) => ({
    ...handler,
    file,
    code: `(() => {${handler.code.replace(/&(quot|apos|#39|#34);/g, "'").replaceAll('&amp;', '&')}\n})`,
  }));

/** Its code as it is written, and then as Jekyll or a server might fill it in. One of them most likely parses. */
export const formsOf = ({ code }: SourceScript): string[] => [
  code,
  withoutServerTags(code.replace(FRONT_MATTER, (matter) => matter.replace(/[^\n]/g, ''))),
];

export function scanOf(script: SourceScript): Scan | undefined {
  const isModule = /\btype\s*=\s*["']?module/i.test(script.tag ?? '') || undefined;
  return formsOf(script).reduce<Scan | undefined>((scan, code) => scan ?? tryScript(code, isModule), undefined);
}
