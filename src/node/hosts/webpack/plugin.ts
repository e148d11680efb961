// One plugin for webpack and Rspack, which share an interface. The types here are as much of it as we use.
import { fileURLToPath } from 'node:url';
import { type PluginOptions, settingsFor } from '../bundler/options.js';
import { Project } from '../bundler/project.js';

interface Hook<Args extends unknown[]> {
  tap(name: string, callback: (...args: Args) => void): void;
  tapPromise(name: string, callback: (...args: Args) => Promise<void>): void;
}

interface Compilation {
  readonly errors: Error[];
  readonly warnings: Error[];
  readonly hooks: { readonly finishModules: Hook<[]> };
}

interface Resolver {
  resolve(
    context: object,
    folder: string,
    request: string,
    state: object,
    done: (error: unknown, path?: string | false) => void,
  ): void;
}

interface Compiler {
  readonly context: string;
  readonly options: { entry: unknown; resolve: { byDependency?: { esm?: object } }; module: { rules: unknown[] } };
  readonly hooks: { readonly beforeCompile: Hook<[]>; readonly thisCompilation: Hook<[Compilation]> };
  readonly resolverFactory: { get(type: 'normal', options: object): Resolver };
  readonly webpack: { readonly WebpackError: new (message: string) => Error };
  getInfrastructureLogger(name: string): { info(message: string): void };
}

export interface WebpackPlugin {
  apply(compiler: unknown): void;
}

const LOADER = fileURLToPath(new URL('webpack-loader.js', import.meta.url));

async function entriesOf(entry: unknown): Promise<string[]> {
  const all: Record<string, { import?: string[] }> = typeof entry === 'function' ? await entry() : entry;
  return Object.values(all).flatMap((each) => each.import ?? []);
}

function applyTo(compiler: Compiler, options: PluginOptions): void {
  if (!compiler.webpack)
    throw new Error(
      'sitehooks/webpack needs webpack 5 or later. Upgrade webpack, or run sitehooks build on its output.',
    );
  const project = new Project(settingsFor(compiler.context, options), {
    resolve: (specifier, importer) =>
      new Promise((done) => {
        // Rspack does not look under `byDependency` for us, and the file extensions are there.
        const { resolve: shared } = compiler.options;
        const forImports = { dependencyType: 'esm', ...shared, ...shared.byDependency?.esm };
        const resolver = compiler.resolverFactory.get('normal', forImports);
        resolver.resolve({}, importer.replace(/[\\/][^\\/]*$/, ''), specifier, {}, (_error, path) =>
          done(path || undefined),
        );
      }),
  });

  // Loaders run from last to first, so ours gets the map that one such as source-map-loader has read.
  compiler.options.module.rules.unshift({
    enforce: 'pre',
    include: (path: string) => project.graph.isOwn(path) && !path.endsWith('.html'),
    use: [{ loader: LOADER, options: { getProject: () => project } }],
  });
  compiler.hooks.beforeCompile.tapPromise('sitehooks', async () =>
    project.begin(await entriesOf(compiler.options.entry)),
  );
  compiler.hooks.thisCompilation.tap('sitehooks', (compilation) => {
    compilation.hooks.finishModules.tap('sitehooks', () => {
      const { lines, warnings, errors } = project.report();
      const asError = (message: string): Error => new compiler.webpack.WebpackError(`sitehooks: ${message}`);
      if (lines.length) compiler.getInfrastructureLogger('sitehooks').info(lines.join('\n'));
      compilation.warnings.push(...warnings.map(asError));
      compilation.errors.push(...errors.map(asError));
    });
  });
}

/**
 * Makes each function that a hook names reachable, before anything is inlined, renamed or hashed.
 * @example export default { plugins: [sitehooks()] };
 */
export function sitehooks(options: PluginOptions = {}): WebpackPlugin {
  return { apply: (compiler) => applyTo(compiler as Compiler, options) };
}
