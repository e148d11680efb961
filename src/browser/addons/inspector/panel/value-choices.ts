// The part of the form in which values are ticked and named. None is ever ticked for the user.
import type { ValueToSend } from '../../../../shared/dev-protocol.js';
import { expressionFor } from '../../../../shared/hook-text.js';
import type { Ran } from '../finder.js';
import { faultInName, type Offer, offersOf } from '../offers.js';
import { badge, type Child, element } from './dom.js';
import { group, textField } from './form-parts.js';
import { valueText } from './format.js';
import type { Workbench } from './view.js';

const ABOUT_TYPED = 'What a visitor types may be personal. Send it only if you need it.';
const ABOUT_PENDING = 'It has not finished, so its result is not offered. If it finishes, open this form again.';

interface Choice {
  readonly offer: Offer;
  readonly tick: HTMLInputElement;
  readonly name: HTMLInputElement;
  readonly fault: HTMLElement;
}

function originOf({ fromField, path, only }: Offer): string {
  if (!fromField) return expressionFor(path).replaceAll('?.[', '[').replaceAll('?.', '.');
  if (!fromField.name) return 'from the field';
  return `${only?.is === fromField.name ? 'only ' : ''}from the field “${fromField.name}”`;
}

function draw({ offer, tick, name, fault }: Choice): Child {
  return element(
    'div',
    { class: 'value' },
    element('label', {}, tick, element('code', {}, valueText(offer.seen, 40))),
    element('span', { class: 'dim' }, 'as'),
    name,
    element(
      'span',
      { class: 'origin' },
      element('span', { class: 'dim' }, originOf(offer)),
      ' ',
      offer.isTyped && badge('typed', 'warn'),
    ),
    fault,
  );
}

export class ValueChoices {
  readonly element: Child;
  private readonly choices: Choice[];

  constructor(
    ran: Ran,
    private readonly workbench: Workbench,
  ) {
    const { finder, copier } = workbench;
    this.choices = offersOf(ran, finder, copier).map((offer) => {
      const name = textField(`field ${offer.field}`, offer.field, `Name for ${valueText(offer.seen, 40)}`);
      const fault = element('p', { class: 'fault', role: 'alert', id: `fault-${offer.field}` });
      name.setAttribute('aria-describedby', fault.id);
      // A name that is being mended loses its mark at once. Any other is not judged while it is half typed.
      name.addEventListener('input', () => this.choices.some((each) => each.fault.textContent) && this.check());
      const tick = element('input', { type: 'checkbox', 'data-key': `tick ${offer.field}` });
      tick.addEventListener('change', () => this.check());
      return { offer, tick, name, fault };
    });
    const hints = [
      this.choices.some(({ offer }) => offer.isTyped) && ABOUT_TYPED,
      ran.promise === 'pending' && ABOUT_PENDING,
    ];
    const drawnHints = hints.map((hint) => hint && element('p', { class: 'dim hint' }, hint));
    this.element = this.choices.length > 0 && group('Values to send', this.choices.map(draw), drawnHints);
  }

  ticked(): ValueToSend[] {
    return this.choices.flatMap(({ offer: { path, isReadFirst, only, field }, tick, name }) =>
      tick.checked ? { field: name.disabled ? field : name.value.trim(), path, isReadFirst, only } : [],
    );
  }

  untickResults(): void {
    for (const { offer, tick } of this.choices) if (offer.path[0] === 'result') tick.checked = false;
  }

  /** A plain hook prints its values with no names. */
  setNamed(isNamed: boolean): void {
    for (const { name } of this.choices) name.disabled = !isNamed;
  }

  /** Says under each bad name what is wrong with it, and gives their fields. */
  check(): HTMLInputElement[] {
    const earlier: string[] = [];
    return this.choices.flatMap(({ tick, name, fault }) => {
      const isSent = tick.checked && !name.disabled;
      const reason = isSent ? faultInName(name.value.trim(), earlier, this.workbench.copier) : undefined;
      if (isSent) earlier.push(name.value.trim());
      // An alert is read out again whenever its text is set.
      if (fault.textContent !== (reason ?? '')) fault.textContent = reason ?? '';
      name.setAttribute('aria-invalid', String(!!reason));
      return reason ? name : [];
    });
  }
}
