import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { JOURNEYS_FOLDER } from '../../shared/journey-files.js';
import { addonsVersion, inlineBootstrap, readAsset } from '../engine/assets.js';
import { CONFIG_FILE } from '../engine/config.js';
import { UserError } from '../engine/errors.js';
import { isWithin, pathFrom } from '../engine/paths.js';
import { readText } from '../engine/text-file.js';
import type { JekyllConfig } from '../hosts/jekyll/config.js';
import { withoutComments } from '../rewrite/html/comments.js';
import { hookFilesAmong, INCLUDE_SIGNATURE } from './earlier-system.js';
import { type JekyllLayout, layoutOf } from './jekyll-layout.js';
import { stepForInclude } from './jekyll-theme.js';
import { addonFiles, type Kit, starters } from './kit.js';

function requireOurs(path: string, label: string): void {
  if (!existsSync(path)) return;
  if (!readText(path, label).includes(INCLUDE_SIGNATURE))
    throw new UserError(
      `${label} was not written by this command, so it is not replaced. Rename it, and run init again.`,
    );
}

/** `initHooks` is that file's path among the includes, if it is there. */
function includeText(initHooks: string | undefined): string {
  const parts: Record<string, string> = {
    BOOTSTRAP: inlineBootstrap(),
    STAND_INS: readAsset('dist/stand-ins.js'),
    VERSION: addonsVersion(),
    INIT_HOOKS: initHooks ? `{% include ${initHooks} nonce=sitehooks_given_nonce %}` : '',
  };
  return readAsset('hooks/sitehooks.html').replace(
    /BOOTSTRAP|STAND_INS|VERSION|INIT_HOOKS/g,
    (word) => parts[word] as string,
  );
}

/** Jekyll 4 always leaves it out, unless `include` names it. In Jekyll 3 a site's own `exclude` replaces the default. */
function aboutNodeModules({ root, label, values }: JekyllConfig, { source }: JekyllLayout): string[] {
  const lists = (key: string): boolean => [values[key]].flat().some((each) => /node_modules/.test(String(each)));
  if (!['node_modules', 'package.json'].some((name) => existsSync(join(root, source, name)))) return [];
  if (lists('include')) return [`node_modules would be published. Take it out of "include" in ${label}.`];
  return values.exclude && !lists('exclude')
    ? [`Jekyll 3, which GitHub Pages uses, would publish node_modules. Add it to "exclude" in ${label}.`]
    : [];
}

/** `sitehooks build` takes them out again, but a site may do without that step. */
function aboutOwnFiles({ root, label, values }: JekyllConfig, { source }: JekyllLayout, folder: string): string[] {
  const isCopied = isWithin(join(root, source), folder) && ![values.exclude].flat().includes(CONFIG_FILE);
  return isCopied
    ? [`Add ${CONFIG_FILE} and ${JOURNEYS_FOLDER} to "exclude" in ${label}, or Jekyll publishes them.`, '']
    : [];
}

/** `folder` is where `init` was told to work. The site may be in its `docs/`. */
export function jekyllKit(config: JekyllConfig, folder: string): Kit {
  const { root } = config;
  const layout = layoutOf(config);
  const { source, layouts, includes, scripts, initHooks, files } = layout;
  const labelOf = (path: string): string => pathFrom('.', join(root, path)) || '.';
  if (posix.isAbsolute(source) || !isWithin(root, join(root, includes)))
    throw new UserError(
      `${config.label} puts the site's includes outside ${root}. Run init --jekyll in the source folder.`,
    );
  const include = posix.join(includes, 'sitehooks.html');
  requireOurs(join(root, include), labelOf(include));

  const present = hookFilesAmong(files).filter(({ path }) => /\.html$/i.test(path));
  const isOutOfReach = present.length > 0 && !present.some(({ path }) => path === initHooks);
  const isIncluded = files.some(({ text }) => /\{%-?\s*include\s+sitehooks\.html/.test(withoutComments(text)));
  const site = pathFrom(folder, join(root, layout.destination));
  const standIns = (config.values.sitehooks as { defer?: unknown } | null)?.defer
    ? [readAsset('dist/stand-ins.js')]
    : [];
  const ownInitHooks = isOutOfReach ? undefined : posix.relative(includes, initHooks);
  return {
    root,
    ours: { [include]: includeText(ownInitHooks), ...addonFiles(scripts) },
    owners: {
      ...(!isOutOfReach && { [initHooks]: readAsset('hooks/init-hooks.html') }),
      ...starters(scripts, 'pre-hooks.js', 'post-hooks.js'),
    },
    hookFiles: layout.hookFiles,
    files,
    // The include takes `defer` from Jekyll's own config.
    config: { site, out: site },
    inlineScripts: [inlineBootstrap(), ...standIns],
    warnings: [...config.warnings, ...aboutNodeModules(config, layout)],
    nextStep: [
      ...aboutOwnFiles(config, layout, folder),
      ...(isIncluded
        ? ['Your layout has the include. Run jekyll serve, and give its address to `npx sitehooks dev`.']
        : stepForInclude(config, files, { layouts: labelOf(layouts), includes: labelOf(includes) })),
    ],
  };
}
