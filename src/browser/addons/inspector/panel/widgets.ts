// The parts that more than one tab uses.
import { PLAIN_HOOK } from '../../../../shared/dev-protocol.js';
import { HOOK_KINDS } from '../../../../shared/hook-text.js';
import type { HookType } from '../../../core/types.js';
import { fileFor, snippetFor } from '../snippets.js';
import { button, type Child, element } from './dom.js';
import type { Workbench } from './view.js';

export function searchBox(label: string, { redraw }: Workbench): HTMLInputElement {
  return element('input', {
    type: 'search',
    'aria-label': label,
    placeholder: label,
    spellcheck: false,
    oninput: redraw,
  });
}

export function exportButton(fileName: string, data: () => unknown): HTMLElement {
  const save = (): void => {
    const href = URL.createObjectURL(new Blob([JSON.stringify(data(), null, 2)], { type: 'application/json' }));
    element('a', { href, download: fileName }).click();
    setTimeout(() => URL.revokeObjectURL(href), 10_000);
  };
  return button({ onclick: save }, 'Export JSON');
}

/** It stays unfolded when the tab is drawn again. Its body is made only then. */
export function foldable(key: string, { unfolded, redraw }: Workbench, summary: Child, body: () => Child): HTMLElement {
  const toggle = (event: Event): void => {
    event.preventDefault();
    if (!unfolded.delete(key)) unfolded.add(key);
    redraw();
  };
  const isOpen = unfolded.has(key);
  return element(
    'details',
    { open: isOpen ? '' : undefined },
    element('summary', { 'data-key': key, onclick: toggle }, summary),
    isOpen && body(),
  );
}

export function copyButtons(key: string, name: string, type: HookType, workbench: Workbench): Child {
  const { unfolded, redraw, announce, unnoticed } = workbench;
  const keyOf = (kind: string): string => `copy ${kind} ${key}`;
  const shown = HOOK_KINDS.find((kind) => unfolded.has(keyOf(kind)));

  async function copy(kind: string): Promise<void> {
    for (const each of unfolded) if (each.startsWith('copy ')) unfolded.delete(each);
    unfolded.add(keyOf(kind));
    redraw();
    try {
      await unnoticed(() => navigator.clipboard.writeText(snippetFor(kind, name, type)));
      announce(`Copied. Paste it into ${fileFor(type)}.`);
    } catch {
      announce(`The clipboard is not available here. Copy the code shown into ${fileFor(type)}.`);
    }
  }

  const buttons = HOOK_KINDS.map((kind) => {
    const text = kind === PLAIN_HOOK ? 'Copy hook' : kind;
    const label = kind === PLAIN_HOOK ? `${text} for ${name}` : `Copy ${kind} hook for ${name}`;
    return button({ 'data-key': keyOf(kind), 'aria-label': label, onclick: () => copy(kind) }, text);
  });
  return [
    element('span', { class: 'copy' }, buttons),
    shown && element('pre', { class: 'snippet' }, snippetFor(shown, name, type)),
  ];
}
