// How much we read. Past these limits a file is named and left as it is, since running out of memory cannot be caught.
import { getHeapStatistics } from 'node:v8';
import type { SiteFile } from './seam.js';

const MB = 1024 * 1024;
export const MAX_PAGE_BYTES = 32 * MB;

/** Bytes of heap, as measured on the densest code: for each byte while its tree is in memory, and for each function that is kept. */
const PER_BYTE_PARSED = 120;
const PER_FUNCTION_KEPT = 1500;

const HEAP = getHeapStatistics().heap_size_limit;

/** It completes a sentence about a script. */
export const TOO_LARGE_FOR_MEMORY = `is too large for the ${Math.round(HEAP / MB)} MB of memory that Node has (NODE_OPTIONS=--max-old-space-size=8192 gives it more)`;

export const overLimit = ({ label }: SiteFile, limit: number): string =>
  `${label} is over ${limit / MB} MB, so it is left as it is.`;

export const fitsInMemory = (codeBytes: number): boolean => codeBytes * PER_BYTE_PARSED <= HEAP;

/** It goes by counts, and not by what the heap holds now, so that every run has the same result. */
export class MemoryBudget {
  private kept = 0;

  hasRoomToParse(codeBytes: number): boolean {
    return this.kept + codeBytes * PER_BYTE_PARSED <= HEAP;
  }

  /** To expose all of a script's functions takes as much again as to keep them. */
  hasRoomToKeep(functions: number): boolean {
    return this.kept + 2 * functions * PER_FUNCTION_KEPT <= HEAP;
  }

  keep(functions: number): void {
    this.kept += functions * PER_FUNCTION_KEPT;
  }
}
