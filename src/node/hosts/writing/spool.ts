// Holds content on disk until it is wanted, outside any site, so that none of it can be published.
import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onFile } from '../../engine/errors.js';

export interface Spooled {
  readonly position: number;
  readonly length: number;
}

export class Spool {
  private readonly folder = onFile('write', tmpdir(), () => mkdtempSync(join(tmpdir(), 'sitehooks-')));
  private readonly file = openSync(join(this.folder, 'spool'), 'w+');
  private size = 0;

  add(content: Buffer | string): Spooled {
    const spooled = { position: this.size, length: Buffer.byteLength(content) };
    onFile('write', this.folder, () => writeFileSync(this.file, content));
    this.size += spooled.length;
    return spooled;
  }

  read({ position, length }: Spooled): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    readSync(this.file, bytes, 0, length, position);
    return bytes;
  }

  remove(): void {
    closeSync(this.file);
    rmSync(this.folder, { recursive: true, force: true });
  }
}
