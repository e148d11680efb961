import { readFileSync } from 'node:fs';
import { decodeScript } from './encoding.js';
import { onFile } from './errors.js';

/** In whichever encoding it was saved. An error calls the file by `label`. */
export const readText = (path: string, label = path): string =>
  decodeScript(onFile('read', label, () => readFileSync(path))).text;
