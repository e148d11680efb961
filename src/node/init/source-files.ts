// The files that a site is made from, as opposed to those that it publishes.
import { readFileSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { globSync } from 'tinyglobby';
import { EDITOR_FOLDER } from '../engine/editor-files.js';
import { decodeScript } from '../engine/encoding.js';
import { isPage, isTemplate } from '../engine/files.js';
import { toPosix } from '../engine/paths.js';
import { COMPONENT_FILE, SCRIPT_FILE } from '../rewrite/scan/sources.js';

const MAX_BYTES = 2 * 1024 * 1024;
const MAX_DEPTH = 10;
const CACHES = ['.jekyll-cache', '.next', '.nuxt', '.output', '.svelte-kit', '.docusaurus', '.angular', '.astro'];
const NOT_SOURCE = ['node_modules', '.git', '_site', 'vendor', 'built', 'dist', 'sitehooks', EDITOR_FOLDER, ...CACHES];
/** Where a host or a server is told which headers to send. */
const SERVER_CONFIG =
  /(^|\/)(_headers|\.htaccess|Caddyfile|web\.config|(vercel|firebase)\.json)$|\.(toml|conf|ya?ml)$/i;

export interface SourceFile {
  /** From the folder that was read. */
  readonly path: string;
  /** From the working directory. */
  readonly label: string;
  readonly text: string;
}

export const isMarkdown = (path: string): boolean => /\.(mdx?|markdown)$/i.test(path);

export const isMarkup = (path: string): boolean =>
  isPage(path) || isTemplate(path) || isMarkdown(path) || COMPONENT_FILE.test(path);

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

/** `output` is one more folder to leave out. */
export function readSourceFiles(root: string, output = '_site'): SourceFile[] {
  const ignore = [...NOT_SOURCE.map((name) => `**/${name}/**`), `${output.replace(/^\.\/|\/$/g, '')}/**`];
  return globSync('**', { cwd: root, dot: true, ignore, deep: MAX_DEPTH, followSymbolicLinks: false })
    .filter((path) => isMarkup(path) || SCRIPT_FILE.test(path) || SERVER_CONFIG.test(path))
    .sort()
    .flatMap((path) => {
      const source = join(root, path);
      try {
        if (statSync(source).size > MAX_BYTES) return [];
        const text = decodeScript(readFileSync(source)).text.replace(/\r\n?/g, '\n');
        return { path, label: toPosix(relative('.', source)), text: isMarkdown(path) ? withoutShownCode(text) : text };
      } catch {
        return []; // It is only looked through for advice.
      }
    });
}
