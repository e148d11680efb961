// Where the panel sits, and how large it is.
import type { Layout } from '../dev-link.js';
import { button, element } from './dom.js';

const MIN_SIZE = 160;
/** Media queries still see the whole window, so a page that got any narrower would fall over itself. */
const MIN_PAGE_WIDTH = 760;
const KEY_STEP = 32;

export interface Dock {
  readonly handle: HTMLElement;
  readonly sideButton: HTMLElement;
  /** Gives the page as much less room as the panel takes. What the page has fixed in place stays put. */
  makeRoom(): void;
}

export function createDock(panel: HTMLElement, earlier: Layout, onChange: (layout: Layout) => void): Dock {
  let isRight = false;
  let size = 0;
  let pageSheet: CSSStyleSheet | undefined;
  const room = (): number => (isRight ? innerWidth : innerHeight);

  function makeRoom(): void {
    if (!document.adoptedStyleSheets) return;
    // A sheet, so that no attribute of the page's changes.
    pageSheet ??= new CSSStyleSheet();
    const narrower = `width: max(100% - ${size}px, min(100%, ${MIN_PAGE_WIDTH}px)) !important`;
    const longer = `margin-bottom: ${size}px !important; scroll-padding-bottom: ${size}px !important`;
    pageSheet.replaceSync(`html { ${isRight ? narrower : longer} }`);
    const others = document.adoptedStyleSheets.filter((sheet) => sheet !== pageSheet);
    document.adoptedStyleSheets = panel.isConnected ? [...others, pageSheet] : others;
  }

  function resize(wanted: number): void {
    size = Math.round(Math.max(MIN_SIZE, Math.min(wanted, room() - 24)));
    panel.style.setProperty('--size', `${size}px`);
    handle.setAttribute('aria-valuenow', String(Math.min(100, Math.round((size / room()) * 100))));
    makeRoom();
    onChange({ isRight, size });
  }

  function moveTo(right: boolean, wanted?: number): void {
    isRight = right;
    panel.dataset.side = right ? 'right' : 'bottom';
    handle.setAttribute('aria-orientation', right ? 'vertical' : 'horizontal');
    sideButton.title = sideButton.ariaLabel = right ? 'Dock to the bottom' : 'Dock to the right';
    resize(wanted ?? (right ? 480 : room() * 0.45));
  }

  const handle = element('div', {
    class: 'handle',
    role: 'separator',
    tabindex: 0,
    'aria-label': 'Resize the panel',
    onpointerdown: ({ pointerId }: PointerEvent) => handle.setPointerCapture(pointerId),
    onpointermove({ pointerId, clientX, clientY }: PointerEvent) {
      if (handle.hasPointerCapture(pointerId)) resize(room() - (isRight ? clientX : clientY));
    },
    onkeydown(event: KeyboardEvent) {
      const direction = { ArrowUp: 1, ArrowLeft: 1, ArrowDown: -1, ArrowRight: -1 }[event.key];
      if (!direction) return;
      event.preventDefault();
      resize(size + direction * KEY_STEP);
    },
  });
  const sideButton = button({ class: 'icon side', onclick: () => moveTo(!isRight) });
  moveTo(!!earlier.isRight, earlier.size);
  return { handle, sideButton, makeRoom };
}
