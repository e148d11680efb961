// The controls of the form that saves a hook.
import { type Child, element } from './dom.js';

export interface RadioGroup<Value> {
  readonly element: HTMLElement;
  chosen(): Value;
  choose(value: Value): void;
}

export const textField = (key: string, value: string, label?: string): HTMLInputElement =>
  element('input', { type: 'text', value, required: '', spellcheck: false, 'aria-label': label, 'data-key': key });

export const group = (legend: string, ...children: Child[]): HTMLElement =>
  element('fieldset', {}, element('legend', {}, legend), element('div', { class: 'choices' }, children));

/** The first is chosen at the start. */
export function radioGroup<Value extends string>(
  legend: string,
  options: readonly (readonly [value: Value, label: string])[],
  hint?: Child,
): RadioGroup<Value> {
  const radios = options.map(([value], index) =>
    element('input', { type: 'radio', name: legend, value, checked: index ? undefined : '', 'data-key': value }),
  );
  const labels = options.map(([, label], index) => element('label', {}, radios[index], label));
  return {
    element: group(legend, labels, hint),
    chosen: () => radios.find(({ checked }) => checked)?.value as Value,
    choose(value) {
      for (const radio of radios) radio.checked = radio.value === value;
    },
  };
}
