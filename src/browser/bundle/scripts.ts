// Runs a bundled script as a browser runs one that has a tag.
import type { BundledScript } from '../../shared/bundle.js';
import { report } from '../core/report.js';
import { type Dictionary, page } from '../core/values.js';

/** The add-ons, a hook's id and the dev tools all go by the running script's URL, and the bundle's says nothing. */
function callAs(src: string, code: () => void): void {
  Object.defineProperty(document, 'currentScript', { value: { src, dataset: {} }, configurable: true });
  try {
    code.call(page);
  } finally {
    Reflect.deleteProperty(document, 'currentScript');
  }
}

function runText(src: string, text: string): void {
  const script = document.createElement('script');
  script.nonce = document.querySelector<HTMLScriptElement>('script[nonce]')?.nonce ?? '';
  script.text = `${text}\n//# sourceURL=${src}`;
  document.head.appendChild(script).remove();
}

/** Nothing that it throws reaches the next script, or the site's code. */
export function runScript({ path, globals = [], code }: BundledScript<(() => void) | string>, base: string): void {
  const src = (base.startsWith('/') ? location.origin : '') + base + path;
  try {
    for (const name of globals) if (!(name in page)) (page as Dictionary)[name] = undefined;
    if (typeof code === 'string') runText(src, code);
    else callAs(src, code);
  } catch (error) {
    report(`${path.split('/').pop()} did not run to its end, and the site went on. Mend it:`, error);
    // A browser tells the page of a script that throws, and `sitehooks test` listens for that.
    dispatchEvent(new ErrorEvent('error', { filename: src, message: String(error) }));
  }
}
