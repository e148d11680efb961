// What the two adapters' public functions have in common.

import { OPTION_KEYS } from '../../core/keys.js';
import { insist, reportUnknownKeys } from '../../core/report.js';
import type { Core } from '../../core/seam.js';
import type { Handle } from '../../core/types.js';
import { type Dictionary, isFunction, isObject } from '../../core/values.js';
import { noHandle } from '../kit/hooks.js';

/** Gives the options that are for the core. An adapter's hooks await by default, and take `ownKeys` too. */
export function hookOptionsFrom(method: string, given: unknown, ...ownKeys: string[]): Dictionary {
  const options: Dictionary = { await: true };
  if (given === undefined || !insist(isObject(given), `The last argument of ${method}`, 'an object', given))
    return options;
  reportUnknownKeys(method, given as object, [...ownKeys, ...OPTION_KEYS]);
  for (const [key, value] of Object.entries(given as object)) {
    if (OPTION_KEYS.some((known) => known === key)) options[key] = value;
  }
  return options;
}

/** Makes `track(target, name, options)`, which hands `send` the name and the fields. */
export function tracker(core: Core, method: string, send: (name: string, fields: unknown) => unknown) {
  return (target: unknown, name: string, options?: { fields?: unknown }): Handle => {
    if (!insist(typeof name === 'string', method, 'a name to send', name)) return noHandle();
    const fields = options?.fields;
    if (isObject(options) && 'fields' in options)
      insist(isObject(fields), `"fields" for "${name}"`, 'an object or a function', fields);
    return core.add('action', new Error(), [
      target,
      function (this: unknown, _functionName: string, result: unknown, args: unknown[]) {
        return send(name, isFunction(fields) ? fields.call(this, result, args) : fields);
      },
      hookOptionsFrom(method, options, 'fields'),
    ]);
  };
}
