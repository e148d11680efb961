// The button that a dev server's pages have while the panel is closed.
import { button, element } from './dom.js';

const LABEL = 'Open the sitehooks inspector';

export interface Opener {
  readonly button: HTMLElement;
  showWarnings(count: number): void;
}

export function createOpener(onPress: (hasWarning: boolean) => void): Opener {
  const warnings = element('span', { class: 'warnings' });
  const onclick = (): void => onPress(!!warnings.textContent);
  const made = button({ class: 'launcher', 'aria-label': LABEL, onclick }, 'sitehooks', warnings);
  return {
    button: made,
    showWarnings(count) {
      warnings.textContent = count ? String(count) : '';
      made.ariaLabel = count ? `${LABEL}: ${count} ${count === 1 ? 'hook has' : 'hooks have'} never run` : LABEL;
    },
  };
}
