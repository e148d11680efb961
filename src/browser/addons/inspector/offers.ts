// What the form offers of a call's values, and under which names.
import type { ParameterName, PathStep } from '../../../shared/dev-protocol.js';
import { faultInGa4Name } from '../../../shared/ga4.js';
import type { Copier } from './copier.js';
import type { Ran } from './finder.js';
import { snakeCase } from './snippets.js';
import type { SeenValue } from './values.js';

/** A message has these keys for GTM itself. */
const RESERVED = ['event', 'gtm', 'eventCallback', 'event_callback', 'eventTimeout'];

export interface Offer extends SeenValue {
  readonly field: string;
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

const keyOf = (step: PathStep): string | [] =>
  typeof step === 'object' ? step.get : typeof step === 'string' ? step : [];

/** Its own name, and that of what holds it, as the site's code has them. */
function namesOf({ path: [root, ...steps], fromField }: SeenValue, parameters: ParameterName[]): string[] {
  if (fromField)
    return [snakeCase(fromField.name ?? '') || String(steps[steps.length - 1]).replace('textContent', 'text')];
  const [name, path = []] = (root === 'args' && parameters.find((each) => takes(each, steps))) || [];
  const written = name?.replace(/^[_$]+/, '') ?? '';
  const parameter = faultInGa4Name(written) ? snakeCase(written) : written;
  const holder = parameter || (root === 'args' ? `argument_${Number(steps[0]) + 1}` : root);
  const keys = steps.slice(path.length).flatMap(keyOf).map(snakeCase);
  return [holder, ...keys].filter(Boolean).reverse();
}

export function offersOf({ values, event }: Ran, parameters: ParameterName[] | undefined, copier: Copier): Offer[] {
  // An old React gives a handler its own ids after the event.
  const isInternal = ({ path: [root, ...steps] }: SeenValue): boolean =>
    !!event &&
    root === 'args' &&
    Number(steps[0]) > event.index &&
    !!parameters?.every(([, [at]]) => Number(at) <= event.index);
  const taken: string[] = [];
  return values.flatMap((value) => {
    const [own = '', holder] = namesOf(value, parameters ?? []);
    if (isInternal(value) || (!value.fromField && copier.isSecretName(own))) return [];
    const isFree = (name: string): boolean => !faultInName(name, taken, copier);
    const numbered = [...values, value].flatMap((_, index) => [`${own}_${index + 2}`]);
    const field =
      [own, ...(holder ? [`${holder}_${own}`] : []), ...numbered].find(isFree) ?? `value_${taken.length + 1}`;
    taken.push(field);
    return { ...value, field };
  });
}
