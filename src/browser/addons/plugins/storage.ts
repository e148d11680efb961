import { isObject } from '../../core/values.js';
import { reportOnce } from '../kit/say-once.js';
import type { Options, Version } from './types.js';

/** Raise this only together with a migration: what a release has stored must open in every later one. */
const FORMAT = 1;

export interface Stored {
  version: Version;
  options: Options;
}

export interface Store {
  /** `null` if nothing is stored, and `undefined` if what is there cannot be read. */
  read(): Stored | null | undefined;
  /** `null` deletes. Says whether it succeeded. */
  write(stored: Stored | null): boolean;
}

const compareByNumbers = (one: string, other: string): number => one.localeCompare(other, 'en', { numeric: true });

/** `'1.9.0'` is older than `'1.10.0'`, and `'2.0.0-beta'` than `'2.0.0'`. */
export function isOlder(stored: Version, current: Version): boolean {
  if (typeof stored === 'number' && typeof current === 'number') return stored < current;
  const [storedRelease = '', storedTrial] = String(stored).split('-');
  const [currentRelease = '', currentTrial] = String(current).split('-');
  if (storedRelease !== currentRelease) return compareByNumbers(storedRelease, currentRelease) < 0;
  return !!storedTrial && (!currentTrial || compareByNumbers(storedTrial, currentTrial) < 0);
}

export function storeFor(name: string): Store {
  const key = `sitehooks:plugin:${name}`;
  let isFromLaterRelease = false;

  function guarded<Result>(operation: () => Result): Result | undefined {
    try {
      return operation();
    } catch (error) {
      reportOnce(
        `Plugin "${name}" failed in localStorage, so its options last for this page only. Check ${key}:`,
        error,
      );
    }
  }

  function read(): Stored | null {
    const text = localStorage.getItem(key);
    if (text === null) return null;
    const { format, version, options } = JSON.parse(text);
    isFromLaterRelease = format > FORMAT;
    const isWhole = format === FORMAT && version !== undefined && isObject(options) && !Array.isArray(options);
    if (!isWhole) throw new Error(text);
    return { version, options };
  }

  function write(stored: Stored | null): boolean {
    if (stored && isFromLaterRelease) return false;
    if (stored) localStorage.setItem(key, JSON.stringify({ format: FORMAT, ...stored }));
    else localStorage.removeItem(key);
    return true;
  }

  return { read: () => guarded(read), write: (stored) => guarded(() => write(stored)) ?? false };
}
