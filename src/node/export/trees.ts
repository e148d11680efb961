// Lists the files that a project's messages may be written in. It prefers source, so nothing needs to have been built.
import { existsSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { convertPathToPattern, globSync } from 'tinyglobby';
import { isOwnScript } from '../engine/assets.js';
import { CONFIG_FILE } from '../engine/config.js';
import { folderHaving } from '../engine/editor-files.js';
import { isPage, isTemplate } from '../engine/files.js';
import { isWithin, realPathOf, toPosix } from '../engine/paths.js';
import { GENERATED } from '../hosts/hooks-folder.js';
import type { JekyllConfig } from '../hosts/jekyll/config.js';
import { sourceOf } from '../hosts/jekyll/index.js';
import { findWordPress, PLUGIN_FILE, PLUGIN_FOLDER } from '../hosts/wordpress/install.js';
import { adviceForStack, dependenciesOf } from '../init/stacks.js';

const WANTED = ['**', '**/.{vite,vue}press/**'];
/** Packages, tests and copies, at any depth. */
const UNWANTED = [
  '**/{node_modules,bower_components,site-packages,vendor/bundle,__tests__,__mocks__}/**',
  '**/*.{d,test,spec,cy,stories}.*',
  '**/.{vite,vue}press/{dist,cache,.cache,.temp}/**',
];
/** In a project's own folder, these are no part of its site. */
const NOT_SOURCE = [
  ...GENERATED,
  'coverage',
  'test',
  'tests',
  'e2e',
  'cypress',
  'storybook-static',
  'vendor',
  'storage',
];

export interface Tree {
  readonly folder: string;
  /** The files and folders in it to leave out. */
  readonly without: string[];
  readonly isWanted?: (path: string) => boolean;
}

const projectTree = (folder: string, ...without: string[]): Tree => ({
  folder,
  without: [...NOT_SOURCE.map((name) => join(folder, name)), ...without],
});

const isProject = (folder: string): boolean =>
  existsSync(join(folder, 'package.json')) || adviceForStack(folder) !== undefined;

/** Jekyll publishes a folder of any name, unless its config says otherwise. */
function jekyllTree(jekyll: JekyllConfig): Tree {
  const folder = sourceOf(jekyll);
  const excluded = [jekyll.values.exclude].flat().map((each) => resolve(folder, String(each)));
  const destination = resolve(jekyll.root, String(jekyll.values.destination ?? '_site'));
  const without = projectTree(folder).without.filter((each) => excluded.includes(each));
  return { folder, without: [...without, join(folder, '_site'), destination] };
}

/** A server keeps these outside the folder that it publishes. */
const templatesIn = (root: string): Tree => ({
  ...projectTree(root),
  isWanted: (path) => isTemplate(path) || (isPage(path) && /(^|\/)(templates|views)\//.test(path)),
});

/** What a generator or a bundler has made may be out of date, so its source is read in its place. */
export function treesOf(site: string | undefined, jekyll: JekyllConfig | undefined): Tree[] {
  const root = realPathOf('.');
  if (jekyll) return [jekyllTree(jekyll)];
  const content = findWordPress(site ?? root)?.content;
  if (content) {
    const without = [PLUGIN_FILE, PLUGIN_FOLDER].map((path) => join(content, path));
    return ['themes', 'plugins', 'mu-plugins'].map((name) => ({ folder: join(content, name), without }));
  }
  if (!site || isProject(site)) return withWorkspace(projectTree(site ?? root));
  const whole = { folder: site, without: [] };
  if (site === root || !isWithin(root, site)) return [whole];
  if (!isProject(root)) return existsSync(CONFIG_FILE) ? [whole, templatesIn(root)] : [whole];
  const stack = adviceForStack(root);
  const isGenerated = GENERATED.includes(basename(site)) || site === resolve(stack?.folders.site ?? '');
  const source = { folder: join(root, 'src'), without: [] };
  if (isGenerated && (stack || existsSync(source.folder))) return withWorkspace(projectTree(root, site));
  return stack ? [whole, ...withWorkspace(projectTree(root))] : [whole, source, templatesIn(root)];
}

/** A workspace's package is the project's own, as it is to a bundler's plugin. */
function withWorkspace(first: Tree): Tree[] {
  const trees = [first];
  for (const { folder } of trees) {
    for (const name of Object.keys(dependenciesOf(folder)).filter((each) => each !== 'sitehooks')) {
      const path = join('node_modules', name, 'package.json');
      const above = folderHaving(path, folder);
      const real = above && dirname(realPathOf(join(above, path)));
      if (real && !real.split(sep).includes('node_modules') && !trees.some((each) => each.folder === real))
        trees.push(projectTree(real));
    }
  }
  return trees;
}

/** Gives their paths in the tree. */
export function pathsIn({ folder: cwd, without, isWanted = () => true }: Tree): string[] {
  const skipped = without
    .filter((each) => each !== cwd && isWithin(cwd, each))
    .map((each) => `${convertPathToPattern(relative(cwd, each))}/**`);
  return globSync(WANTED, { cwd, ignore: [...UNWANTED, ...skipped] }).filter(
    (path) => isWanted(path) && !isOwnScript(toPosix(join(cwd, path))),
  );
}
