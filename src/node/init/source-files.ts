// The files that a site is made from, as opposed to those that it publishes.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { EDITOR_FOLDER } from '../engine/editor-files.js';
import { isPage, isTemplate } from '../engine/files.js';
import { pathFrom } from '../engine/paths.js';
import { readText } from '../engine/text-file.js';
import { isMarkdown, withoutShownCode } from '../rewrite/markdown.js';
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

export const isMarkup = (path: string): boolean =>
  isPage(path) || isTemplate(path) || isMarkdown(path) || COMPONENT_FILE.test(path);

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
        const text = readText(source).replace(/\r\n?/g, '\n');
        return { path, label: pathFrom('.', source), text: isMarkdown(path) ? withoutShownCode(text) : text };
      } catch {
        return []; // It is only looked through for advice.
      }
    });
}
