// The element that keeps the panel and the site out of each other's way.
import findCss from './find.css';
import panelCss from './panel.css';

/** The site's shortcuts, focus traps and "click outside" handlers have no business with these. */
const KEPT_INSIDE = [
  ...['keydown', 'keyup', 'keypress', 'input', 'click', 'dblclick', 'touchstart'],
  ...['pointerdown', 'pointerup', 'mousedown', 'mouseup', 'focusin', 'focusout', 'focus', 'blur'],
];

export interface Enclosure {
  readonly element: HTMLElement;
  /** In place of what it showed before. */
  show(shown: HTMLElement | undefined): void;
}

function styledShadowOf(element: HTMLElement): ShadowRoot {
  const shadow = element.attachShadow({ mode: 'open' });
  const css = panelCss + findCss;
  if (shadow.adoptedStyleSheets) {
    // Unlike a <style>, a constructed sheet passes any CSP.
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(css);
    shadow.adoptedStyleSheets = [sheet];
  } else shadow.append(Object.assign(document.createElement('style'), { textContent: css }));
  return shadow;
}

/**
 * A focus trap captures events on the document, so they are stopped before they get there.
 * The panel's listeners get a plain copy, which has no default action and stays in the shadow.
 */
function keepEventsInside(element: HTMLElement): void {
  function divert(event: Event): void {
    const { type, target, relatedTarget, key, pointerId } = event as KeyboardEvent & PointerEvent;
    const isLeavingForUs = relatedTarget === element && (type === 'focusout' || type === 'blur');
    if (target === element || isLeavingForUs) event.stopPropagation();
    if (target !== element) return;
    const copy = Object.assign(new Event(type, { bubbles: true, cancelable: true }), { key, pointerId });
    const [inner] = event.composedPath();
    if (inner !== element && inner?.dispatchEvent(copy) === false) event.preventDefault();
  }
  for (const type of KEPT_INSIDE) addEventListener(type, divert, true);
}

/** All that is outside a modal dialog is inert, so the enclosure goes inside it, and above it as a popover. */
function place(element: HTMLElement): void {
  const modal = CSS.supports('selector(:modal)')
    ? Array.from(document.querySelectorAll('dialog:modal')).pop()
    : undefined;
  // Otherwise outside <body>, which a site may replace, or transform so that nothing in it can be fixed.
  const parent = modal ?? document.documentElement;
  if (element.parentNode === parent) return;
  parent.append(element);
  element.popover = modal ? 'manual' : null;
  if (modal) element.showPopover?.();
}

export function createEnclosure(): Enclosure {
  const element = document.createElement('sitehooks-inspector');
  const shadow = styledShadowOf(element);
  const dialogs = new MutationObserver(() => place(element));
  let current: HTMLElement | undefined;
  keepEventsInside(element);
  return {
    element,
    show(shown) {
      current?.remove();
      current = shown;
      dialogs.disconnect();
      if (!shown) return element.remove();
      shadow.append(shown);
      place(element);
      dialogs.observe(document, { subtree: true, childList: true, attributeFilter: ['open'] });
    },
  };
}
