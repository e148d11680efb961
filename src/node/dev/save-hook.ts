// Adds a hook to the end of a hook file. Nothing that the file holds is ever rewritten.
import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { HookRequest } from '../../shared/dev-protocol.js';
import { hookText } from '../../shared/hook-text.js';
import { decodeScript } from '../engine/encoding.js';
import { onFile, UserError } from '../engine/errors.js';
import { phaseOfHookFile } from '../engine/files.js';
import { pathFrom } from '../engine/paths.js';
import { parseScript } from '../rewrite/scan/parse.js';

function fileFor(type: HookRequest['type'], folder: string): string {
  const present = new Map((existsSync(folder) ? readdirSync(folder) : []).map((name) => [phaseOfHookFile(name), name]));
  // pre-hooks.js is in time for every call, and Jekyll has no init-hooks.js.
  const phase = type === 'post' || (type === 'init' && present.has('init')) ? type : 'pre';
  return join(folder, present.get(phase) ?? `${phase}-hooks.js`);
}

/** With no comment line, and with its keys spelled in one way. 0.2.0 put each in quotes, and all on one line. */
const plainly = (code: string): string =>
  code
    .replace(/^\s*\/\/.*/gm, '')
    .replace(/\['([\w$]+)'\]|'([\w$]+)'(?=:)/g, '$1$2')
    .replace(/,?\s+(?=\})|\s+/g, ' ');

/** Gives the file's path, as a message would name it. */
export function saveHook(request: HookRequest, folder: string): string {
  const path = fileFor(request.type, folder);
  const label = pathFrom('.', path);
  const before = existsSync(path) ? onFile('read', label, () => readFileSync(path)) : Buffer.alloc(0);
  const { text, encode } = decodeScript(before);
  const lineEnd = text.includes('\r\n') ? '\r\n' : '\n';
  const code = hookText(request).replaceAll('\n', lineEnd);
  if (plainly(text).includes(plainly(code).trim()))
    throw new UserError(`${label} has this very hook already. A second one would send everything twice.`);
  try {
    parseScript(text, {});
  } catch (error) {
    throw new UserError(`${label} ${(error as Error).message}. Mend it, then save again.`);
  }
  const gap = text ? lineEnd.repeat(text.endsWith('\n') ? 1 : 2) : '';
  onFile('write', label, () => {
    mkdirSync(folder, { recursive: true });
    appendFileSync(path, encode(text + gap + code).subarray(before.length));
  });
  return label;
}
