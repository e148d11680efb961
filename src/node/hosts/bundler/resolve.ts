// Finds the file that an import means.
import { realpathSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join } from 'node:path';
import { withoutQuery } from '../../rewrite/urls.js';

/** The bundler's own way, which knows its aliases. It may throw, or give nothing. */
export type Resolve = (specifier: string, importer: string) => Promise<string | undefined | false> | string | undefined;

/** As text or as an address, a file is no code of the page's. */
export const AS_ASSET = /[?&](raw|url|(shared)?worker)\b/;
export const AS_WORKER = /\?(.*&)?(shared)?worker\b.*/;

const ENDINGS = ['.ts', '.tsx', '.js', '.jsx', '.mjs', '.cjs', '.mts', '.vue', '.svelte'];

export function isFile(path: string): boolean {
  try {
    return !!statSync(path, { throwIfNoEntry: false })?.isFile();
  } catch {
    return false; // Part of the path is a file.
  }
}

export function fileNear(path: string): string | undefined {
  const spellings = [
    path,
    // TypeScript is imported by the name of what it will become.
    path.replace(/\.([cm]?)js(x?)$/, '.$1ts$2'),
    ...ENDINGS.flatMap((ending) => [path + ending, join(path, `index${ending}`)]),
  ];
  const found = spellings.find(isFile);
  return found && realpathSync(found);
}

export const resolveAsNode: Resolve = (specifier, importer) => createRequire(importer).resolve(specifier);

export async function resolveImport(
  specifier: string,
  importer: string,
  root: string,
  resolve: Resolve,
): Promise<string | undefined> {
  if (AS_ASSET.test(specifier) || /^(\w{2,}:|\/\/)/.test(specifier)) return;
  const path = withoutQuery(specifier);
  try {
    const found = await resolve(path, importer);
    if (found === false) return;
    if (found && isAbsolute(found)) return fileNear(withoutQuery(found));
  } catch {
    // The bundler will say so itself, if it matters.
  }
  if (path.startsWith('.')) return fileNear(join(dirname(importer), path));
  return isAbsolute(path) ? (fileNear(join(root, path)) ?? fileNear(path)) : undefined;
}
