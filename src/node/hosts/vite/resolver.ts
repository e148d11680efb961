// Finds what an import means, as Vite will.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import enhancedResolve from 'enhanced-resolve';
import type { ResolvedConfig } from 'vite';
import type { Resolve } from '../bundler/resolve.js';

/** The resolver that Vite lends us asks no plugin, and it is a plugin that brings the `paths` of tsconfig.json, as in Astro. */
export function resolverOf(config: ResolvedConfig): Resolve {
  const byVite = config.createResolver();
  const configFile = ['tsconfig.json', 'jsconfig.json'].map((name) => join(config.root, name)).find(existsSync);
  if (!configFile) return byVite;
  const byPaths = enhancedResolve.create.sync({
    tsconfig: { configFile, references: 'auto' },
    extensions: config.resolve.extensions,
    extensionAlias: { '.js': ['.js', '.ts', '.tsx'] },
    modules: [],
  });
  return async (specifier, importer) =>
    (await byVite(specifier, importer)) ?? (byPaths(dirname(importer), specifier) || undefined);
}
