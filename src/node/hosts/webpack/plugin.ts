// One plugin for webpack and Rspack, and for the frameworks that are built on them.
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { withoutQuery } from '../../rewrite/urls.js';
import { type BundleHost, BundleSession } from '../bundler/bundle-session.js';
import { type PageOptions, settingsFor } from '../bundler/options.js';
import { type Logger, printReport } from '../rollup/hooks.js';
import {
  baseOf,
  type Compilation,
  type Compiler,
  entriesOf,
  hasDevServer,
  isForPages,
  resolverOf,
  type WebpackModule,
} from './compiler.js';
import { addRule } from './rule.js';

export interface WebpackPlugin {
  apply(compiler: unknown): void;
}

/** What a framework knows better than its compiler does. */
export interface WebpackFramework extends Partial<BundleHost> {
  readonly root?: string;
  /** Globs of the modules that it generates. */
  readonly generated?: string[];
  /** It imports `BUNDLE_MODULE` by itself, and this is why it may not have. */
  readonly whyUnreached?: string;
  readonly logger?: Logger;
}

/** The file that stands for our module. The loader gives its text. */
export const BUNDLE_MODULE = fileURLToPath(new URL('in-bundle.js', import.meta.url));
const BUNDLE_LOADER = fileURLToPath(new URL('webpack-bundle-loader.js', import.meta.url));

/** After any plugin that adds modules. */
const LAST = { name: 'sitehooks', stage: 1000 };

/** The folders of the compilers that build for pages. A server's compiler leaves the verdict to them. */
const clientContexts = new Set<string>();
const runningClients = new Set<Compiler>();

/** A module may have come from a cache, or before a later module changed the plan. Those are built again. */
async function catchUp(compilation: Compilation, session: BundleSession): Promise<void> {
  const { project } = session;
  // A script may also be taken as text, or copied as a file.
  const modules = [...compilation.modules].filter(({ type, resource }) => type.startsWith('javascript') && resource);
  const pathOf = ({ resource = '' }: WebpackModule): string => withoutQuery(resource);
  for (const { resource = '' } of modules)
    if (project.graph.isOwn(resource) && !resource.endsWith('.html')) await project.graph.include(resource);
  const behind = new Set([
    ...project.stale(),
    ...project.missed(),
    ...(session.isModuleStale() ? [BUNDLE_MODULE] : []),
  ]);
  const rebuild = promisify(compilation.rebuildModule.bind(compilation));
  await Promise.all(modules.filter((module) => behind.has(pathOf(module))).map((module) => rebuild(module)));
  // A dev server may compile a module only once a page asks for it.
  if (!project.isServing) project.end(modules.map(pathOf));
}

function inject(compiler: Compiler, getSession: () => BundleSession, addsEntry: boolean): void {
  compiler.options.module.rules.push({
    include: (path: string) => path === BUNDLE_MODULE,
    enforce: 'post',
    sideEffects: true,
    use: [{ loader: BUNDLE_LOADER, options: { getSession } }],
  });
  // With no name, it goes ahead of every entry.
  if (addsEntry) new compiler.webpack.EntryPlugin(compiler.context, BUNDLE_MODULE, { name: undefined }).apply(compiler);
}

function applyTo(compiler: Compiler, options: PageOptions, framework: WebpackFramework): void {
  if (!compiler.webpack)
    throw new Error(
      'sitehooks/webpack needs webpack 5 or later. Upgrade webpack, or run sitehooks build on its output.',
    );
  const { root = compiler.context, generated = [], whyUnreached, logger } = framework;
  const found = settingsFor(root, options);
  const settings = { ...found, settings: { ...found.settings, ignore: [...found.settings.ignore, ...generated] } };
  const isClient = isForPages(compiler);
  const injects = !!options.inject;
  const rewrites = isClient || !injects;
  const isServing = (): boolean => !!compiler.watchMode && isClient && (framework.isServing ?? hasDevServer());
  const newSession = (): BundleSession =>
    new BundleSession(settings, {
      resolve: resolverOf(compiler),
      entries: () => entriesOf(compiler),
      // Next.js serves its files from the disk, also while it writes them.
      rebuild: () => new Promise((built) => compiler.watching?.invalidate(() => built())),
      base: baseOf(compiler),
      injects,
      ...framework,
      isServing: isServing(),
    });
  let session = newSession();

  if (isClient) {
    clientContexts.add(compiler.context);
    runningClients.add(compiler);
  }
  if (rewrites) addRule(compiler, () => session.project);
  if (isClient && injects) inject(compiler, () => session, !whyUnreached);

  let hasVerdict = true;
  async function begin(): Promise<void> {
    // Only a compiler that has started knows whether it serves.
    if (session.project.isServing !== isServing()) session = newSession();
    hasVerdict &&= isClient || !(runningClients.size || clientContexts.has(compiler.context));
    if (hasVerdict || rewrites) await session.begin();
  }

  const { hooks } = compiler;
  hooks.run.tapPromise('sitehooks', begin);
  hooks.watchRun.tapPromise('sitehooks', begin);
  hooks.finishMake.tapPromise(LAST, async (compilation) => {
    // A plugin's child compiler has our hooks too.
    if (compilation.compiler !== compiler) return;
    if (rewrites) await catchUp(compilation, session);
    const why = isClient ? 'the config has no entry' : `the config's target is ${compiler.options.target}, not a page`;
    if (!hasVerdict) return;
    const { lines, warnings, errors } = session.report(whyUnreached ?? why, {
      hasEntries: compilation.entries.size > 0,
    });
    const asError = (message: string): Error => new compiler.webpack.WebpackError(`sitehooks: ${message}`);
    // A dev server would cover the page, and the inspector, with a compilation's warnings.
    const logsWarnings = isServing() || !!logger;
    printReport(
      { lines, warnings: logsWarnings ? warnings : [], errors: [] },
      logger ?? compiler.getInfrastructureLogger('sitehooks'),
    );
    if (!logsWarnings) compilation.warnings.push(...warnings.map(asError));
    compilation.errors.push(...errors.map(asError));
  });
  hooks.done.tap('sitehooks', () => {
    if (!compiler.watchMode) runningClients.delete(compiler);
    session.reloadPages();
  });
  hooks.watchClose.tap('sitehooks', () => {
    runningClients.delete(compiler);
    session.close();
  });
}

export const pluginFor = (options: PageOptions, framework: WebpackFramework): WebpackPlugin => ({
  apply: (compiler) => applyTo(compiler as Compiler, options, framework),
});

/**
 * Makes each function that a hook names reachable, before anything is inlined, renamed or hashed.
 * @example export default { plugins: [sitehooks({ inject: true })] };
 */
export function sitehooks(options: PageOptions = {}): WebpackPlugin {
  return pluginFor(options, {});
}
