// A WordPress with our must-use plugin, as a host.
import { createEngine } from '../../engine/engine.js';
import type { Edition, Host, Options } from '../../engine/seam.js';
import { resolveSettings } from '../../engine/settings.js';
import { contentReader } from './content.js';
import type { WordPress } from './install.js';
import { siteOf, type WordPressSite } from './site.js';

export type WordPressEdition = Omit<Edition, 'site'> & { readonly site: WordPressSite };

export function openWordPress(wordPress: WordPress, options: Options, host: Omit<Host, 'site'>): WordPressEdition {
  // The plugin asks WordPress where it is served.
  const settings = resolveSettings({ ...options, base: undefined });
  const site = siteOf(wordPress, contentReader(wordPress)(), settings);
  return createEngine(settings, { ...host, site: () => site }).edition() as WordPressEdition;
}
