// The element that keeps the panel and the site out of each other's way.
import css from './panel.css';

/** The site's shortcuts and "click outside" handlers have no business with these. */
const KEPT_INSIDE = [
  'keydown',
  'keyup',
  'keypress',
  'input',
  'click',
  'dblclick',
  'pointerdown',
  'pointerup',
  'mousedown',
  'mouseup',
];

export function createHost(): ShadowRoot {
  const host = document.createElement('sitehooks-inspector');
  const shadow = host.attachShadow({ mode: 'open' });
  if (shadow.adoptedStyleSheets) {
    // Unlike a <style>, a constructed sheet passes any CSP.
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(css);
    shadow.adoptedStyleSheets = [sheet];
  } else shadow.append(Object.assign(document.createElement('style'), { textContent: css }));
  for (const type of KEPT_INSIDE) host.addEventListener(type, (event) => event.stopPropagation());
  return shadow;
}
