// Jekyll makes a folder, and its config has settings for us. These are what the include would have told a page.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { globSync } from 'tinyglobby';
import { decodeScript } from '../../engine/encoding.js';
import { normaliseBase, pathFrom, realPathOf } from '../../engine/paths.js';
import type { Options } from '../../engine/seam.js';
import { withoutComments } from '../../rewrite/html/comments.js';
import { type JekyllConfig, readJekyllConfig } from './config.js';

export const sourceOf = ({ root, values }: JekyllConfig): string => resolve(root, String(values.source ?? '.'));

/** Jekyll starts this path at the folder that it is run in, which may be the config's or ours. */
const destinationsOf = ({ root, values }: JekyllConfig): string[] =>
  [root, '.'].map((folder) => realPathOf(resolve(folder, String(values.destination ?? '_site'))));

/** Jekyll copies these as they are, wherever `--destination` has sent them. */
function hasAssetsOf(config: JekyllConfig, site: string): boolean {
  const assets = globSync('assets/**/*.{js,css,svg,png,jpg}', {
    cwd: sourceOf(config),
    ignore: ['**/[_.]*/**', '**/_*'],
  });
  return assets.length > 0 && assets.every((path) => existsSync(join(site, path)));
}

function hasMade(config: JekyllConfig, site: string): boolean {
  const destinations = destinationsOf(config);
  // Its output is nowhere else, as under GitLab's `jekyll build -d public`.
  const isOnlyOutput =
    realPathOf(config.root) === dirname(site) && !config.values.destination && !destinations.some(existsSync);
  return destinations.includes(site) || isOnlyOutput || hasAssetsOf(config, site);
}

function settingsIn(config: JekyllConfig | undefined): Record<string, unknown> | undefined {
  const given = config?.values.sitehooks;
  return given && typeof given === 'object' ? { ...given } : undefined;
}

/** The config of the Jekyll site that made this folder. Another that is near it, as of a manual in `docs/`, is not ours. */
export function jekyllBehind(site: string): { config: JekyllConfig | undefined; warnings: string[] } {
  const [above, ...others] = [dirname(site), '.', 'docs'].map(readJekyllConfig);
  const config = [above, ...others].find((each) => each && realPathOf(each.root) !== site && hasMade(each, site));
  if (config) return { config, warnings: config.warnings };
  const name = pathFrom('.', site);
  const warning = `The sitehooks settings in ${above?.label} are not used, since Jekyll does not build into ${name}. If it does, set "destination" there.`;
  return { config, warnings: settingsIn(above) ? [warning] : [] };
}

/** `chirpy` for the gem `jekyll-theme-chirpy`, and for `owner/jekyll-theme-chirpy@v7`. */
function themeOf(config: JekyllConfig | undefined): string | undefined {
  const given = config?.values.remote_theme ?? config?.values.theme;
  return typeof given === 'string' ? given.replace(/^.*\/|@.*|jekyll-(theme-)?|-jekyll/g, '') : undefined;
}

export function optionsOfJekyll(config: JekyllConfig | undefined): Options {
  const settings = settingsIn(config);
  return {
    addons: settings?.addons === false ? [] : undefined,
    defer: settings?.defer === true,
    configure: settings,
    theme: themeOf(config),
  };
}

/** The path that Jekyll's links put the site under, as `/blog/`. */
export function baseOfJekyll(config: JekyllConfig | undefined): string | undefined {
  const { baseurl } = config?.values ?? {};
  if (typeof baseurl === 'string') return normaliseBase(baseurl.replace(/^\w+:\/\/[^/]*|[?#].*/g, ''), 'baseurl');
}

/** For a build that has given pages our scripts. */
export function aboutMissingInclude(config: JekyllConfig | undefined): string[] {
  if (!config) return [];
  const path = join(sourceOf(config), String(config.values.includes_dir ?? '_includes'), 'init-hooks.html');
  const hasCode = existsSync(path) && /<script/i.test(withoutComments(decodeScript(readFileSync(path)).text));
  const aboutInitHooks =
    'Pages without {% include sitehooks.html %} do not run what is in init-hooks.html. Add the include to their layout, or move that code to pre-hooks.js.';
  return hasCode ? [aboutInitHooks] : [];
}
