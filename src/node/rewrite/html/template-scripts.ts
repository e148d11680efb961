// Finds the scripts in a template. It is no HTML until its server has filled it in, so a parser of HTML would misread it.
import { withoutComments } from './comments.js';

/** A template's own tags may hold a `>`. */
const SCRIPT_TAG = /(<script\b(?:\{[{%].*?[%}]\}|<\?.*?\?>|<%.*?%>|[^>])*>)(.*?)(?:<\/script|$)/gis;
const HANDLERS = [
  /(\bon[a-z]+\s*=\s*"|\bhref\s*=\s*"javascript:)((?:\{[{%].*?[%}]\}|<\?.*?\?>|<%.*?%>|[^"])*)/gi,
  /(\bon[a-z]+\s*=\s*'|\bhref\s*=\s*'javascript:)((?:\{[{%].*?[%}]\}|<\?.*?\?>|<%.*?%>|[^'])*)/gi,
  /(\son[a-z]+=)([\w$][^\s>]*)/gi,
];
const SERVER_TAG = /<\?.*?\?>|<%.*?%>|\{%.*?%\}|\{#.*?#\}|\{\{\{.*?\}\}\}|\{\{.*?\}\}|\{!!.*?!!\}/gs;
const PRINTING = /^(<[?%][=-]|<\?(php)?\s+(echo|print|\w*_e\(|printf)|\{\{(?![#/!]|\s*else)|\{!!)/;

export interface TemplateScript {
  /** Its start tag. */
  readonly tag: string;
  /** Where that tag starts. */
  readonly line: number;
  readonly code: string;
  /** Where its code starts. */
  readonly codeLine: number;
}

const breaksIn = (text: string): number => text.split(/\r\n?|\n/).length - 1;

/** `pattern` has two groups: what comes ahead of the code, and the code. */
function codeIn(given: string, pattern: RegExp): TemplateScript[] {
  const text = withoutComments(given);
  let [line, counted] = [1, 0];
  return Array.from(text.matchAll(pattern), ({ 1: tag = '', 2: code = '', index }) => {
    line += breaksIn(text.slice(counted, index));
    counted = index;
    return { tag, line, code, codeLine: line + breaksIn(tag) };
  });
}

export const scriptsInTemplate = (text: string): TemplateScript[] => codeIn(text, SCRIPT_TAG);

/** The code in attributes, as in `onclick`. Each has its attribute's start for a tag. */
export function handlersInTemplate(text: string): TemplateScript[] {
  const markup = text.replace(SCRIPT_TAG, (script) => script.replace(/[^\r\n]/g, ''));
  return HANDLERS.flatMap((pattern) => codeIn(markup, pattern));
}

/** Most likely a script that parses: each tag that prints gives way to a name, and the rest to nothing. Lines stay. */
export const withoutServerTags = (code: string): string =>
  code.replace(SERVER_TAG, (tag, start: number) => {
    // Any function may print, as WordPress's `the_ID()` does. It has done so if the script lacks a value without it.
    const [before, after] = [code.slice(0, start).trimEnd(), code.slice(start + tag.length).trimStart()];
    const isValue = /[=:(,]/.test(before.slice(-1)) && /[;,)}]/.test(after.slice(0, 1));
    const breaks = '\n'.repeat(breaksIn(tag));
    return (isValue || PRINTING.test(tag) ? '_' : '') + (breaks && `/*${breaks}*/`);
  });
