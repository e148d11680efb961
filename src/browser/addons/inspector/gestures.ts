// Divides the page's events into the visitor's actions, and notes what they type.

const EVENTS = ['pointerdown', 'keydown', 'click', 'input', 'change', 'submit'];

/** Never a field's value, nor a key that was typed into one. */
function labelOfElement(target: EventTarget | null): string {
  if (!(target instanceof Element)) return 'the page';
  const element = target.closest('a, button, input, select, textarea, label, summary') ?? target;
  const id = element.getAttribute('id');
  const text = element.matches('a, button, label, summary') ? element.textContent?.trim().slice(0, 30) : '';
  const [className] = element.classList;
  return `${element.localName}${id ? `#${id}` : className ? `.${className}` : ''}${text ? ` “${text}”` : ''}`;
}

export interface GestureListener {
  /** The event is the panel's own, or a script of the page made it. */
  ignores(event: Event): boolean;
  onAction(label: string): void;
  onTyped(field: HTMLInputElement, text: string): void;
}

export class Gestures {
  /** Empty until the visitor has acted. */
  last = '';
  private lastTarget: EventTarget | null = null;
  private readonly seen = new WeakSet<Event>();

  constructor(private readonly listener: GestureListener) {}

  listen(isOn: boolean): void {
    this.lastTarget = null;
    this.last = '';
    for (const type of EVENTS) {
      if (isOn) addEventListener(type, this.onEvent, true);
      else removeEventListener(type, this.onEvent, true);
    }
  }

  private gestureOf({ type, key, target }: Partial<KeyboardEvent>): string | undefined {
    if (type === 'pointerdown') return 'Click on';
    if (type === 'keydown') return key && /^(Enter|Escape|Tab|Arrow)/.test(key) ? `${key} in` : 'Typing in';
    const isElsewhere = target !== this.lastTarget;
    // The other events follow from a press, and belong to it. Alone, they come from autofill, dictation or a script.
    if (type === 'input') return isElsewhere || this.last === 'Enter in' ? 'Typing in' : undefined;
    return this.last ? undefined : `${type === 'click' ? 'Click on' : 'Change in'}`;
  }

  private noteTyping(event: Event): void {
    const field = event.composedPath()[0] as HTMLInputElement;
    if (event instanceof InputEvent) this.listener.onTyped(field, String(field.value ?? field.textContent).trim());
  }

  /** A listener that was added ahead of ours calls this first, so that its event is in the right action. */
  readonly onEvent = (event: Event): void => {
    if (!EVENTS.includes(event.type) || this.seen.has(event) || this.listener.ignores(event)) return;
    this.seen.add(event);
    this.noteTyping(event);
    const gesture = this.gestureOf(event);
    if (!gesture || (gesture === 'Typing in' && gesture === this.last && event.target === this.lastTarget)) return;
    // A click on a label, or on a checkbox, sends `input` too.
    if (event.type === 'input' && this.last === 'Click on' && !(event instanceof InputEvent)) return;
    this.last = gesture;
    this.lastTarget = event.target;
    this.listener.onAction(`${gesture} ${labelOfElement(event.target)}`);
  };
}
