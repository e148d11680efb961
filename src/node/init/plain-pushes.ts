// A new site sends GTM plain pushes. The setting goes in the first hook file that each way of delivery runs.
import type { Kit } from './kit.js';

const SETTING = 'hooks.configure({ gtm: { cleanup: false } });';
const REASON = 'Each GTM event is one plain push.';

/** What follows each starter's text, by its file's name. */
const ADDITIONS: Record<string, string> = {
  'init-hooks.js': `\n// ${REASON}\n${SETTING}\n`,
  'init-hooks.html': `{%- comment -%} ${REASON} pre-hooks.js says so too. {%- endcomment -%}
<script data-cfasync="false"{% if include.nonce %} nonce="{{ include.nonce | escape }}"{% endif %}>${SETTING}</script>\n`,
  'pre-hooks.js': `\n// ${REASON} init-hooks.html says so too, but only the include runs that file.\n${SETTING}\n`,
};

const USES_OUR_GTM = /\bhooks\.gtm\b|\bfireGTMTag\b[^;]*\bfrom\s*['"]sitehooks['"]/;

export const ABOUT_PLAIN_PUSHES = `To send each GTM event as one plain push, add ${SETTING} to your init hooks.`;

const nameOf = (path: string): string => path.replace(/.*\//, '').toLowerCase();

/**
 * Gives the starters that have the setting. It gives none where the owner has such a file already, or where the site
 * sends to GTM through us though `init` has never run, since the setting would change its analytics.
 */
export function startersWithPlainPushes(
  { files }: Kit,
  starters: Kit['owners'],
  exists: (path: string) => boolean,
): Kit['owners'] | undefined {
  const isJekyll = !Object.keys(starters).some((path) => nameOf(path) === 'init-hooks.js');
  const names = isJekyll ? ['init-hooks.html', 'pre-hooks.js'] : ['init-hooks.js'];
  const chosen = Object.entries(starters).filter(([path]) => names.includes(nameOf(path)) && !exists(path));
  if (chosen.length < names.length || files.some(({ text }) => USES_OUR_GTM.test(text))) return;
  return Object.fromEntries(chosen.map(([path, text]) => [path, text + ADDITIONS[nameOf(path)]]));
}

/** For a Content Security Policy: the setting, if it is an inline script in one of these texts. */
export const inlineSettingIn = (texts: string[]): string[] =>
  texts.some((text) => text.includes(`>${SETTING}</script>`)) ? [SETTING] : [];
