// Writes many files into a folder: all of them, or none.
import { onFile } from '../../engine/errors.js';
import { realPathOf } from '../../engine/paths.js';
import { checkerFor } from './checks.js';
import { unlessInterrupted } from './interruptions.js';
import { Journal } from './journal.js';
import { Spool, type Spooled } from './spool.js';

/** New content, or the path of a file to copy. */
export type Write = { readonly path: string } & ({ readonly content: Buffer | string } | { readonly source: string });

export interface WriteOptions {
  /** A file that is there keeps all but its bytes: its owner, its links and its attributes. Otherwise it is replaced. */
  readonly inPlace?: boolean;
}

/**
 * Takes every write and checks it before the first is made, so `writes` may read the folder as it was.
 * If one fails, or the process is told to stop, those before it are undone.
 */
export function writeAllOrNothing(folder: string, writes: Iterable<Write>, options: WriteOptions = {}): Promise<void> {
  return unlessInterrupted(async (pause) => {
    const root = realPathOf(folder);
    const destinationOf = checkerFor(root, folder);
    const spool = new Spool();
    const journal = new Journal(root, spool);
    try {
      const staged: [destination: string, from: Spooled | string][] = [];
      for (const write of writes) {
        staged.push([destinationOf(write.path), 'source' in write ? write.source : spool.add(write.content)]);
        await pause();
      }
      onFile('write', folder, () => journal.makeFolder(root));
      for (const [destination, from] of staged) {
        onFile('write', destination, () => journal.put(destination, from, !!options.inPlace));
        await pause();
      }
      await pause(true);
      journal.keep();
    } catch (error) {
      journal.undo();
      throw error;
    } finally {
      spool.remove();
    }
  });
}
