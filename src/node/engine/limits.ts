// How much we read. Past these limits a file is named and left as it is, since running out of memory cannot be caught.
import { getHeapStatistics } from 'node:v8';
import { MAX_SCRIPT_BYTES } from '../rewrite/scan/parse.js';
import type { SiteFile } from './seam.js';

const MB = 1024 * 1024;
export const MAX_PAGE_BYTES = 32 * MB;

/** Bytes of heap for each byte of dense code: while its tree is in memory, and for what is kept of all its functions. */
const WHILE_PARSED = 120;
const WHILE_KEPT = 25;

const HEAP = getHeapStatistics().heap_size_limit;

const MORE_MEMORY = 'To have it read, give Node more, as with NODE_OPTIONS=--max-old-space-size=8192.';

export const overLimit = ({ label }: SiteFile, limit: number): string =>
  `${label} is over ${limit / MB} MB, so it is left as it is.`;

export const fitsInMemory = (codeBytes: number): boolean => codeBytes * WHILE_PARSED <= HEAP;

const tooLargeForMemory = (what: string): string =>
  `${what} is too large for the ${Math.round(HEAP / MB)} MB of memory that Node has, so it is left as it is. ${MORE_MEMORY}`;

/** Gives a warning for each script that is not to be read. It goes by sizes alone, so every run has the same result. */
export function oversized(scripts: SiteFile[], keepsEveryFunction: boolean): Map<SiteFile, string> {
  const warnings = new Map<SiteFile, string>();
  let kept = 0;
  for (const file of scripts.toSorted((a, b) => a.facts().size - b.facts().size)) {
    const { size } = file.facts();
    if (size > MAX_SCRIPT_BYTES) warnings.set(file, overLimit(file, MAX_SCRIPT_BYTES));
    else if (kept + size * WHILE_PARSED > HEAP) warnings.set(file, tooLargeForMemory(file.label));
    else if (keepsEveryFunction) kept += size * WHILE_KEPT;
  }
  return warnings;
}
