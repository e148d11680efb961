import { statSync } from 'node:fs';
import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser';
import { onFile, UserError } from './errors.js';
import { readText } from './text-file.js';

const MAX_MEGABYTES = 20;

/** It may have comments, and an empty one gives `undefined`. `remedy` ends the message about one that is not JSON. */
export function readJsonFile(path: string, remedy: string): unknown {
  if (onFile('read', path, () => statSync(path)).size > MAX_MEGABYTES * 2 ** 20)
    throw new UserError(`${path} has more than ${MAX_MEGABYTES} MB. ${remedy}`);
  const text = readText(path);
  const errors: ParseError[] = [];
  const value = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (!errors[0]) return value;
  const line = text.slice(0, errors[0].offset).split(/\r\n?|\n/).length;
  const fault = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, ' $&');
  throw new UserError(`${path}:${line} is not valid JSON (${fault.toLowerCase()}). ${remedy}`);
}
