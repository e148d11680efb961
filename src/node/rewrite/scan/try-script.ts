import { scanScript } from './index.js';
import { Unreadable } from './parse.js';
import type { Scan } from './types.js';

/** For code that is only looked through for advice. It gives nothing for a script that cannot be read. */
export function tryScript(code: string, isModule?: boolean): Scan | undefined {
  try {
    return scanScript(code, { isModule });
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
  }
}
