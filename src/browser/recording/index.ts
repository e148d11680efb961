// Notes what the owner does in the page under a dev server, so that Save hook can write it down as a journey.
import type { ClickStep, Selectors, Step } from '../../shared/journey.js';
import { watchSecrets } from '../addons/kit/secret-fields.js';
import { selectorsOf } from './selectors.js';
import type { Trail } from './trail.js';

const INSPECTOR = 'sitehooks-inspector';
const CONTROL = 'a, button, summary';
const BUTTONS = ['primary', 'auxiliary', 'secondary'] as const;
const MODIFIERS = ['Control', 'Alt', 'Shift', 'Meta'];
/** In a field, what the other keys do comes as a change of its value. */
const KEYS_IN_FIELD = /^(Enter|Escape|Tab|ArrowUp|ArrowDown)$/;
const NEVER_REPLAYED = /^(Control|Alt|AltGraph|Shift|Meta|CapsLock|F\d+|Dead|Process|Unidentified)$/;

const isField = (element: HTMLElement): boolean =>
  element.isContentEditable || element.matches('textarea, input:not([type=checkbox], [type=radio], [type=submit])');

function pathOfFrame(frame: Window): number[] {
  const { parent } = frame;
  return frame === parent ? [] : [...pathOfFrame(parent), Array.prototype.indexOf.call(parent.frames, frame)];
}

export function recordSteps(trail: Trail): void {
  const variableFor = watchSecrets();
  const where = { target: 'main', ...(window !== top && { frame: pathOfFrame(window) }) };
  /** The latest steps on one element, while no other has followed. */
  let latest: { element: Element; selectors: Selectors; types: Step['type'][] } | undefined;
  let isWheeling = false;

  /** An element keeps its selectors for as long as the owner stays with it. */
  function on(element: Element, type: Step['type']): { selectors: Selectors; earlier: string } {
    if (latest?.element !== element) latest = { element, selectors: selectorsOf(element), types: [] };
    const earlier = latest.types.join(' ');
    latest.types.push(type);
    return { selectors: latest.selectors, earlier };
  }

  /** Not at the click, by which time the site may have taken the element away. */
  function onPress({ button, clientX, clientY }: MouseEvent, pressed: HTMLElement): void {
    const element = pressed.closest(CONTROL) ?? pressed;
    // These open something of the browser's own, or are a scroll bar.
    if (element.matches('html, select, option, input[type=file]')) return;
    const { x, y } = element.getBoundingClientRect();
    const point = { offsetX: Math.round(clientX - x), offsetY: Math.round(clientY - y) };
    const { selectors } = on(element, 'click');
    trail.add([{ type: 'click', ...where, selectors, ...point, ...(button && { button: BUTTONS[button] }) }]);
  }

  function onDoubleClick(): void {
    const [first, second] = trail.steps.slice(-2);
    if (first?.type !== 'click' || second?.type !== 'click') return;
    trail.add([{ ...(first as ClickStep), type: 'doubleClick' }], 2);
  }

  function onInput(_: Event, element: HTMLElement): void {
    const field = element as HTMLInputElement;
    if (!isField(field) && !field.matches('select')) return;
    const { selectors, earlier } = on(field, 'change');
    const valueFromEnv = variableFor(field);
    const text = field.isContentEditable ? field.textContent : field.value;
    const value = valueFromEnv ? { value: '', valueFromEnv } : { value: text ?? '' };
    const step: Step = { type: 'change', ...where, selectors, ...value };
    trail.add([step], Number(earlier.endsWith('change')), valueFromEnv && (field.name || valueFromEnv));
  }

  function onKey(event: KeyboardEvent, element: HTMLElement): void {
    const { key = '', isComposing } = event;
    // An element that cannot have the focus stands for a field in a closed shadow root, which may be a password's.
    const takesText = isField(element) || (element.tabIndex < 0 && element !== document.body);
    if (!key || isComposing || NEVER_REPLAYED.test(key) || element.matches('select')) return;
    if (takesText && !KEYS_IN_FIELD.test(key)) return;
    const keys = [...MODIFIERS.filter((each) => event.getModifierState(each)), key];
    latest = undefined;
    trail.add([
      ...keys.map((each): Step => ({ type: 'keyDown', target: 'main', key: each })),
      ...keys.reverse().map((each): Step => ({ type: 'keyUp', target: 'main', key: each })),
    ]);
  }

  function onScrollEnd({ target }: Event): void {
    if (!isWheeling) return;
    isWheeling = false;
    const box = target instanceof Element ? target : document.documentElement;
    const { selectors, earlier } = on(box, 'scroll');
    const to = box === target ? { selectors, x: box.scrollLeft, y: box.scrollTop } : { x: scrollX, y: scrollY };
    trail.add([{ type: 'scroll', ...where, ...to }], Number(earlier.endsWith('scroll')));
  }

  function listen<Type extends keyof WindowEventMap>(
    type: Type,
    listener: (event: WindowEventMap[Type], element: HTMLElement) => void,
  ): void {
    function onEvent(event: WindowEventMap[Type]): void {
      // A password manager fills a field with an event of its own making.
      const isOwners = event.isTrusted || (type === 'input' && (event.target as HTMLInputElement).type === 'password');
      if (isOwners && (event.target as Element).localName !== INSPECTOR)
        listener(event, event.composedPath()[0] as HTMLElement);
    }
    addEventListener(type, onEvent, { capture: true, passive: true });
  }

  if (window === top) trail.beginPage();
  listen('pointerdown', onPress);
  listen('dblclick', onDoubleClick);
  listen('input', onInput);
  listen('keydown', onKey);
  listen('scrollend', onScrollEnd);
  listen('wheel', () => {
    isWheeling = true;
  });
}
