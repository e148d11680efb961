import { resolve } from 'node:path';
import { pathFrom } from '../../engine/paths.js';
import { CONSOLE_LOGGER } from '../bundler/bundle-session.js';
import type { PageOptions } from '../bundler/options.js';
import { pluginFor, type WebpackPlugin } from '../webpack/plugin.js';

export type { PageOptions as PluginOptions };

/** As much of what Docusaurus gives a plugin as we use. */
export interface DocusaurusContext {
  readonly siteDir: string;
  readonly generatedFilesDir: string;
  readonly siteConfig: { readonly staticDirectories: string[] };
}

export interface DocusaurusPlugin {
  readonly name: string;
  configureWebpack(config: unknown, isServer: boolean): { plugins: WebpackPlugin[] };
}

/**
 * Makes each function that a hook names reachable, and puts our scripts ahead of the site's client code.
 * @example export default { plugins: ['sitehooks/docusaurus'] };
 */
export function sitehooks(context: DocusaurusContext, given: PageOptions & { id?: string } = {}): DocusaurusPlugin {
  const { siteDir, generatedFilesDir, siteConfig } = context;
  // Docusaurus gives every plugin an id.
  const { id: _, inject = true, ...options } = given;
  const plugin = pluginFor(
    { ...options, inject },
    {
      root: siteDir,
      generated: [pathFrom(siteDir, generatedFilesDir)],
      publicFolders: siteConfig.staticDirectories.map((folder) => resolve(siteDir, folder)),
      startsLate: true,
      logger: CONSOLE_LOGGER,
    },
  );
  return { name: 'sitehooks', configureWebpack: (_config, isServer) => ({ plugins: isServer ? [] : [plugin] }) };
}

export default sitehooks;
