// Answers for our scripts and the hook files, wherever a page asks for them.
import { posix } from 'node:path';
import { isOwnScript, readAsset } from '../engine/assets.js';
import { phaseOfHookFile } from '../engine/files.js';
import type { Edition } from '../engine/seam.js';
import { AUTO } from '../engine/settings.js';
import { JAVASCRIPT } from './http.js';

export interface OwnFile {
  readonly bytes: Buffer | string;
  readonly type: string;
}

/** It goes by the name alone, so that no other request need wait for a plan. */
export const mayBeOwnFile = (path: string): boolean =>
  /(^|\/)sitehooks\/[\w-]+\.js$/.test(path) || !!phaseOfHookFile(posix.basename(path));

/**
 * The include and the snippet name copies in the site. Ours there may be of an older release, which today's inspector
 * cannot work beside, and a generator's copy of a hook file may be behind the one that was just saved.
 */
export function ownFileAt(path: string, edition: Edition): OwnFile | undefined {
  const name = posix.basename(path);
  const isAsset = isOwnScript(path) && name !== `${AUTO}.js`;
  const own = edition.ownFiles.get(path) ?? (isAsset ? readAsset(`dist/${name}`) : undefined);
  if (own) return { bytes: own, type: JAVASCRIPT };
  const phase = phaseOfHookFile(name);
  const file = phase && edition.site.hookFiles[phase];
  return (
    file && { bytes: edition.render(file) ?? file.read(), type: `text/javascript; charset=${edition.encodingOf(file)}` }
  );
}
