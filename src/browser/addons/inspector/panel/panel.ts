// The frame around the tabs.
import { createDock } from './dock.js';
import { button, element } from './dom.js';
import { findTab } from './find-tab.js';
import { hooksTab } from './hooks-tab.js';
import { timelineTab } from './timeline-tab.js';
import type { Tab, Workbench } from './view.js';

const ANNOUNCE_MS = 5000;

export interface Panel {
  readonly frame: HTMLElement;
  /** Draws again, unless that would take something from under the user's hand. */
  refresh(): void;
  select(title: string): void;
  focus(): void;
  /** Call this once the frame is shown or hidden. */
  makeRoom(): void;
}

export function createPanel(
  parts: Omit<Workbench, 'redraw' | 'announce' | 'unfolded'>,
  onClose: () => void,
  onSelect: (title: string) => void,
): Panel {
  const { dev } = parts;
  const status = element('div', { class: 'status', role: 'status' });
  const controls = element('div', { class: 'controls' });
  const content = element('div', { class: 'content', tabindex: 0, role: 'group', 'aria-label': 'Results' });
  const tabPanel = element('div', { role: 'tabpanel' }, controls, content);
  let statusTimer: ReturnType<typeof setTimeout>;
  let isPressed = false;

  function redraw(): void {
    const focusedKey = ((frame.getRootNode() as ShadowRoot).activeElement as HTMLElement | null)?.dataset.key;
    content.replaceChildren(element('div', {}, current.draw()));
    Array.from(content.querySelectorAll<HTMLElement>('[data-key]'))
      .find(({ dataset }) => dataset.key === focusedKey)
      ?.focus({ preventScroll: true });
    content.querySelector('[data-reveal]')?.scrollIntoView({ block: 'nearest' });
  }

  function announce(message: string): void {
    status.textContent = message;
    clearTimeout(statusTimer);
    statusTimer = setTimeout(() => status.replaceChildren(), ANNOUNCE_MS);
  }

  const workbench: Workbench = { ...parts, unfolded: new Set(), redraw, announce };
  const tabs = [hooksTab, timelineTab, findTab].map((make) => make(workbench));
  let current = tabs[0] as Tab;

  function select(title: string): void {
    current = tabs.find((tab) => tab.title === title) ?? current;
    for (const [index, tabButton] of tabButtons.entries()) {
      const isCurrent = tabs[index] === current;
      tabButton.setAttribute('aria-selected', String(isCurrent));
      tabButton.tabIndex = isCurrent ? 0 : -1;
    }
    tabPanel.setAttribute('aria-labelledby', current.title);
    controls.replaceChildren(...element('div', {}, current.controls).childNodes);
    status.replaceChildren();
    content.scrollTop = 0;
    redraw();
    onSelect(current.title);
  }

  function focus(): void {
    tabButtons[tabs.indexOf(current)]?.focus({ preventScroll: true });
  }

  function onFrameKey(event: KeyboardEvent): void {
    if (event.key !== 'Escape') return;
    // Or a dialog of the page would close too.
    event.preventDefault();
    onClose();
  }

  function onTabKey(event: KeyboardEvent): void {
    const at = tabs.indexOf(current);
    const next = { ArrowRight: at + 1, ArrowLeft: at - 1, Home: 0, End: -1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    select((tabs[(next + tabs.length) % tabs.length] as Tab).title);
    focus();
  }

  function switchTheme(): void {
    frame.dataset.theme = frame.dataset.theme === 'dark' ? 'light' : 'dark';
    dev.rememberLayout({ theme: frame.dataset.theme });
  }

  const tabButtons = tabs.map(({ title }) => button({ role: 'tab', id: title, onclick: () => select(title) }, title));
  const frame = element('section', {
    class: 'panel',
    'aria-label': 'sitehooks inspector',
    onkeydown: onFrameKey,
  });
  const darkScheme = matchMedia('(prefers-color-scheme: dark)');
  const followScheme = (): void => {
    frame.dataset.theme = darkScheme.matches ? 'dark' : 'light';
  };
  darkScheme.addEventListener('change', followScheme);
  followScheme();
  if (dev.layout.theme) frame.dataset.theme = dev.layout.theme;
  const { handle, sideButton, makeRoom } = createDock(frame, dev.layout, (layout) => dev.rememberLayout(layout));
  const iconButton = (name: string, label: string, onclick: () => void): HTMLElement =>
    button({ class: `icon ${name}`, 'aria-label': label, title: label, onclick });
  frame.append(
    handle,
    element(
      'div',
      { class: 'bar' },
      element('span', { class: 'brand' }, 'sitehooks'),
      element('div', { role: 'tablist', 'aria-label': 'Views', onkeydown: onTabKey }, tabButtons),
      iconButton('theme', 'Switch between light and dark', switchTheme),
      sideButton,
      iconButton('close', 'Close the inspector', onClose),
    ),
    tabPanel,
    status,
  );

  for (const type of ['pointerdown', 'pointerup', 'pointerleave', 'pointercancel']) {
    content.addEventListener(type, () => {
      isPressed = type === 'pointerdown';
    });
  }
  const isInUse = (): boolean => isPressed || !!content.querySelector('form:focus-within');
  return { frame, select, focus, makeRoom, refresh: () => isInUse() || redraw() };
}
