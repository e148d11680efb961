// Follows the bootstrap in its inline script. What varies comes from the tag's attributes,
// so the script's text, and with it its CSP hash, is the same on every site.
import { report } from '../core/report.js';
import type { BareHooks } from '../core/seam.js';

interface TrustedTypes {
  createPolicy(name: string, rules: { createScriptURL(): string }): { createScriptURL(url: string): string };
}

const { hooks, trustedTypes } = window as unknown as { hooks: BareHooks; trustedTypes: TrustedTypes };
const tag = document.currentScript as HTMLScriptElement;
const { configure, built, postHooks } = tag.dataset;

function loadScript(url: string): HTMLScriptElement {
  const script = document.createElement('script');
  script.nonce = tag.nonce;
  script.charset = tag.charset;
  script.onerror = () => report(`${url} did not load. Check that it is published and allowed by the CSP.`);
  try {
    script.src = trustedTypes.createPolicy('sitehooks', { createScriptURL: () => url }).createScriptURL('');
  } catch {
    // No Trusted Types here, or the site allows only policies of its own.
    script.src = url;
  }
  // It runs all the same, and code that looks at the document does not meet it.
  document.head.appendChild(script).remove();
  return script;
}

/**
 * A `defer` tag here in the head would run before the site's own deferred scripts and modules, and only the parser can
 * add one after them. So we do what such a tag does: the site's listeners get DOMContentLoaded once the file has run.
 */
function loadAheadOf(event: Event, url: string): void {
  const script = loadScript(url);
  event.stopImmediatePropagation();
  for (const type of ['load', 'error']) script.addEventListener(type, () => document.dispatchEvent(event));
}

if (configure) {
  // These two of Jekyll's settings are for the include itself.
  const { addons: _addons, defer: _defer, ...settings } = JSON.parse(configure) ?? {};
  // When this script is run again, what the page has set since, such as consent, stays.
  hooks.configure({ ...settings, ...hooks.core.state?.settings });
}

if (built) hooks.core.learn?.(JSON.parse(built));

// The site's code expects the document that its author wrote, so the build's tags go as soon as each has done its work.
// A deferred script has been queued by the end of parsing, and runs without its tag.
const BUILT_TAG = '[data-sitehooks=build]';

function removeBuiltTags(): void {
  // An old polyfill of the shadow DOM gives a list that is not iterable.
  for (const each of Array.from(document.querySelectorAll(BUILT_TAG))) each.remove();
}

function removeIfBuiltTag({ target }: Event): void {
  if ((target as Element).matches?.(BUILT_TAG)) (target as Element).remove();
}

removeBuiltTags();
document.addEventListener('readystatechange', removeBuiltTags);
for (const type of ['load', 'error']) document.addEventListener(type, removeIfBuiltTag, true);

if (postHooks) {
  // Resolved now, ahead of any <base>.
  const url = new URL(postHooks, document.baseURI).href;
  if (document.readyState === 'loading')
    addEventListener('DOMContentLoaded', (event) => loadAheadOf(event, url), { capture: true, once: true });
  else loadScript(url);
}
