// Makes changes to a folder, and remembers how to undo each.
import {
  chmodSync,
  chownSync,
  closeSync,
  copyFileSync,
  ftruncateSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  type Stats,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { onFile } from '../../engine/errors.js';
import type { Spool, Spooled } from './spool.js';

/** For a folder in the target, which holds the files that are being replaced. */
export const STAGING_PREFIX = '.sitehooks-staging-';

const OWNER_MAY_WRITE = 0o200;

/** A file that its owner has made read-only is still the owner's to build. */
function openToWrite(path: string, { mode, uid }: Stats): number {
  if (mode & OWNER_MAY_WRITE || (process.getuid && uid !== process.getuid())) return openSync(path, 'r+');
  chmodSync(path, mode | OWNER_MAY_WRITE);
  try {
    return openSync(path, 'r+');
  } finally {
    chmodSync(path, mode);
  }
}

function fill(file: number, bytes: Buffer): void {
  try {
    writeFileSync(file, bytes);
    ftruncateSync(file, bytes.length);
  } finally {
    closeSync(file);
  }
}

export class Journal {
  private readonly undoSteps: (() => void)[] = [];
  private readonly folders = new Set<string>();
  private readonly overwritten = new Set<number>();
  private staging: string | undefined;

  constructor(
    private readonly root: string,
    private readonly spool: Spool,
  ) {}

  makeFolder(path: string): void {
    const first = !this.folders.has(path) && mkdirSync(path, { recursive: true });
    this.folders.add(path);
    if (first) this.undoSteps.push(() => rmSync(first, { recursive: true, force: true }));
  }

  /** `from` is new content, or the path of a file to copy. */
  put(destination: string, from: Spooled | string, inPlace: boolean): void {
    this.makeFolder(dirname(destination));
    const present = lstatSync(destination, { throwIfNoEntry: false });
    if (inPlace && typeof from !== 'string' && present?.isFile() && !this.isShared(destination, present))
      this.overwrite(destination, this.spool.read(from), present);
    else this.replace(destination, from, present);
  }

  /** It also clears away what a build that was killed has left. From here on, nothing can be undone. */
  keep(): void {
    this.undoSteps.length = 0;
    for (const name of readdirSync(this.root).filter((each) => each.startsWith(STAGING_PREFIX)))
      asFarAsAllowed(() => rmSync(join(this.root, name), { recursive: true, force: true }));
  }

  /** It stops at a step that fails, since a later one would remove the files that are still set aside. */
  undo(): void {
    for (const step of this.undoSteps.splice(0).reverse()) step();
  }

  /** A package manager links its store's files into every project, and two pages need two contents. */
  private isShared(path: string, { nlink, ino }: Stats): boolean {
    return nlink > 1 && (this.overwritten.has(ino) || relative(this.root, path).split(sep).includes('node_modules'));
  }

  private overwrite(path: string, bytes: Buffer, present: Stats): void {
    const before = this.spool.add(readFileSync(path));
    const file = openToWrite(path, present);
    this.overwritten.add(present.ino);
    this.undoSteps.push(() => {
      fill(openToWrite(path, present), this.spool.read(before));
      asFarAsAllowed(() => utimesSync(path, present.atimeMs / 1000, present.mtimeMs / 1000));
    });
    fill(file, bytes);
  }

  private replace(path: string, from: Spooled | string, present: Stats | undefined): void {
    if (present) this.setAside(path);
    this.undoSteps.push(() => rmSync(path, { force: true }));
    if (typeof from === 'string') onFile('read', from, () => copyFileSync(from, path));
    else writeFileSync(path, this.spool.read(from));
    if (!present?.isFile()) return;
    asFarAsAllowed(() => chownSync(path, present.uid, present.gid));
    if (typeof from !== 'string') chmodSync(path, present.mode);
  }

  private setAside(path: string): void {
    if (!this.staging) {
      const staging = mkdtempSync(join(this.root, STAGING_PREFIX));
      this.undoSteps.push(() => rmSync(staging, { recursive: true, force: true }));
      this.staging = staging;
    }
    const aside = join(this.staging, String(this.undoSteps.length));
    renameSync(path, aside);
    this.undoSteps.push(() => renameSync(aside, path));
  }
}

/** For what only a file's owner may do, or only root. */
function asFarAsAllowed(change: () => void): void {
  try {
    change();
  } catch (error) {
    if (!['EPERM', 'EACCES'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
  }
}
