// Chooses what each GA4 tag sends, and says what GA4 or GTM will not take.
import { faultInGa4Name, MAX_GA4_PARAMETERS } from '../../shared/ga4.js';
import { firstOf } from '../engine/words.js';
import type { TrackedEvent, Tracking } from './events.js';
import { gapsIn, quoted } from './gaps.js';
import type { Field } from './messages.js';

const ECOMMERCE = 'ecommerce';
/** Google keeps these for the events that it makes by itself, and that a site is never meant to send. */
const RESERVED_EVENT =
  /^(app_(remove|store_(refund|subscription_(cancel|renew)))|error|first_(open|visit)|in_app_purchase|session_start|user_engagement)$/;
/** GTM reads what is between these as a variable, and has no way to escape them. */
const VARIABLE_MARKS = /{{|}}/;

export interface Ga4Parameter {
  readonly name: string;
  /** What a Data Layer Variable calls it, as in `ecommerce.value`. */
  readonly key: string;
}

export interface Ga4Event {
  readonly name: string;
  readonly parameters: Ga4Parameter[];
}

/** Gives a function that adds a number to each name that it has given before. */
function uniqueNamer(): (name: string) => string {
  const taken = new Set<string>();
  return (wanted) => {
    let name = wanted;
    for (let number = 2; taken.has(name); number++) name = `${wanted}_${number}`;
    taken.add(name);
    return name;
  };
}

function faultInPath(path: readonly string[]): string | undefined {
  if (VARIABLE_MARKS.test(path.join('.'))) return 'GTM would read its {{ }} as a variable';
  if (path.some((key) => !key || /[.\\]/.test(key))) return 'a Data Layer Variable cannot name it';
}

const isHiddenEcommerce = ({ path, shape }: Field): boolean =>
  path.join() === ECOMMERCE && (shape === 'unknown' || shape === 'more');

/** Where the source does not show what is in `ecommerce`, it has what GA4 needs there. */
function pathsOf({ name, fields }: TrackedEvent): (readonly string[])[] {
  const usual = ['currency', 'items', 'value', ...(name === 'purchase' || name === 'refund' ? ['transaction_id'] : [])];
  const paths = fields.flatMap((field) => {
    if (isHiddenEcommerce(field)) return usual.map((key) => [ECOMMERCE, key]);
    return field.shape === 'more' ? [] : [field.path];
  });
  return [...new Map(paths.map((path) => [JSON.stringify(path), path])).values()];
}

/**
 * GA4 takes no object, so each leaf is a parameter. "Send ecommerce data" would read an earlier event's items,
 * so the members of `ecommerce` are parameters too, under the names that GA4 knows.
 */
export function parametersOf(event: TrackedEvent): Ga4Parameter[] {
  const unique = uniqueNamer();
  const isInEcommerce = (path: readonly string[]): boolean => path[0] === ECOMMERCE && path.length > 1;
  const rankOf = (path: readonly string[]): number => (isInEcommerce(path) ? 0 : path.length);
  return pathsOf(event)
    .filter((path) => !faultInPath(path))
    .sort((one, other) => rankOf(one) - rankOf(other) || (one.join('.') < other.join('.') ? -1 : 1))
    .map((path) => ({ name: unique(path.slice(isInEcommerce(path) ? 1 : 0).join('_')), key: path.join('.') }));
}

function aboutFields(event: TrackedEvent & { name: string }, parameters: Ga4Parameter[]): string[] {
  const of = `of ${quoted(event.name)}`;
  const lists = event.fields.filter(({ path, shape }) => shape === 'list' && path.at(-1) !== 'items');
  return [
    ...pathsOf(event).flatMap((path) => {
      const fault = faultInPath(path);
      return fault ? `The field ${quoted(path.join('.'))} ${of} is left out, since ${fault}. Rename it.` : [];
    }),
    ...parameters.flatMap(({ name }) => {
      const fault = faultInGa4Name(name);
      return fault ? `GA4 may drop the parameter ${quoted(name)} ${of}. ${fault}` : [];
    }),
    ...lists.map(
      ({ path }) => `The field ${quoted(path.join('.'))} ${of} is a list, which GA4 gets as one text, such as "1,2".`,
    ),
    ...(parameters.length > MAX_GA4_PARAMETERS
      ? [`GA4 may drop some of the ${parameters.length} parameters ${of}. Send at most ${MAX_GA4_PARAMETERS}.`]
      : []),
  ];
}

function aboutName(name: string): string[] {
  const fault = RESERVED_EVENT.test(name) ? 'Google keeps that name for itself: use another.' : faultInGa4Name(name);
  return fault ? [`GA4 may drop the event ${quoted(name)}. ${fault}`] : [];
}

function aboutSettings({ settingOf }: Tracking): string[] {
  return [
    settingOf('gtm', 'mode').includes('gtag') &&
      "The setting gtm.mode is 'gtag', which sends events straight to Google's tag. With these tags too, GA4 may count each twice. Remove that setting when you add the container.",
    settingOf('gtm', 'enabled').join() === 'false' && 'The setting gtm.enabled is false, so no event is sent yet.',
  ].filter((line) => line !== false);
}

export function ga4EventsOf(tracking: Tracking): { events: Ga4Event[]; warnings: string[] } {
  const warnings = aboutSettings(tracking);
  const events: Ga4Event[] = [];
  for (const event of tracking.events.filter(({ vendor }) => vendor === 'gtm')) {
    const { name, kind, fields, places } = event;
    if (kind === 'state') {
      const keys = fields.map(({ path }) => quoted(path.join('.'))).join(', ');
      if (keys) warnings.push(`No tag sends ${keys}, since the message at ${firstOf(places, 'place')} has no event.`);
      continue;
    }
    const hidden = fields.map((field): Field => (isHiddenEcommerce(field) ? { ...field, shape: 'more' } : field));
    warnings.push(...gapsIn({ ...event, fields: hidden }, tracking.events));
    if (name === undefined) continue;
    if (VARIABLE_MARKS.test(name) || !name.trim()) {
      const cause = name.trim() ? 'GTM would read its {{ }} as a variable' : 'its name is empty';
      warnings.push(`The event ${quoted(name)} is left out, since ${cause}. Rename it.`);
      continue;
    }
    const parameters = parametersOf(event);
    warnings.push(...aboutName(name), ...aboutFields({ ...event, name }, parameters));
    events.push({ name, parameters });
  }
  return { events, warnings };
}
