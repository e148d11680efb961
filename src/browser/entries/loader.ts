// Follows the bootstrap in its inline script. What varies comes from the tag's attributes,
// so the script's text, and with it its CSP hash, is the same on every site.
import { report } from '../core/report.js';
import type { Host } from '../core/seam.js';

interface TrustedTypes {
  createPolicy(name: string, rules: { createScriptURL(): string }): { createScriptURL(url: string): string };
}

const { hooks, trustedTypes } = window as unknown as { hooks: Host; trustedTypes: TrustedTypes };
const tag = document.currentScript as HTMLScriptElement;
const { configure, postHooks } = tag.dataset;

function loadScript(url: string): void {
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
  document.head.append(script);
}

if (configure) {
  // `addons` in Jekyll's settings is for the include itself.
  const { addons: _, ...settings } = JSON.parse(configure) ?? {};
  hooks.configure(settings);
}

if (postHooks) {
  // Resolved now, ahead of any <base>.
  const url = new URL(postHooks, document.baseURI).href;
  // A `defer` tag here in the head would run before the site's own deferred scripts and modules.
  if (document.readyState === 'loading')
    addEventListener('DOMContentLoaded', () => loadScript(url), { capture: true, once: true });
  else loadScript(url);
}
