// How the modules of webpack and Rspack come to our loader.
import { fileURLToPath } from 'node:url';
import type { Project } from '../bundler/project.js';

const LOADER = fileURLToPath(new URL('webpack-loader.js', import.meta.url));

export function addRule(compiler: { options: { module: { rules: unknown[] } } }, getProject: () => Project): void {
  // Loaders run from last to first, so ours gets the map that one such as source-map-loader has read.
  compiler.options.module.rules.unshift({
    enforce: 'pre',
    include: (path: string) => getProject().graph.isOwn(path) && !path.endsWith('.html'),
    use: [{ loader: LOADER, options: { getProject } }],
  });
}
