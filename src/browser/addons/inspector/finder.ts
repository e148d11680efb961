// Which functions ran for which of the visitor's actions.

import type { Core } from '../../core/seam.js';
import type { HookType } from '../../core/types.js';
import { copyForHistory, typeFor } from './history.js';

const MAX_ACTIONS = 30;
const MAX_FUNCTIONS = 200;
const NOISY_FROM = 4;

/** A function, with the values of its first call in that action. */
export interface Ran {
  readonly name: string;
  readonly depth: number;
  readonly type: HookType;
  readonly args: unknown;
  result?: unknown;
  error?: unknown;
  times: number;
}

export interface VisitorAction {
  readonly serial: number;
  readonly label: string;
  /** In the order of their first calls, which puts a caller before what it calls. */
  readonly ran: Map<string, Ran>;
}

export const isNoisy = ({ times, depth }: Ran): boolean => times >= (depth ? NOISY_FROM : NOISY_FROM * 10);

/** Never a field's value, nor a key that was typed into one. */
function labelOfElement(target: EventTarget | null): string {
  if (!(target instanceof Element)) return 'the page';
  const element = target.closest('a, button, input, select, textarea, label, summary') ?? target;
  const id = element.getAttribute('id');
  const text = element.matches('a, button, label, summary') ? element.textContent?.trim().slice(0, 30) : '';
  const [className] = element.classList;
  return `${element.localName}${id ? `#${id}` : className ? `.${className}` : ''}${text ? ` “${text}”` : ''}`;
}

export class Finder {
  isRecording = false;
  /** How many watched functions are running. */
  depth = 0;
  private groups: VisitorAction[] = [];
  private count = 0;
  private lastGesture = '';
  private lastTarget: EventTarget | null = null;

  constructor(
    private readonly core: Core,
    private readonly ownUi: EventTarget,
  ) {}

  /** Those in which something ran, oldest first. */
  found = (): VisitorAction[] => this.groups.filter(({ ran }) => ran.size);

  setRecording(isOn: boolean): void {
    this.isRecording = isOn;
    this.lastTarget = null;
    this.lastGesture = '';
    if (isOn) this.groups = [];
    for (const type of ['pointerdown', 'keydown', 'click', 'input', 'change', 'submit']) {
      if (isOn) addEventListener(type, this.onEvent, true);
      else removeEventListener(type, this.onEvent, true);
    }
  }

  /** Gives the entry if this is the function's first call in the current action, for its result to be added. */
  enter(name: string, args: unknown[]): Ran | undefined {
    const { ran } = this.groups[this.groups.length - 1] ?? this.open('Before any action');
    const known = ran.get(name);
    if (known) known.times++;
    if (known || ran.size >= MAX_FUNCTIONS) return;
    const type = this.lastGesture ? 'post' : typeFor(this.core.state.openPhases);
    const entry = { name, depth: this.depth, type, args: copyForHistory(this.core, args), times: 1 };
    ran.set(name, entry);
    return entry;
  }

  private open(label: string): VisitorAction {
    const action = { serial: this.count++, label, ran: new Map() };
    this.groups = [...this.found().slice(1 - MAX_ACTIONS), action];
    return action;
  }

  private gestureOf({ type, key, target }: Partial<KeyboardEvent>): string | undefined {
    if (type === 'pointerdown') return 'Click on';
    if (type === 'keydown') return key && /^(Enter|Escape|Tab|Arrow)/.test(key) ? `${key} in` : 'Typing in';
    const isElsewhere = target !== this.lastTarget;
    // The other events follow from a press, and belong to it. Alone, they come from autofill, dictation or a script.
    if (type === 'input') return isElsewhere || this.lastGesture === 'Enter in' ? 'Typing in' : undefined;
    return this.lastGesture ? undefined : `${type === 'click' ? 'Click on' : 'Change in'}`;
  }

  private onEvent = (event: Event): void => {
    const gesture = event.target === this.ownUi || this.depth ? undefined : this.gestureOf(event);
    if (!gesture || (gesture === 'Typing in' && gesture === this.lastGesture && event.target === this.lastTarget))
      return;
    // A click on a label, or on a checkbox, sends `input` too.
    if (event.type === 'input' && this.lastGesture === 'Click on' && !(event instanceof InputEvent)) return;
    this.lastGesture = gesture;
    this.lastTarget = event.target;
    this.open(`${gesture} ${labelOfElement(event.target)}`);
  };
}
