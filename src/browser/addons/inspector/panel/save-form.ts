// Asks what a hook is to send, and has the dev server save it.

import { VENDORS } from '../../../../shared/addons.js';
import { PLAIN_HOOK } from '../../../../shared/dev-protocol.js';
import type { Ran } from '../finder.js';
import { eventNameFor } from '../snippets.js';
import { type SeenValue, valuesOf } from '../values.js';
import { button, type Child, element } from './dom.js';
import { valueText } from './format.js';
import type { Workbench } from './view.js';

const KINDS = [...VENDORS.map(({ label, tracks }) => [label, tracks] as const), [PLAIN_HOOK, 'Plain hook'] as const];

const textField = (key: string, value: string, label?: string): HTMLInputElement =>
  element('input', { type: 'text', value, required: '', spellcheck: false, 'aria-label': label, 'data-key': key });

function valueChoice(value: SeenValue): { value: SeenValue; tick: HTMLInputElement; field: HTMLInputElement } {
  const tick = element('input', { type: 'checkbox', 'data-key': `tick ${value.field}` });
  return {
    value,
    tick,
    field: textField(`field ${value.field}`, value.field, `Name for ${valueText(value.seen, 40)}`),
  };
}

function createForm(ran: Ran, { dev, finder, announce }: Workbench, close: () => void): HTMLElement {
  const kinds = KINDS.map(([kind, label], index) => {
    const radio = element('input', { type: 'radio', name: 'kind', checked: index ? undefined : '', 'data-key': kind });
    return { kind, label, radio };
  });
  const chosenKind = (): string => kinds.find(({ radio }) => radio.checked)?.kind ?? PLAIN_HOOK;
  const event = textField('event', eventNameFor(ran.name));
  const choices = valuesOf(ran).map(valueChoice);
  const fault = element('p', { class: 'fault', role: 'alert' });
  const submit = element('button', { type: 'submit', class: 'primary' }, 'Save');

  async function save(submitted: Event): Promise<void> {
    submitted.preventDefault();
    const values = choices.flatMap(({ value, tick, field }) =>
      tick.checked ? { field: field.value.trim(), path: value.path } : [],
    );
    submit.disabled = true;
    finder.stop();
    try {
      const file = await dev.save({
        name: ran.name,
        kind: chosenKind(),
        type: ran.type,
        event: event.value.trim(),
        values,
      });
      announce(`Saved to ${file}.`);
      close();
    } catch (error) {
      fault.textContent = `It was not saved. ${(error as Error).message}`;
      submit.disabled = false;
    }
  }

  function onchange(): void {
    event.disabled = chosenKind() === PLAIN_HOOK;
  }

  const group = (legend: string, ...children: Child[]): Child =>
    element('fieldset', {}, element('legend', {}, legend), children);
  return element(
    'form',
    { class: 'save-form', 'aria-label': `New hook for ${ran.name}`, onsubmit: save, onchange },
    group(
      'Kind',
      kinds.map(({ label, radio }) => element('label', {}, radio, label)),
    ),
    element('label', { class: 'event' }, element('span', {}, 'Event name'), event),
    choices.length > 0 &&
      group(
        'Values to send',
        choices.map(({ value, tick, field }) =>
          element(
            'div',
            { class: 'value' },
            element('label', {}, tick, element('code', {}, valueText(value.seen, 40))),
            element('span', { class: 'dim' }, 'as'),
            field,
          ),
        ),
      ),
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
    const close = (): void => this.show(undefined);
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
