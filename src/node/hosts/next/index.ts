import { CONSOLE_LOGGER } from '../bundler/bundle-session.js';
import type { PageOptions } from '../bundler/options.js';
import { BUNDLE_MODULE, pluginFor } from '../webpack/plugin.js';
import { nextApp } from './app.js';
import { type NextConfig, WHY_UNREACHED } from './config.js';
import { commandOfProcess, projectFolder } from './process.js';
import { TurbopackRun, turbopackConfig } from './turbopack.js';

export type PluginOptions = Omit<PageOptions, 'inject' | 'defer'>;

/** By the project's folder. Next.js loads its config several times. */
const runs = new Map<string, TurbopackRun>();

function forWebpack(config: NextConfig, options: PageOptions): NextConfig {
  return {
    instrumentationClientInject: [BUNDLE_MODULE, ...(config.instrumentationClientInject ?? [])],
    webpack(given, build) {
      const own = config.webpack?.(given, build) ?? given;
      if (build.isServer) return own;
      // webpack's own resolver also knows the aliases in its config.
      const { resolve: _, ...app } = nextApp(build.dir, build.config);
      const framework = { ...app, root: build.dir, isServing: build.dev, whyUnreached: WHY_UNREACHED };
      own.plugins = [...(own.plugins ?? []), pluginFor(options, { ...framework, logger: CONSOLE_LOGGER })];
      return own;
    },
  };
}

function forTurbopack(root: string, config: NextConfig, options: PageOptions): NextConfig {
  const { command, hasPlan } = commandOfProcess();
  const isServing = command === 'dev';
  if (hasPlan && !runs.has(root)) runs.set(root, new TurbopackRun(root, config, options, isServing));

  async function runAfterProductionCompile(build: object): Promise<void> {
    const run = runs.get(root);
    if (!run) throw new Error('sitehooks/next was not started with this build. Run it as `next build`.');
    await run.finish();
    await config.compiler?.runAfterProductionCompile?.(build);
  }

  return {
    ...(command && turbopackConfig(root, config, isServing)),
    compiler: { ...config.compiler, runAfterProductionCompile },
  };
}

/**
 * Makes each function that a hook names reachable, and puts our scripts ahead of the app's client code.
 * The config may be an object, a promise or a function, and what comes back is of the same kind.
 * @example export default withSitehooks({ reactStrictMode: true });
 */
export function withSitehooks<Config extends object>(
  config: Config = {} as Config,
  options: PluginOptions = {},
): Config {
  const root = projectFolder();
  const all = { ...options, inject: true };

  function extend(given: unknown): unknown {
    if (typeof given === 'function') return (...args: unknown[]) => extend(given(...args));
    if (given instanceof Promise) return given.then(extend);
    const own = (given ?? {}) as NextConfig;
    return { ...own, ...(process.env.TURBOPACK ? forTurbopack(root, own, all) : forWebpack(own, all)) };
  }

  return extend(config) as Config;
}

export default withSitehooks;
