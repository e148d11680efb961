// Answers for our scripts and the hook files, wherever a page asks for them.
import { basename } from 'node:path';
import { isOwnScript, readAsset } from '../engine/assets.js';
import { decodeScript } from '../engine/encoding.js';
import type { PayloadSources } from '../engine/payload.js';
import { phaseOfHookFile } from '../hosts/folder/site.js';
import { JAVASCRIPT } from './http.js';

export interface OwnFile {
  readonly bytes: Buffer | string;
  readonly type: string;
}

/**
 * The include and the snippet name copies in the site. Ours there may be of an older release, which today's inspector
 * cannot work beside, and a generator's copy of a hook file may be behind the one that was just saved.
 */
export function ownFileAt(
  path: string,
  ownFiles: Map<string, Buffer>,
  hookFiles: PayloadSources['hookFiles'],
): OwnFile | undefined {
  const own = ownFiles.get(path) ?? (isOwnScript(path) ? readAsset(`dist/${basename(path)}`) : undefined);
  if (own) return { bytes: own, type: JAVASCRIPT };
  const phase = phaseOfHookFile(basename(path));
  const bytes = phase && hookFiles[phase]?.bytes;
  return bytes && { bytes, type: `text/javascript; charset=${decodeScript(bytes).encoding}` };
}
