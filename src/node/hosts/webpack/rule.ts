// How the modules of webpack and Rspack come to our loader.
import { fileURLToPath } from 'node:url';
import type { Project } from '../bundler/project.js';

export interface LoaderOptions {
  getProject(): Project;
  /** The loader runs both ahead of the project's own and after them, and chooses one of the two for each module. */
  readonly stage: 'pre' | 'post';
}

const LOADER = fileURLToPath(new URL('webpack-loader.js', import.meta.url));

export function addRule(compiler: { options: { module: { rules: unknown[] } } }, getProject: () => Project): void {
  const ruleFor = (stage: LoaderOptions['stage']): object => ({
    enforce: stage,
    include: (path: string) => getProject().graph.isOwn(path) && !path.endsWith('.html'),
    use: [{ loader: LOADER, ident: `sitehooks-${stage}`, options: { getProject, stage } satisfies LoaderOptions }],
  });
  // Loaders run from last to first. So ours gets the map that one such as source-map-loader has read, and is ahead of
  // one that counts coverage.
  compiler.options.module.rules.unshift(ruleFor('pre'));
  compiler.options.module.rules.push(ruleFor('post'));
}
