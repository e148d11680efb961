import { reportOnce } from '../kit/page.js';
import type { Options } from './types.js';

/** Raise this only together with a migration: what a release has stored must open in every later one. */
const FORMAT = 1;

export interface Stored {
  version: number;
  options: Options;
}

export interface Store {
  /** `null` if nothing is stored, and `undefined` if what is there cannot be read. */
  read(): Stored | null | undefined;
  /** `null` deletes. Says whether it succeeded. */
  write(stored: Stored | null): boolean;
}

export const storeFor = (name: string): Store => {
  const key = `sitehooks:plugin:${name}`;
  let isFromLaterRelease: boolean;

  const guarded = <Result>(operation: () => Result): Result | undefined => {
    try {
      return operation();
    } catch (error) {
      reportOnce(`Plugin "${name}" failed in localStorage:`, error);
    }
  };

  return {
    read: () =>
      guarded(() => {
        const text = localStorage.getItem(key);
        if (text === null) return text;
        const { format, version, options } = JSON.parse(text);
        isFromLaterRelease = format > FORMAT;
        if (format !== FORMAT || !version?.toFixed || options?.constructor !== Object) throw new Error(text);
        return { version, options };
      }),
    write: (stored) =>
      !!guarded(() => {
        if (!stored) localStorage.removeItem(key);
        else if (isFromLaterRelease) return false;
        else localStorage.setItem(key, JSON.stringify({ format: FORMAT, ...stored }));
        return true;
      }),
  };
};
