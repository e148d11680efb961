// Runs a bundled script as a browser runs one that has a tag.
import type { BundledScript } from '../../shared/bundle.js';
import { ORDER } from '../addons/kit/order.js';
import { report } from '../core/report.js';
import type { Core } from '../core/seam.js';
import { type Dictionary, page } from '../core/values.js';

/** The statement of a hook file that is running. A stack names only the bundle. */
let place: { file: string; line: number } | undefined;

/** Gives each hook that a hook file adds the place that its owner knows. */
export function placeHooks(core: Core): void {
  core.extend({
    // Ahead of all who read the place.
    order: ORDER.settings,
    onAdded(hook) {
      // A hook's place is its stack's second frame.
      if (place) hook.origin.stack = `${place.file}:${place.line}:1\n`.repeat(2);
    },
  });
}

/** The add-ons, a hook's id and the dev tools all go by the running script's URL, and the bundle's says nothing. */
function callAs(src: string, call: () => void): void {
  Object.defineProperty(document, 'currentScript', { value: { src, dataset: {} }, configurable: true });
  try {
    call();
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
export function runScript({ path, globals = [], code }: BundledScript, base: string): void {
  const src = (base.startsWith('/') ? location.origin : '') + base + path;
  const file = path.split('/').pop() as string;
  const atLine = (line: number): void => {
    place = { file, line };
  };
  try {
    for (const name of globals) if (!(name in page)) (page as Dictionary)[name] = undefined;
    if (typeof code === 'string') runText(src, code);
    else callAs(src, () => code.call(page, atLine));
  } catch (error) {
    const lineno = place?.line ?? 1;
    report(`${file} stopped at line ${lineno}, and the site went on. Mend it:`, error);
    // A browser tells the page of a script that throws, and `sitehooks test` listens for that.
    dispatchEvent(new ErrorEvent('error', { filename: file, lineno, message: String(error) }));
  }
  place = undefined;
}
