// Hook files that are no part of a site's folder, as with a bundler or a running server.
import { existsSync, readFileSync } from 'node:fs';
import { hookFilesIn } from '../hosts/folder/site.js';
import type { Script } from '../rewrite/match/catalogue.js';
import { scanScript } from '../rewrite/scan/index.js';
import { Unreadable } from '../rewrite/scan/parse.js';
import { decodeScript } from './encoding.js';
import { onFile } from './errors.js';
import type { PayloadSources } from './payload.js';

export interface HookFolder {
  readonly files: PayloadSources['hookFiles'];
  readonly scripts: Script[];
  /** Their paths on disk. */
  readonly sources: string[];
  readonly faults: string[];
}

export const unreadHookFile = (label: string): string => `${label} could not be read, so none of its hooks will run.`;

/** `root` is where their labels start. The folder need not exist yet. */
export function readHookFolder(folder: string, root = '.'): HookFolder {
  const read: HookFolder = { files: {}, scripts: [], sources: [], faults: [] };
  for (const [phase, { path, source, label }] of existsSync(folder) ? hookFilesIn(folder, root) : []) {
    const bytes = onFile('read', label, () => readFileSync(source));
    read.files[phase] = { path, bytes };
    read.sources.push(source);
    try {
      read.scripts.push({ files: [label], scan: scanScript(decodeScript(bytes).text) });
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      read.faults.push(`${unreadHookFile(label)} It ${error.message}.`);
    }
  }
  return read;
}
