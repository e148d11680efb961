// Where the client's code starts. A framework's entry leads to the site's files only through modules that it makes on the
// way, so we go by the files themselves. The dev server and the build then see the same ones, and give the same names.
import { existsSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { convertPathToPattern, globSync } from 'tinyglobby';
import type { ResolvedConfig } from 'vite';
import { isPage } from '../../engine/files.js';
import { isWithin } from '../../engine/paths.js';
import { COMPONENT_FILE } from '../../rewrite/scan/sources.js';
import { ModuleGraph } from '../bundler/graph.js';
import type { Project } from '../bundler/project.js';
import { entriesOf } from '../rollup/hooks.js';
import { AUTO_IMPORTED, BUILD_MODULES, FOLDERS_BESIDE_ROOT, GENERATED_FOLDERS, vitePressIn } from './frameworks.js';
import { resolverOf } from './resolver.js';

const SOURCES = '**/*.{js,mjs,jsx,ts,mts,tsx,vue,svelte}';
const NEVER_BUNDLED = ['**/*.{d,test,spec,stories,config}.*', '**/{node_modules,__tests__}/**'];
const BESIDE_SOURCES = '{dist,build,coverage,test,tests,e2e,scripts}/**';

/** Frameworks agree on these names for what no page loads. */
const SERVER_FILE = /(^|[/.+])(server|(service-)?worker)[./]|\.remote\./;
/** Those are named for the page's address, which may have any word. */
const FOLDERS_OF_ROUTE = /^.*\/(?=\+[^/]*$)/;

export function inputsOf({ root, build }: ResolvedConfig): string[] {
  const given = entriesOf(build.rollupOptions.input ?? (build.lib ? build.lib.entry : undefined));
  return given.length
    ? given.map((entry) => (entry.startsWith('/') ? entry : `./${entry}`))
    : globSync('index.html', { cwd: root, absolute: true });
}

export const isInput = (config: ResolvedConfig, path: string): boolean =>
  inputsOf(config).some((input) => resolve(config.root, input) === resolve(path));

/** Without an HTML file among its inputs, a build passes no page through Vite. */
export const makesPages = (config: ResolvedConfig): boolean => inputsOf(config).some(isPage);

/** A framework's dev server may name no input at all. */
export function hasFrameworksEntry(config: ResolvedConfig): boolean {
  const inputs = inputsOf(config);
  return !inputs.length || inputs.some((input) => /[\\/]node_modules[\\/]/.test(input));
}

/** As globs for `ignore`. Vite's cache holds packages, wherever it has been moved to. */
export function generatedIn({ root, cacheDir }: ResolvedConfig, projectRoot: string): string[] {
  const folders = [cacheDir, ...GENERATED_FOLDERS.map((name) => join(projectRoot, name))];
  const apart = folders.filter((folder) => !isWithin(folder, root));
  return apart.map((folder) => `${convertPathToPattern(relative(root, folder))}/**`);
}

function filesOfSite({ root, publicDir, build }: ResolvedConfig, { settings, graph }: Project): string[] {
  const beside =
    settings.projectRoot === root ? [] : FOLDERS_BESIDE_ROOT.map((name) => join(settings.projectRoot, name));
  const folders = [existsSync(join(root, 'src')) ? join(root, 'src') : root, ...beside];
  const published = [publicDir, build.outDir].filter(Boolean).map((folder) => resolve(root, folder));
  return folders
    .flatMap((cwd) =>
      globSync(SOURCES, { cwd, absolute: true, ignore: [...NEVER_BUNDLED, BESIDE_SOURCES, BUILD_MODULES] }),
    )
    .map((path) => resolve(path))
    .filter((path) => graph.isOwn(path) && !published.some((folder) => isWithin(folder, path)))
    .sort();
}

/** Every file that is not there for the server alone. One that both import is found through the client's import. */
async function clientFiles(config: ResolvedConfig, project: Project): Promise<string[]> {
  const files = filesOfSite(config, project);
  const isForServer = (path: string): boolean =>
    COMPONENT_FILE.test(path)
      ? /\.server\.\w+$/.test(path)
      : SERVER_FILE.test(project.graph.labelOf(path).replace(FOLDERS_OF_ROUTE, ''));
  const server = new ModuleGraph(config.root, project.engine, resolverOf(config));
  await server.begin([], files.filter(isForServer));
  const needsNoImport = (path: string): boolean =>
    COMPONENT_FILE.test(path) || AUTO_IMPORTED.test(project.graph.labelOf(path));
  return files.filter((path) => !server.modules.has(path) || (needsNoImport(path) && !isForServer(path)));
}

/** For a project whose pages do not pass through Vite. */
export async function clientSources(config: ResolvedConfig, project: Project): Promise<string[]> {
  const { root } = config;
  if (vitePressIn(config))
    return ['@theme/index', ...globSync('**/*.md', { cwd: root, absolute: true, ignore: NEVER_BUNDLED }).sort()];
  return hasFrameworksEntry(config) ? clientFiles(config, project) : inputsOf(config);
}
