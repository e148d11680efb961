// The values of a call that a hook could send. They are found during the call, since a copy no longer knows an event.

import type { Condition, PathStep, ValuePath, ValueToSend } from '../../../shared/dev-protocol.js';
import { type Dictionary, isObject } from '../../core/values.js';
import { readSafely } from '../kit/serialise.js';
import type { Copier } from './copier.js';
import { isEvent } from './events.js';
import { fieldsOf, takesTyping } from './fields.js';

const MAX_VALUES = 48;
const MAX_STEPS = 4;
/** A hook on a handler of keys is rarely meant for the others too. */
const COMMAND_KEY = /^(Enter|Escape|Tab|Arrow\w+)$/;

/** What a copy has in place of an element, a function, a secret or the like. */
export const SUMMARY = /^\[\w[^\]]*\]$/;

export interface SeenValue extends Omit<ValueToSend, 'field'> {
  readonly seen: unknown;
  /** Set where it is read from a field of the page. */
  readonly fromField?: { readonly name: string | undefined; readonly takesTyping: boolean };
}

/** A value of the page's, with its copy. */
interface Branch {
  readonly live: unknown;
  readonly copy: unknown;
  readonly path: ValuePath;
}

const isGettable = (value: unknown): value is Map<string, unknown> =>
  value instanceof Map || value instanceof FormData || value instanceof URLSearchParams;

function readStep(value: unknown, step: PathStep): unknown {
  if (typeof step !== 'object') return readSafely(value, String(step));
  try {
    if ('get' in step) return (value as Map<string, unknown>).get(step.get);
    return (value as Dictionary[]).find(({ name }) => name === step.named)?.value;
  } catch {
    return undefined; // The function has taken it away.
  }
}

export const readSteps = (root: unknown, steps: PathStep[]): unknown => steps.reduce(readStep, root);

const canBeSent = (copy: unknown): boolean => copy != null && !isObject(copy) && !SUMMARY.test(String(copy));

function valuesOfFields({ live, path }: Branch, copier: Copier): SeenValue[] {
  return fieldsOf(live).flatMap(({ element, steps, property, name, mark }): SeenValue | [] => {
    const seen = copier.isSecretField(element) ? undefined : copier.copy(readSteps(live, [...steps, property]));
    if (!canBeSent(seen)) return [];
    const only: Condition | undefined = mark && { path: [...path, ...steps, mark], is: element[mark] };
    const fromField = { name, takesTyping: takesTyping(element) };
    return { path: [...path, ...steps, property], seen, only, fromField, isReadFirst: path[0] === 'args' };
  });
}

/** As in what jQuery's `serializeArray` gives. That leaves out a box with no tick, so next time its place may be a password's. */
const isFieldEntry = (copy: unknown): copy is { name: string; value: unknown } =>
  isObject(copy) && 'value' in copy && typeof copy.name === 'string' && !!document.getElementsByName(copy.name).length;

/** The key under which an event of the site's own, a ref of Vue's or a jQuery object has all that matters of it. */
function contentKeyOf(live: unknown, copy: unknown): string | number | undefined {
  if (live instanceof CustomEvent) return 'detail';
  if (isObject(copy) && copy.__v_isRef) return 'value';
  return copy === '[jQuery]' && readSafely(live, 'length') === 1 ? 0 : undefined;
}

function branchesOf({ live, copy, path }: Branch, copier: Copier): Branch[] {
  const at = (step: PathStep, copied: unknown): Branch => ({
    live: readStep(live, step),
    copy: copied,
    path: [...path, step],
  });
  const content = contentKeyOf(live, copy);
  if (content !== undefined) return [at(content, copier.copy(readStep(live, content)))];
  if (isGettable(live)) {
    const copied = copier.copy(live instanceof Map ? live : new Map(live));
    return Object.entries(copied as object).flatMap(([get, each]) => (live.has(get) ? at({ get }, each) : []));
  }
  if (!isObject(copy) || live instanceof Set) return [];
  if (!Array.isArray(copy)) return Object.entries(copy).map(([key, each]) => at(key, each));
  return copy.map((each, index) => (isFieldEntry(each) ? at({ named: each.name }, each.value) : at(index, each)));
}

/** The shallowest come first. */
export function valuesIn(root: ValuePath[0], live: unknown, copy: unknown, copier: Copier): SeenValue[] {
  const values: SeenValue[] = [];
  const branches: Branch[] = [{ live, copy, path: [root] }];
  for (const branch of branches) {
    if (values.length >= MAX_VALUES) break;
    if (branch.copy === '[redacted]') continue;
    if (canBeSent(branch.copy)) values.push({ path: branch.path, seen: branch.copy });
    else if (branch.path.length < MAX_STEPS) {
      try {
        values.push(...valuesOfFields(branch, copier));
        branches.push(...branchesOf(branch, copier));
      } catch {
        // It only looks like an element or a map, as their prototypes do. The site's call must go on.
      }
    }
  }
  return values;
}

export interface EventFacts {
  /** Which of the arguments it is. */
  readonly index: number;
  readonly isPooled: boolean;
  /** The key that was pressed, unless it was one for typing. */
  readonly key: Condition | undefined;
}

export function eventIn(args: unknown[]): EventFacts | undefined {
  const index = args.findIndex(isEvent);
  const event = args[index] as Dictionary | undefined;
  if (!event) return;
  // An older jQuery does not pass the key on.
  const steps = event.key ? ['key'] : ['originalEvent', 'key'];
  const is = String(readSteps(event, steps));
  const key: Condition | undefined = COMMAND_KEY.test(is) ? { path: ['args', index, ...steps], is } : undefined;
  return { index, isPooled: 'dispatchConfig' in event, key };
}
