// What a journey's steps need done to an element.
import type { Aim, ElementTools, FieldState, Point } from '../../shared/probe.js';
import { isObject } from '../core/values.js';

const TYPED = ['textarea', 'text', 'url', 'tel', 'search', 'password', 'number', 'email'];

/** The recorded point comes first. With other fonts it may miss, and then the middle of any line of the element will do. */
function findPoint(element: HTMLElement, wanted: Point | null): Point | undefined {
  const box = element.getBoundingClientRect();
  const middles = Array.from(element.getClientRects(), ({ x, y, width, height }) => ({
    x: x - box.x + width / 2,
    y: y - box.y + height / 2,
  }));
  const root = element.getRootNode() as Document | ShadowRoot;
  return [...(wanted ? [wanted] : []), ...middles].find(({ x, y }) => {
    const hit = root.elementFromPoint(box.x + x, box.y + y);
    return element.contains(hit) || hit?.closest('label')?.control === element;
  });
}

function aim(element: HTMLElement, wanted: Point | null): Aim {
  const { width, height } = element.getBoundingClientRect();
  if (!width || !height || getComputedStyle(element).visibility !== 'visible') return 'hidden';
  if (element.matches(':disabled')) return 'disabled';
  let point = findPoint(element, wanted);
  if (!point) element.scrollIntoView({ block: 'center', inline: 'center', behavior: 'instant' });
  point ??= findPoint(element, wanted);
  // The driver measures from inside the border.
  return point ? { x: point.x - element.clientLeft, y: point.y - element.clientTop } : 'covered';
}

function readField(element: HTMLElement): FieldState {
  const { type, value } = element as HTMLInputElement;
  if (element.isContentEditable) return { kind: 'typed', value: element.textContent ?? '' };
  if (element.localName === 'select') return { kind: 'select', value };
  return { kind: TYPED.includes(type) ? 'typed' : type === 'file' ? 'file' : 'set', value: String(value) };
}

function focusAtEnd(element: HTMLElement): void {
  element.focus();
  // Unlike `setSelectionRange`, this also works in a field for a number or an e-mail address.
  getSelection()?.modify('move', 'forward', 'documentboundary');
}

function setField(element: HTMLElement, value: string): void {
  element.focus();
  // Through the prototype's setter, since React ignores a change that it saw being assigned.
  Reflect.set(Object.getPrototypeOf(element), 'value', value, element);
  for (const type of ['input', 'change']) element.dispatchEvent(new Event(type, { bubbles: true, composed: true }));
}

const includes = (whole: unknown, part: unknown): boolean =>
  isObject(part)
    ? isObject(whole) && Object.entries(part).every(([key, value]) => includes(whole[key], value))
    : whole === part;

export const elementTools: ElementTools<HTMLElement> = {
  aim,
  readField,
  focusAtEnd,
  setField,
  scroll: (element, { x, y }) => element.scroll({ left: x, top: y, behavior: 'instant' }),
  has: (element, { properties = {}, attributes = {} }) =>
    includes(element, properties) &&
    Object.entries(attributes).every(([name, value]) => element.getAttribute(name) === value),
};
