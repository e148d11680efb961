// Remembers what was made of each file until the file changes, so that `dev` reads again only what it must.
import { statSync } from 'node:fs';
import type { SiteFile } from '../hosts/folder/site.js';
import { onFile } from './errors.js';

export interface FileFacts {
  readonly size: number;
  /** It differs once the file has been written again. */
  readonly stamp: string;
}

export function factsOf({ source, label }: SiteFile): FileFacts {
  const { size, ino, ctimeMs } = onFile('read', label, () => statSync(source));
  return { size, stamp: `${ino} ${ctimeMs} ${size}` };
}

export class FileCache<Value> {
  private readonly entries = new Map<string, { stamp: string; value: Value }>();

  get(path: string, stamp: string, make: () => Value): Value {
    const entry = this.entries.get(path);
    if (entry?.stamp === stamp) return entry.value;
    const value = make();
    this.entries.set(path, { stamp, value });
    return value;
  }
}
