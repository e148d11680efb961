// What the two adapters' public functions have in common.
import { adder } from '../kit/hooks.js';
import { insist, isFunction, page } from '../kit/page.js';
import type { AnyFunction, Host, Untyped } from '../kit/types.js';

/** Fields and attributes may be given as they are, or as a function that gives them. */
export const fieldsFrom = (given: unknown, ...args: unknown[]): unknown => (isFunction(given) ? given(...args) : given);

/** Makes `track(target, name, options)`, which hands `send` the name and the fields. */
export const tracker = (hooks: Host, send: (name: string, fields: Untyped) => unknown): AnyFunction =>
  adder(hooks.core, (target, name, options) =>
    insist(typeof name === 'string', 'a name', name)
      ? hooks.addAction(
          target,
          (_: string, result: unknown, args: unknown[]) => send(name, fieldsFrom(options?.fields, result, args)),
          { await: true, ...options },
        )
      : { remove() {} },
  );

/** A site's own function of that name stays. An element with that id is no such thing. */
export const offerGlobal = (name: string, fn: AnyFunction): void => {
  if (page.document && (!page[name] || page[name].nodeType)) page[name] = fn;
};
