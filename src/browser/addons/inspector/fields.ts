// The fields of the page that a handler can reach from its argument.
import type { PathStep } from '../../../shared/dev-protocol.js';
import type { Dictionary } from '../../core/values.js';
import { isEvent } from './events.js';

export interface Field {
  readonly element: HTMLInputElement;
  /** From the argument to the element. */
  readonly steps: PathStep[];
  readonly property: 'value' | 'checked' | 'textContent';
  readonly name: string | undefined;
  /** What tells it from the other fields that its steps may lead to in a later call. */
  readonly mark: 'name' | 'id' | 'type' | undefined;
}

const WITH_VALUE = 'select, textarea, input:not([type=submit], [type=button], [type=image], [type=reset], [type=file])';

const isField = (value: unknown): value is HTMLInputElement =>
  value instanceof HTMLElement && (value.matches(WITH_VALUE) || value.isContentEditable === true);

export const takesTyping = (field: HTMLInputElement): boolean =>
  !field.matches('select, [type=checkbox], [type=radio], [type=hidden], [type=range], [type=color]');

/** A name or an id with a number in it may be generated, or be one of many rows. */
const isSteady = (key = ''): boolean => /^\p{L}[\p{L}_.[\]-]*$/u.test(key);

/** Which of its name and its id tells it from the other fields. The buttons of a radio group count as one. */
function keyOf(field: HTMLInputElement): 'name' | 'id' | undefined {
  if (isSteady(field.name)) return 'name';
  if (isSteady(field.id) && field.type !== 'radio') return 'id';
  // `input_2` may hold a card's number where `input_1` holds a town, and to send that is worse than to miss a row.
  return takesTyping(field) && /^\p{L}/u.test(field.name ?? '') ? 'name' : undefined;
}

function fieldAt(element: HTMLInputElement, steps: PathStep[], mark: Field['mark']): Field {
  const property = element.type === 'checkbox' ? 'checked' : element.matches(WITH_VALUE) ? 'value' : 'textContent';
  const key = keyOf(element);
  return { element, steps, property, name: key ? element[key] : element.name, mark };
}

function fieldsOfForm({ elements }: HTMLFormElement, steps: PathStep[]): Field[] {
  return [...elements].flatMap((element, index) => {
    if (!isField(element)) return [];
    const key = [element.name, isSteady(element.id) && element.id].find((each) => each && /^[\p{L}_]/u.test(each));
    const named = key && (elements as unknown as Dictionary)[key];
    // The buttons of a radio group have one value between them.
    if (key && element.type === 'radio' && named instanceof RadioNodeList)
      return named[0] === element ? fieldAt(element, [...steps, 'elements', key], undefined) : [];
    const isNamed = key && named === element;
    return fieldAt(element, [...steps, 'elements', isNamed ? key : index], isNamed ? undefined : 'type');
  });
}

function fieldsOfElement(element: unknown, steps: PathStep[]): Field[] {
  if (element instanceof HTMLFormElement) return fieldsOfForm(element, steps);
  if (isField(element))
    return [fieldAt(element, steps, keyOf(element) ?? (element.matches(WITH_VALUE) ? 'type' : undefined))];
  const form = element instanceof HTMLElement && (element as HTMLButtonElement).form;
  return form instanceof HTMLFormElement ? fieldsOfForm(form, [...steps, 'form']) : [];
}

/** `given` is an event or an element. A click may land on any part of a button, so that goes by the listener's element. */
export function fieldsOf(given: unknown): Field[] {
  if (!isEvent(given)) return fieldsOfElement(given, []);
  const keys = isField(given.target) ? ['target'] : ['currentTarget', 'target'];
  return keys.map((key) => fieldsOfElement(given[key], [key])).find((fields) => fields.length) ?? [];
}
