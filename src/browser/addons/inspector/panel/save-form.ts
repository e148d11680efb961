// Asks what a hook is to send, and has the dev server save it.

import { VENDORS } from '../../../../shared/addons.js';
import { type HookRequest, PLAIN_HOOK } from '../../../../shared/dev-protocol.js';
import type { Ran } from '../finder.js';
import { eventNameFor } from '../snippets.js';
import { button, type Child, element } from './dom.js';
import { radioGroup, textField } from './form-parts.js';
import { ValueChoices } from './value-choices.js';
import type { Workbench } from './view.js';

const KINDS = [...VENDORS.map(({ label, tracks }) => [label, tracks] as const), [PLAIN_HOOK, 'Plain hook'] as const];

const TIMINGS = [
  ['called', 'when it is called'],
  ['finished', 'when it has finished'],
] as const;

const TIMING_HINTS = {
  called: 'It is sent at once, also if the function fails later. It cannot have the result.',
  finished: 'It can have the result. Nothing is sent if the function fails, or if the visitor leaves the page first.',
};

const ABOUT_THROWN = 'This call threw an error, and nothing is sent for such a call.';

function createForm(ran: Ran, workbench: Workbench, close: () => void): HTMLElement {
  const { dev, finder, announce } = workbench;
  const key = ran.event?.key;
  const kind = radioGroup('Kind', KINDS);
  const event = textField('event', eventNameFor(ran.name));
  const timingHint = element('p', { class: 'dim hint' });
  const timing = ran.promise && radioGroup('Send', TIMINGS, timingHint);
  const keys =
    key &&
    radioGroup('Keys', [
      ['one', `only ${key.is}`],
      ['any', 'any key'],
    ] as const);
  const values = new ValueChoices(ran, workbench);
  const fault = element('p', { class: 'fault', role: 'alert' });
  const submit = element('button', { type: 'submit', class: 'primary' }, 'Save');

  const request = (): HookRequest => ({
    name: ran.name,
    kind: kind.chosen(),
    type: ran.type,
    event: event.value.trim(),
    values: values.ticked(),
    timing: timing?.chosen(),
    only: keys?.chosen() === 'one' ? key : undefined,
    pooledEvent: ran.event?.isPooled ? ran.event.index : undefined,
  });

  async function save(submitted: Event): Promise<void> {
    submitted.preventDefault();
    const faulty = values.check()[0] ?? (event.disabled || event.value.trim() ? undefined : event);
    fault.textContent = faulty
      ? `It was not saved. ${faulty === event ? 'Give the event a name.' : 'Mend the marked name.'}`
      : '';
    if (faulty) return faulty.focus();
    submit.disabled = true;
    finder.stop();
    try {
      announce(`Saved to ${await dev.save(request())}.`);
      close();
    } catch (error) {
      fault.textContent = `It was not saved. ${(error as Error).message}`;
      submit.disabled = false;
    }
  }

  /** A result is there only once the function has finished, so the later choice wins over the other. */
  function update(changed?: EventTarget | null): void {
    event.disabled = kind.chosen() === PLAIN_HOOK;
    values.setNamed(!event.disabled);
    if (!timing) return;
    if (values.ticked().some(({ path }) => path[0] === 'result') && timing.chosen() === 'called') {
      if (timing.element.contains(changed as Node)) values.untickResults();
      else timing.choose('finished');
    }
    timingHint.textContent = TIMING_HINTS[timing.chosen()];
  }

  update();
  const onchange = ({ target }: Event): void => update(target);
  return element(
    'form',
    { class: 'save-form', 'aria-label': `New hook for ${ran.name}`, novalidate: '', onsubmit: save, onchange },
    !ran.promise && ran.error !== undefined && element('p', { class: 'notice' }, ABOUT_THROWN),
    kind.element,
    element('label', { class: 'event' }, element('span', {}, 'Event name'), event),
    keys?.element,
    timing?.element,
    values.element,
    element('div', { class: 'actions' }, submit, button({ onclick: close }, 'Cancel'), fault),
  );
}

/** One form is open at a time. It is made once, so that drawing the tab again keeps what was typed. */
export class SaveForms {
  private open: { key: string; form: HTMLElement } | undefined;

  constructor(private readonly workbench: Workbench) {}

  button(key: string, ran: Ran): HTMLElement {
    const isOpen = this.open?.key === key;
    const onclick = (): void => this.show(isOpen ? undefined : { key, form: createForm(ran, this.workbench, close) });
    const close = (): void => {
      const root = this.open?.form.getRootNode() as ParentNode;
      this.show(undefined);
      // The focus was in the form, and would fall back to the top of the page.
      root.querySelector<HTMLElement>(`[data-key="${CSS.escape(`save ${key}`)}"]`)?.focus();
    };
    const title = `Save a hook for ${ran.name}`;
    return button({ class: 'save', title, 'aria-expanded': isOpen, 'data-key': `save ${key}`, onclick }, 'Save hook');
  }

  openAt(key: string): Child {
    return this.open?.key === key && this.open.form;
  }

  private show(open: SaveForms['open']): void {
    this.open = open;
    this.workbench.redraw();
    open?.form.scrollIntoView({ block: 'nearest' });
    open?.form.querySelector<HTMLElement>('.event input')?.focus();
  }
}
