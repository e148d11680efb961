import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { onFile, UserError } from './errors.js';

export const toPosix = (path: string): string => path.replaceAll(sep, '/');

/** With forward slashes, as messages and config files have it. It is empty for the folder itself. */
export const pathFrom = (folder: string, path: string): string => toPosix(relative(folder, path));

/** True for the folder itself too. */
export function isWithin(folder: string, path: string): boolean {
  const steps = relative(folder, path);
  return steps.split(sep)[0] !== '..' && !isAbsolute(steps);
}

/** Resolves links in as much of the path as exists. */
export function realPathOf(given: string): string {
  const path = resolve(given);
  return existsSync(path) ? realpathSync(path) : join(realPathOf(dirname(path)), basename(path));
}

export function requireFolder(path: string, role: string): string {
  if (!existsSync(path)) throw new UserError(`The ${role} folder ${path} does not exist. Check the path.`);
  if (!statSync(path).isDirectory()) throw new UserError(`${path} is a file. Give the ${role} folder instead.`);
  return onFile('read', path, () => realpathSync(path));
}

/** `docs`, `/docs` and `/docs/` all become `/docs/`. `source` is what a message calls the place that gave it. */
export function normaliseBase(base: string, source: string): string {
  if (/^[a-z]+:|[?#]/i.test(base)) throw new UserError(`${source} takes a path such as /docs, not ${base}.`);
  return ['', ...base.split('/').filter(Boolean), ''].join('/');
}

/** A site may be given by its address, in place of a folder. */
export const isAddress = (site: string): boolean => /^https?:/i.test(site);
