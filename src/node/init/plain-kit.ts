// For any site but Jekyll's: a folder of pages, a server's templates, or a bundler's project.
import { existsSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { addonsVersion, CATCH_UP, inlineBootstrap, OWN_FOLDER } from '../engine/assets.js';
import { CONFIG_FILE, type Config } from '../engine/config.js';
import { isTemplate } from '../engine/files.js';
import { forAttribute } from '../rewrite/escape.js';
import { HIDDEN_FROM_JQUERY } from '../rewrite/html/tags.js';
import { addonFiles, type Kit, starters } from './kit.js';
import { readSourceFiles } from './source-files.js';
import { adviceForStack } from './stacks.js';

export const isSiteItself = (root: string): boolean =>
  !!adviceForStack(root) || ['index.html', 'hooks/post-hooks.js'].some((path) => existsSync(join(root, path)));

function snippetFor(base: string): string[] {
  const url = forAttribute(`${base}hooks/`);
  const type = `type="${HIDDEN_FROM_JQUERY.type}"`;
  const own = (name: string): string => `${OWN_FOLDER}/${name}.js?v=${addonsVersion()}`;
  const tag = (name: string): string => `<script data-cfasync="false" src="${url}${name}" ${type}></script>`;
  return [
    `<script data-sitehooks data-cfasync="false" data-post-hooks="${url}post-hooks.js" ${type}>${inlineBootstrap()}</script>`,
    ...[own(CATCH_UP), own('addons'), 'init-hooks.js', 'pre-hooks.js'].map(tag),
    // Without the fragment, Firefox would take this very response, and fire `load` before running it.
    `<link rel="preload" as="script" href="${url}post-hooks.js#ahead">`,
  ];
}

function guessFolders(root: string): { site: string; out: string } {
  const has = (name: string): boolean => existsSync(join(root, name));
  // A build's output must be outside the site.
  if (has('index.html')) return { site: '.', out: `../${basename(root)}-built` };
  return { site: ['public', 'dist', '_site', 'site', 'www'].find(has) ?? 'public', out: 'built' };
}

function stepForPages(root: string, site: string, hasServer: boolean): string[] {
  if (hasServer)
    return [
      "For production, paste the snippet above into your template's <head>, after the charset and before any script.",
      'To find a function and save a hook, start your server, and run `npx sitehooks dev <its address>`.',
    ];
  return [
    "`npx sitehooks build` adds our scripts to every page. To do without it, paste the snippet above into each page's <head>.",
    ...(existsSync(join(root, site)) ? [] : [`Put your site in ${site}/, or change "site" in ${CONFIG_FILE}.`]),
    `Run \`npx sitehooks dev ${site || '.'}\`, and press the sitehooks button in the page.`,
  ];
}

export function plainKit(root: string, { base = '/', site, snippet }: Config & { snippet?: boolean }): Kit {
  const files = readSourceFiles(root);
  const stack = adviceForStack(root);
  const ours = addonFiles('hooks');
  // A bundler's project that has these files has pasted the snippet.
  const hasSnippet = !stack || snippet || Object.keys(ours).some((path) => existsSync(join(root, path)));
  const folders = guessFolders(root);
  const owners = starters('hooks', 'init-hooks.js', 'pre-hooks.js', 'post-hooks.js');
  const hasServer = files.some(({ path }) => isTemplate(path) && !/\.(njk|liquid|hbs|pug)$/.test(path));
  return {
    root,
    ours: hasSnippet ? ours : {},
    owners,
    hookFiles: Object.keys(owners),
    files,
    config: { ...(stack?.folders ?? folders), defer: true },
    inlineScripts: hasSnippet ? [inlineBootstrap()] : [],
    ...(hasSnippet && { snippet: snippetFor(base) }),
    warnings: [],
    nextStep: stack?.nextStep ?? stepForPages(root, site ? relative(root, site) : folders.site, hasServer),
  };
}
