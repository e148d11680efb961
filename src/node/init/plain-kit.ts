// For any site but Jekyll's: a folder of pages, a server's templates, or a bundler's project.
import { existsSync } from 'node:fs';
import { basename, join, posix } from 'node:path';
import { addonsVersion, CATCH_UP, inlineBootstrap, OWN_FOLDER } from '../engine/assets.js';
import { CONFIG_FILE, type Config } from '../engine/config.js';
import { decodeScript } from '../engine/encoding.js';
import { isTemplate } from '../engine/files.js';
import { isWithin, pathFrom } from '../engine/paths.js';
import { hookFilesIn } from '../hosts/disk.js';
import { PUBLIC_FOLDERS } from '../hosts/hooks-folder.js';
import { forAttribute } from '../rewrite/escape.js';
import { HIDDEN_FROM_JQUERY } from '../rewrite/html/tags.js';
import { addonFiles, type Kit, starters } from './kit.js';
import { presentHooksFolder } from './project.js';
import { readSourceFiles } from './source-files.js';
import { adviceForStack } from './stacks.js';

export const isSiteItself = (root: string): boolean =>
  !!adviceForStack(root) || ['index.html', 'hooks/post-hooks.js'].some((path) => existsSync(join(root, path)));

/** `folder` is the URL of the hooks folder. */
function snippetFor(folder: string): string[] {
  const url = forAttribute(folder);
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

function stepForPages(root: string, site: string, hooks: string, hasServer: boolean): string[] {
  const isPublished = isWithin(join(root, site), join(root, hooks)) || !existsSync(join(root, site));
  if (hasServer)
    return [
      ...(isPublished
        ? []
        : [`The snippet needs the hook files in your public folder. Run \`npx sitehooks init ${site}\`.`]),
      "For production, paste the snippet above into your template's <head>, after the charset and before any script.",
      'To find a function and save a hook, start your server, and run `npx sitehooks dev <its address>`.',
    ];
  return [
    "`npx sitehooks build` adds our scripts to every page. To do without it, paste the snippet above into each page's <head>.",
    ...(existsSync(join(root, site)) ? [] : [`Put your site in ${site}/, or change "site" in ${CONFIG_FILE}.`]),
    `Run \`npx sitehooks dev ${site || '.'}\`, and press the sitehooks button in the page.`,
  ];
}

/** The hooks that the project has saved so far, for the folder that takes their place. */
function carriedOver(from: string, to: string): Kit['owners'] {
  const files = Object.entries(hookFilesIn(from));
  return Object.fromEntries(files.map(([phase, file]) => [`${to}/${phase}-hooks.js`, decodeScript(file.read()).text]));
}

const aboutCarried = (from: string, to: string, isInConfig: boolean): string =>
  `There are two hooks folders now. The snippet loads ${to}/, so the hook files in ${from}/ were copied there. Remove ${from}/${isInConfig ? `, and take "hooks" out of ${CONFIG_FILE}` : ''}.`;

export interface PlainOptions extends Config {
  readonly snippet?: boolean;
  /** The project's public folder, if `init` was given that. The hook files then go in there. */
  readonly published?: string;
}

export function plainKit(root: string, { base = '/', snippet, published, ...config }: PlainOptions): Kit {
  const files = readSourceFiles(root);
  const stack = published ? undefined : adviceForStack(root);
  const folders = published ? { site: pathFrom(root, published), out: 'built' } : guessFolders(root);
  const site = config.site && !published ? pathFrom(root, config.site) : folders.site;
  const present = presentHooksFolder(root, published);
  const hooks = isWithin(published ?? root, join(root, present)) ? present : published ? `${site}/hooks` : 'hooks';
  const carried = published && hooks !== present ? carriedOver(join(root, present), hooks) : {};
  const owners = { ...starters(hooks, 'init-hooks.js', 'pre-hooks.js', 'post-hooks.js'), ...carried };

  // A project that has these files has pasted the snippet, which goes on loading them from there.
  const pasted = [hooks, 'hooks'].filter((folder) => existsSync(join(root, folder, OWN_FOLDER, 'addons.js')));
  const hasSnippet = !stack || snippet || pasted.length > 0;
  const ours = [hooks, ...pasted].flatMap((folder) => Object.entries(addonFiles(folder)));
  const servedFrom = [site, ...PUBLIC_FOLDERS].find((folder) => hooks.startsWith(`${folder}/`));
  const hasServer = files.some(({ path }) => isTemplate(path) && !/\.(njk|liquid|hbs|pug)$/.test(path));
  return {
    root,
    ours: hasSnippet ? Object.fromEntries(ours) : {},
    owners,
    hookFiles: Object.keys(owners),
    files: files.filter(({ path }) => !(`${hooks}/${posix.relative(present, path)}` in carried)),
    config: { ...(stack?.folders ?? folders), defer: true },
    inlineScripts: hasSnippet ? [inlineBootstrap()] : [],
    ...(hasSnippet && { snippet: snippetFor(`${base}${posix.relative(servedFrom ?? '.', hooks)}/`) }),
    warnings: Object.keys(carried).length ? [aboutCarried(present, hooks, !!config.hooks)] : [],
    nextStep: stack?.nextStep ?? stepForPages(root, site, hooks, hasServer),
  };
}
