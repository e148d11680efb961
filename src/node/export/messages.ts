// What is known of one message for a vendor, whether the source shows it or a journey has seen it.
import type { VendorName } from '../../shared/addons.js';
import { isForContainer } from '../../shared/ga4.js';
import { attributeNameOf } from '../../shared/new-relic.js';
import type { Branch } from './source/branches.js';
import { isNothing, type Option, read, type Structure, type Value } from './source/values.js';

/** As the adapter's own limit. */
const MAX_DEPTH = 10;
/** The adapter takes these out of a message. */
const NOT_FIELDS = ['event', 'eventCallback', 'event_callback', 'eventTimeout'];

/** `state` is a message for GTM that has no event. */
export type MessageKind = 'event' | 'state' | 'page action' | 'log' | 'error';

export interface Field {
  /** The keys that lead to it. */
  readonly path: readonly string[];
  /** `more` stands for members of that object which cannot be known. With no path, it is the message that has more. */
  readonly shape: 'plain' | 'list' | 'null' | 'unknown' | 'more';
}

export interface Message {
  readonly vendor: VendorName;
  readonly kind: MessageKind;
  /** Left out where it cannot be known. */
  readonly name: string | undefined;
  readonly fields: Field[];
  /** The function that sets it off. */
  readonly cause: string | undefined;
  /** The file and line of the call that sends it. */
  readonly place?: string;
  /** The journey that has seen it. */
  readonly journey?: string;
}

export const MORE_FIELDS: Field = { path: [], shape: 'more' };

/** `undefined` clears a field, and a function is no data. */
const isSent = ({ thing }: Option): boolean =>
  thing.kind !== 'function' && !(thing.kind === 'constant' && thing.value === undefined && !thing.mayHaveChanged);

function leavesOf(value: Value, path: string[], taken: Branch[], above: Structure[]): Field[] {
  return value.filter(isSent).flatMap(({ thing, when }): Field[] => {
    if (thing.kind === 'unknown') return [{ path, shape: path.length ? 'unknown' : 'more' }];
    if (thing.kind === 'constant' && isNothing(thing))
      return path.length ? [{ path, shape: thing.mayHaveChanged ? 'unknown' : 'null' }] : [];
    if (thing.kind !== 'object' || above.includes(thing) || above.length === MAX_DEPTH)
      return path.length ? [{ path, shape: thing.kind === 'list' ? 'list' : 'plain' }] : [];
    const way = [...taken, ...when];
    const inside = [...thing.members].flatMap(([key, cell]) =>
      leavesOf(read(cell, ...way), [...path, key], way, [...above, thing]),
    );
    return thing.isOpen ? [...inside, { path, shape: 'more' }] : inside;
  });
}

/** A dot in one of the message's own keys makes an object, as GTM reads it. */
export function gtmFieldsOf(message: Value, taken: Branch[]): Field[] {
  return leavesOf(message, [], taken, []).flatMap(({ path: [key, ...inner], shape }) => {
    if (key === undefined) return MORE_FIELDS;
    const isClearing = key === 'ecommerce' && !inner.length && shape === 'null';
    const isNoField = NOT_FIELDS.includes(key) || isForContainer(key) || isClearing;
    return isNoField ? [] : { path: [...key.split('.'), ...inner], shape };
  });
}

/** New Relic gets an object as one text. */
export const newRelicFieldsOf = (attributes: Value, taken: Branch[]): Field[] =>
  attributes.flatMap(({ thing, when }) => {
    if (thing.kind !== 'object') return thing.kind === 'unknown' ? MORE_FIELDS : [];
    const sent = [...thing.members].filter(([, cell]) => read(cell, ...taken, ...when).some(isSent));
    const fields = sent.map(([key]): Field => ({ path: [attributeNameOf(key)], shape: 'plain' }));
    return thing.isOpen ? [...fields, MORE_FIELDS] : fields;
  });
