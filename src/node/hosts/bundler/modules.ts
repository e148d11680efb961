// Reads one of a project's own files.
import { readFileSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { globSync } from 'tinyglobby';
import { decodeScript } from '../../engine/encoding.js';
import type { Script } from '../../rewrite/match/catalogue.js';
import { Unreadable } from '../../rewrite/scan/parse.js';
import { type Block, COMPONENT_FILE, SCRIPT_FILE, scanBlock, splitFile } from '../../rewrite/scan/sources.js';
import { looksLikeLibrary } from '../../rewrite/vendor.js';

export interface Module {
  readonly text: string;
  /** A component or a page may have several. */
  readonly parts: { readonly block: Block; readonly script: Script }[];
  /** As they are written. */
  readonly imports: string[];
  readonly warnings: string[];
}

/** Astro's server code is not in the bundle, but the components that it imports may be. */
const IMPORTED_COMPONENT = /['"]([^'"\n]+(?:\.(?:astro|vue|svelte|[jt]sx)|\/[A-Z]\w*))['"]/g;
/** Vite's way to import many files. */
const GLOB_IMPORT = /import\.meta\.glob(?:<[^(]*>)?\(\s*\[?\s*['"`](\.[^'"`]+)/g;

export const isSourceFile = (path: string): boolean =>
  SCRIPT_FILE.test(path) || COMPONENT_FILE.test(path) || /\.html$/i.test(path);

/** Gives nothing for a file that is not there. */
export function stampOf(path: string): string | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats?.isFile() ? `${stats.ctimeMs} ${stats.size}` : undefined;
}

export const textOf = (path: string): string => decodeScript(readFileSync(path)).text;

export function readModule(path: string, label: string, text: string): Module {
  const { blocks, linked, frontMatter } = splitFile(path, text);
  const warnings: string[] = [];
  const parts = blocks.flatMap((block) => {
    try {
      const isVendor = SCRIPT_FILE.test(path) && looksLikeLibrary(text);
      return { block, script: { files: [label], scan: scanBlock(block), isVendor } };
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      warnings.push(`${label} ${error.message}. It is left as it is, so its functions cannot be hooked.`);
      return [];
    }
  });
  const captured = (source: string, pattern: RegExp): string[] =>
    Array.from(source.matchAll(pattern), ([, each]) => each as string);
  const imports = [
    ...parts.flatMap(({ script }) => script.scan.imports),
    // A tag's URL is a path, though it has no dot ahead of it.
    ...linked.map((url) => (/^([./]|\w+:)/.test(url) ? url : `./${url}`)),
    ...captured(frontMatter, IMPORTED_COMPONENT),
    ...captured(text, GLOB_IMPORT).flatMap((glob) => globSync(glob, { cwd: dirname(path), absolute: true })),
  ];
  return { text, parts, imports, warnings };
}
