// Strings become text nodes here, and nowhere is markup parsed: no value can be anything but text.
export type Child = Node | string | false | null | undefined | Child[];
type Attributes = Record<string, string | number | boolean | undefined | ((event: never) => void)>;

/** An attribute named `onclick` or the like adds a listener. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') made.addEventListener(name.slice(2), value as EventListener);
    else if (value !== undefined) made.setAttribute(name, String(value));
  }
  made.append(...((children as unknown[]).flat(Infinity).filter(Boolean) as (Node | string)[]));
  return made;
}

/** Through the object model, since a strict CSP forbids the `style` attribute. */
export function styled<Made extends HTMLElement>(made: Made, properties: Record<string, string>): Made {
  for (const [name, value] of Object.entries(properties)) made.style.setProperty(name, value);
  return made;
}

export const button = (attributes: Attributes, ...children: Child[]): HTMLButtonElement =>
  element('button', { type: 'button', ...attributes }, ...children);

export const badge = (text: string, tone = text): HTMLElement =>
  element('span', { class: 'badge', 'data-tone': tone }, text);

export const note = (title: string, ...text: Child[]): HTMLElement =>
  element('div', { class: 'note' }, element('strong', {}, title), element('p', {}, ...text));
