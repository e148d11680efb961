// For a WordPress: a must-use plugin, which no update of a theme or a plugin touches.
import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { addonsVersion, inlineBootstrap, readAsset } from '../engine/assets.js';
import { CONFIG_FILE, type Config } from '../engine/config.js';
import { pathFrom, realPathOf } from '../engine/paths.js';
import { hooksFolderOf } from '../hosts/hooks-folder.js';
import { contentReader } from '../hosts/wordpress/content.js';
import { FORMAT, PLUGIN_FILE, PLUGIN_FOLDER, type WordPress } from '../hosts/wordpress/install.js';
import { addonFiles, type Kit, starters } from './kit.js';
import { readSourceFiles } from './source-files.js';

const SNIPPET = /<script data-sitehooks[ >]/;

const asJson = (value: object): string => `${JSON.stringify(value, null, 2)}\n`;

function aboutConfig(root: string, { site, out }: Config): string[] {
  const isOtherSite = site !== undefined && realPathOf(site) !== root;
  return isOtherSite || (out && realPathOf(out) !== root)
    ? [`In ${CONFIG_FILE}, set "site" to "." and remove "out", so that \`sitehooks build\` builds for the plugin.`]
    : [];
}

/** A site that has pasted the snippet keeps it, since the plugin would give its pages everything twice. */
export function wordPressKit(wordPress: WordPress, options: Config & { snippet?: boolean }, plain: () => Kit): Kit {
  if (options.snippet) return plain();
  const { root, content } = wordPress;
  const templates = contentReader(wordPress)().files.filter(({ kind }) => kind === 'template');
  const pasted = templates.find((file) => SNIPPET.test(String(file.read())));
  const aboutPasted = pasted && `${pasted.label} has our snippet. Remove it, and run \`sitehooks init\` again`;
  if (pasted && !existsSync(join(content, PLUGIN_FILE))) {
    const kit = plain();
    return { ...kit, warnings: [...kit.warnings, `${aboutPasted}, to get the WordPress plugin in its place.`] };
  }

  const { folder, warnings } = hooksFolderOf({ root, site: root, hooks: options.hooks });
  const hooksFolder = pathFrom(root, folder) || '.';
  const hookFiles = starters(hooksFolder, 'init-hooks.js', 'pre-hooks.js', 'post-hooks.js');
  const config = { site: '.', defer: true };
  const hadSnippet = Object.keys(addonFiles(hooksFolder)).some((path) => existsSync(join(root, path)));
  const where = root === realPathOf('.') ? 'this folder' : `the folder ${pathFrom('.', root)}`;
  return {
    root,
    oursRoot: content,
    ours: {
      [PLUGIN_FILE]: readAsset('hooks/sitehooks.php'),
      ...addonFiles(posix.dirname(PLUGIN_FOLDER)),
      [`${PLUGIN_FOLDER}/setup.json`]: asJson({
        format: FORMAT,
        hooksFolder,
        version: addonsVersion(),
        bootstrap: inlineBootstrap(),
      }),
    },
    // A site that has hook files already gets no new settings, and `build` must still find it.
    owners: { ...hookFiles, [CONFIG_FILE]: asJson({ site: config.site }) },
    hookFiles: Object.keys(hookFiles),
    files: (existsSync(folder) && folder !== root ? readSourceFiles(folder) : []).map((file) => ({
      ...file,
      path: posix.join(hooksFolder, file.path),
    })),
    config,
    inlineScripts: [inlineBootstrap()],
    warnings: [
      ...wordPress.warnings,
      ...warnings,
      ...aboutConfig(root, options),
      ...(pasted ? [`${aboutPasted}. The plugin does its work.`] : []),
      ...(hadSnippet && !pasted
        ? [
            `If you have pasted our snippet into this site, remove it, and ${hooksFolder}/sitehooks/. The plugin does its work.`,
          ]
        : []),
    ],
    nextStep: [
      'The must-use plugin is active, and adds our scripts to every page that visitors see.',
      `To find a function and save a hook, run \`npx sitehooks dev <the address of your site>\` in ${where}.`,
      `Then run \`npx sitehooks build\` there, and again after each update. To go live, deploy ${wordPress.contentName}/mu-plugins/.`,
    ],
  };
}
