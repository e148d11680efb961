// A new site sends GTM plain pushes. The setting goes in its init hooks, which every way of delivery runs first.
import type { Kit } from './kit.js';

const SETTING = 'hooks.configure({ gtm: { cleanup: false } });';
const REASON = 'Each GTM event is one plain push. See "cleanup" in docs/gtm.md.';

/** What follows the starter's text, by the file's extension. */
const ADDITIONS = {
  js: `\n// ${REASON}\n${SETTING}\n`,
  html: `{%- comment -%} ${REASON} {%- endcomment -%}
<script data-cfasync="false"{% if include.nonce %} nonce="{{ include.nonce | escape }}"{% endif %}>${SETTING}</script>\n`,
};

const INIT_HOOKS = /(?:^|\/)init-hooks\.(js|html)$/i;
const USES_OUR_GTM = /\bhooks\.gtm\b|\bfireGTMTag\b[^;]*\bfrom\s*['"]sitehooks['"]/;

export const ABOUT_PLAIN_PUSHES = `To send each GTM event as one plain push, add ${SETTING} to your init hooks.`;

/** The setting would change the analytics of such a site, though `init` has never run there. */
export const sendsToGtmAlready = ({ files }: Kit): boolean => files.some(({ text }) => USES_OUR_GTM.test(text));

export const isInitHooks = (path: string): boolean => INIT_HOOKS.test(path);

export const withPlainPushes = (path: string, starter: string): string =>
  starter + ADDITIONS[/\.js$/i.test(path) ? 'js' : 'html'];

/** For a Content Security Policy: the setting, if it is an inline script in one of these texts. */
export const inlineSettingIn = (texts: string[]): string[] =>
  texts.some((text) => text.includes(`>${SETTING}</script>`)) ? [SETTING] : [];
