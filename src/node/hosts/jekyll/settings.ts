// What the include would have told a page, for a Jekyll site whose pages get our scripts from `build` or `dev`.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Delivery } from '../../engine/payload.js';
import { withoutComments } from '../../init/source-files.js';
import { findJekyllConfig, type JekyllConfig, readJekyllConfig } from './config.js';

/** The config of the Jekyll site that made the folder, or else that of the working directory. */
export const jekyllConfigFor = (site: string): JekyllConfig | undefined =>
  readJekyllConfig(dirname(site)) ?? findJekyllConfig('.');

export function settingsIn(config: JekyllConfig | undefined): Record<string, unknown> | undefined {
  const given = config?.values.sitehooks;
  return given && typeof given === 'object' ? { ...given } : undefined;
}

/** Flags and our own config file win over `defer` and `addons`. */
export function withJekyllSettings(options: Delivery, config: JekyllConfig | undefined): Delivery {
  const settings = settingsIn(config);
  return { addons: settings?.addons === false ? [] : undefined, defer: settings?.defer === true, ...options, settings };
}

/** For a build that has given pages our scripts. */
export function aboutMissingInclude(config: JekyllConfig | undefined): string[] {
  if (!config) return [];
  const { source = '.', includes_dir: includes = '_includes' } = config.values;
  const path = join(config.root, String(source), String(includes), 'init-hooks.html');
  const hasCode = existsSync(path) && /<script/i.test(withoutComments(readFileSync(path, 'utf8')));
  const aboutInitHooks =
    'Pages without {% include sitehooks.html %} do not run what is in init-hooks.html. Add the include to their layout, or move that code to pre-hooks.js.';
  return [...config.warnings, ...(hasCode ? [aboutInitHooks] : [])];
}
