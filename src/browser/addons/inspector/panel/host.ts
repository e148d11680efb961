// The element that keeps the panel and the site out of each other's way.
import findCss from './find.css';
import panelCss from './panel.css';

/** The site's shortcuts, focus traps and "click outside" handlers have no business with these. */
const KEPT_INSIDE = [
  ...['keydown', 'keyup', 'keypress', 'input', 'click', 'dblclick', 'touchstart'],
  ...['pointerdown', 'pointerup', 'mousedown', 'mouseup', 'focusin', 'focusout', 'focus', 'blur'],
];

export interface PanelHost {
  readonly element: HTMLElement;
  /** In place of what it showed before. */
  show(shown: HTMLElement | undefined): void;
}

function styledShadowOf(host: HTMLElement): ShadowRoot {
  const shadow = host.attachShadow({ mode: 'open' });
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
function keepEventsInside(host: HTMLElement): void {
  function divert(event: Event): void {
    const { type, target, relatedTarget, key, pointerId } = event as KeyboardEvent & PointerEvent;
    const isLeavingForUs = relatedTarget === host && (type === 'focusout' || type === 'blur');
    if (target === host || isLeavingForUs) event.stopPropagation();
    if (target !== host) return;
    const copy = Object.assign(new Event(type, { bubbles: true, cancelable: true }), { key, pointerId });
    const [inner] = event.composedPath();
    if (inner !== host && inner?.dispatchEvent(copy) === false) event.preventDefault();
  }
  for (const type of KEPT_INSIDE) addEventListener(type, divert, true);
}

/** All that is outside a modal dialog is inert, so the host goes inside it, and above it as a popover. */
function place(host: HTMLElement): void {
  const modal = CSS.supports('selector(:modal)') ? [...document.querySelectorAll('dialog:modal')].pop() : undefined;
  // Otherwise outside <body>, which a site may replace, or transform so that nothing in it can be fixed.
  const parent = modal ?? document.documentElement;
  if (host.parentNode === parent) return;
  parent.append(host);
  host.popover = modal ? 'manual' : null;
  if (modal) host.showPopover?.();
}

export function createHost(): PanelHost {
  const host = document.createElement('sitehooks-inspector');
  const shadow = styledShadowOf(host);
  const dialogs = new MutationObserver(() => place(host));
  let current: HTMLElement | undefined;
  keepEventsInside(host);
  return {
    element: host,
    show(shown) {
      current?.remove();
      current = shown;
      dialogs.disconnect();
      if (!shown) return host.remove();
      shadow.append(shown);
      place(host);
      dialogs.observe(document, { subtree: true, childList: true, attributeFilter: ['open'] });
    },
  };
}
