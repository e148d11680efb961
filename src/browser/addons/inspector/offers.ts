// What the form offers of a call's values, and under which names.
import type { ParameterName, PathStep } from '../../../shared/dev-protocol.js';
import { faultInGa4Name } from '../../../shared/ga4.js';
import type { Copier } from './copier.js';
import type { Finder, Ran } from './finder.js';
import { snakeCase } from './snippets.js';
import type { SeenValue } from './values.js';

/** A message has these keys for GTM itself. */
const RESERVED = ['event', 'gtm', 'eventCallback', 'event_callback', 'eventTimeout'];

const MAX_OFFERS = 16;

export interface Offer extends SeenValue {
  readonly field: string;
  readonly isTyped: boolean;
}

/** Why a value cannot be sent under this name. `others` are the names of the other ticked values. */
export function faultInName(name: string, others: string[], copier: Copier): string | undefined {
  if (!name) return 'Give this value a name.';
  if (RESERVED.includes(name)) return `“${name}” is a part of the message itself. Use another name.`;
  if (others.includes(name)) return `Two values are named “${name}”. Give each its own name.`;
  if (copier.isSecretName(name)) return `“${name}” names a secret, so its value would be hidden. Use another name.`;
  return faultInGa4Name(name);
}

function takes([, path, isRest]: ParameterName, steps: PathStep[]): boolean {
  const isTaken = (key: string | number, index: number): boolean =>
    steps[index] === key || (isRest && index === path.length - 1 && Number(steps[index]) > Number(key));
  return path.every(isTaken);
}

function keyOf(step: PathStep): string | [] {
  if (typeof step === 'object') return 'get' in step ? step.get : step.named;
  return typeof step === 'string' ? step : [];
}

/** Its own name, and that of what holds it, as the site's code has them. */
function namesOf({ path: [root, ...steps], fromField }: SeenValue, parameters: ParameterName[] = []): string[] {
  if (fromField)
    return [snakeCase(fromField.name ?? '') || String(steps[steps.length - 1]).replace('textContent', 'text')];
  const [name, path = []] = (root === 'args' && parameters.find((each) => takes(each, steps))) || [];
  const written = name?.replace(/^[_$]+/, '') ?? '';
  const parameter = faultInGa4Name(written) ? snakeCase(written) : written;
  const holder = parameter || (root === 'args' ? `argument_${Number(steps[0]) + 1}` : root);
  const keys = steps.slice(path.length).flatMap(keyOf).map(snakeCase);
  return [holder, ...keys].filter(Boolean).reverse();
}

/** A framework keeps its own state under keys such as `_changing` and `$$state`. */
const isPrivate = ({ path }: SeenValue): boolean =>
  path.some((step) => step !== '_id' && /^(_|\$\$)/.test(String(step)));

const isPlainResult = ({ path }: SeenValue): boolean => path[0] === 'result' && path.length <= 2;

export function offersOf({ name, values, event }: Ran, finder: Finder, copier: Copier): Offer[] {
  const parameters = finder.parametersOf(name);
  const isTyped = ({ fromField, seen }: SeenValue): boolean => fromField?.takesTyping || finder.holdsTyped(seen);
  const takesOnlyEvent = event && parameters?.every(([, [at]]) => Number(at) <= event.index);

  function isOffered(value: SeenValue): boolean {
    const [root, at] = value.path;
    // An old React gives a handler its own ids after the event.
    if (takesOnlyEvent && root === 'args' && Number(at) > event.index) return false;
    return !!value.fromField || !copier.isSecretName(namesOf(value, parameters)[0] ?? '');
  }

  const taken: string[] = [];
  function freeName([own = '', holder]: string[]): string {
    const numbered = values.map((_, index) => `${own}_${index + 2}`);
    const names = [own, ...(holder ? [`${holder}_${own}`] : []), ...numbered];
    const free = names.find((each) => !faultInName(each, taken, copier)) ?? `value_${taken.length + 1}`;
    taken.push(free);
    return free;
  }

  return values
    .filter(isOffered)
    .sort((a, b) => Number(isPrivate(a)) - Number(isPrivate(b)))
    .filter((value, index) => index < MAX_OFFERS || value.fromField || isPlainResult(value) || isTyped(value))
    .map((value) => ({ ...value, field: freeName(namesOf(value, parameters)), isTyped: isTyped(value) }));
}
