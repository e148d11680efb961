// webpack and Rspack share an interface. This is as much of it as we use.
import type { Resolve } from '../bundler/resolve.js';
import type { Logger } from '../rollup/hooks.js';

interface Hook<Args extends unknown[]> {
  tap(name: string, callback: (...args: Args) => void): void;
  tapPromise(name: string | { name: string; stage: number }, callback: (...args: Args) => Promise<void>): void;
}

export interface WebpackModule {
  readonly type: string;
  /** Its file, with any query. */
  readonly resource?: string;
}

export interface Compilation {
  readonly errors: Error[];
  readonly warnings: Error[];
  readonly compiler: Compiler;
  readonly entries: { readonly size: number };
  readonly modules: Iterable<WebpackModule>;
  rebuildModule(module: WebpackModule, done: (error?: unknown) => void): void;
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

export interface Compiler {
  readonly context: string;
  readonly watchMode?: boolean;
  readonly watching?: { invalidate(onBuilt: () => void): void };
  readonly options: {
    entry: unknown;
    target?: string | string[] | false;
    output: { publicPath?: unknown };
    resolve: { byDependency?: { esm?: object } };
    module: { rules: unknown[] };
  };
  readonly hooks: {
    readonly run: Hook<[]>;
    readonly watchRun: Hook<[]>;
    readonly finishMake: Hook<[Compilation]>;
    readonly done: Hook<[]>;
    readonly watchClose: Hook<[]>;
  };
  readonly resolverFactory: { get(type: 'normal', options: object): Resolver };
  readonly webpack: {
    readonly WebpackError: new (message: string) => Error;
    readonly EntryPlugin: new (
      context: string,
      request: string,
      options: { name: undefined },
    ) => { apply(compiler: Compiler): void };
  };
  getInfrastructureLogger(name: string): Logger;
}

const NO_PAGE = /^(async-node|node|webworker|electron[\d.]*-(main|preload)|deno|bun)[\d.]*$/;

export function isForPages({ options }: Compiler): boolean {
  const targets = [options.target || []].flat();
  return targets.includes('web') || !targets.some((target) => NO_PAGE.test(target));
}

/** Each sets its variable as it is imported, which a build may do too. */
export const hasDevServer = (): boolean => !!(process.env.WEBPACK_SERVE || process.env.RSPACK_SERVE);

export function baseOf({ options }: Compiler): string {
  const { publicPath } = options.output;
  return typeof publicPath === 'string' && /^\/(?!\/)[\w/.~-]*\/$/.test(publicPath) ? publicPath : '/';
}

export async function entriesOf({ options: { entry } }: Compiler): Promise<string[]> {
  const all: Record<string, { import?: string[] }> = typeof entry === 'function' ? await entry() : entry;
  return Object.values(all).flatMap((each) => each.import ?? []);
}

export const resolverOf =
  (compiler: Compiler): Resolve =>
  (specifier, importer) =>
    new Promise((done) => {
      // Rspack does not look under `byDependency` for us, and the file extensions are there.
      const { resolve: shared } = compiler.options;
      const forImports = { dependencyType: 'esm', ...shared, ...shared.byDependency?.esm };
      const resolver = compiler.resolverFactory.get('normal', forImports);
      resolver.resolve({}, importer.replace(/[\\/][^\\/]*$/, ''), specifier, {}, (_error, path) =>
        done(path || undefined),
      );
    });
