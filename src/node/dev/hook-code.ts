// Writes the hook that the inspector asks for. Whatever came from the page goes in as a string literal or a number.

import { UserError } from '../engine/errors.js';
import { stringLiteral } from '../rewrite/escape.js';

const KINDS = ['hook', 'GTM', 'New Relic'] as const;
const TYPES = ['init', 'pre', 'post', 'any'] as const;

/** One value of a call to send, such as `{ field: 'title', path: ['args', 0, 'title'] }`. */
interface Value {
  readonly field: string;
  readonly path: ['result' | 'args', ...(string | number)[]];
}

export interface HookRequest {
  readonly name: string;
  readonly kind: (typeof KINDS)[number];
  readonly type: (typeof TYPES)[number];
  readonly event: string;
  readonly values: Value[];
}

const isText = (value: unknown): boolean => typeof value === 'string' && value !== '';

function isValue(given: Partial<Value> | null): boolean {
  const [root, ...keys] = Array.isArray(given?.path) ? given.path : [];
  const isKey = (key: unknown): boolean => typeof key === 'string' || Number.isSafeInteger(key);
  return isText(given?.field) && (root === 'result' || root === 'args') && keys.every(isKey);
}

export function parseHookRequest(json: string): HookRequest {
  let given: HookRequest | undefined;
  try {
    given = JSON.parse(json);
  } catch {
    // Reported below, with any other fault.
  }
  const isNamed = given && isText(given.name) && (given.kind === 'hook' || isText(given.event));
  if (given && isNamed && KINDS.includes(given.kind) && TYPES.includes(given.type) && Array.isArray(given.values)) {
    if (given.values.every(isValue)) return given;
  }
  throw new UserError('That is not a hook that the inspector would ask for. Reload the page, and try again.');
}

/** In single quotes, as the manual's examples are. */
const quoted = (text: string): string =>
  `'${stringLiteral(text)
    .slice(1, -1)
    .replace(/\\.|'/g, (match) => (match === "'" ? "\\'" : match === '\\"' ? '"' : match))}'`;

/** Each step is optional, since a later call may have other values. */
const expressionFor = ([root, ...keys]: Value['path']): string =>
  root +
  keys
    .map((key, step) => `${root === 'args' && !step ? '' : '?.'}[${typeof key === 'string' ? quoted(key) : key}]`)
    .join('');

export function codeFor({ name, kind, type, event, values }: HookRequest): string {
  if (kind === 'hook') {
    const shown = values.length ? values.map(({ path }) => expressionFor(path)).join(', ') : 'result, args';
    return `hooks.addAction(${quoted(name)}, (functionName, result, args) => {\n  console.log(functionName, ${shown});\n}, 0, '${type}');\n`;
  }
  const fields = values.map(({ field, path }) => `${quoted(field)}: ${expressionFor(path)}`).join(', ');
  const options = [`  type: '${type}',\n`, fields && `  fields: (result, args) => ({ ${fields} }),\n`].join('');
  return `hooks.${kind === 'GTM' ? 'gtm' : 'newrelic'}.track(${quoted(name)}, ${quoted(event)}, {\n${options}});\n`;
}
