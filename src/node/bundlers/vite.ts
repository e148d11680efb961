import { relative } from 'node:path';
import { globSync } from 'tinyglobby';
import type { Plugin, ResolvedConfig } from 'vite';
import { type PluginOptions, Project, SOURCE_FILE } from './project.js';

export type { PluginOptions };

const NOT_THE_SITE = ['**/node_modules/**', '**/*.{test,spec,config,d}.*', 'dist/**', 'coverage/**'];

function readProject({ root, build }: ResolvedConfig, options: PluginOptions): Project {
  const project = new Project(root, options);
  const outDir = build.outDir.startsWith(root) ? relative(root, build.outDir) : build.outDir;
  const files = globSync('**/*.{js,mjs,cjs,jsx,ts,mts,cts,tsx,html}', {
    cwd: root,
    absolute: true,
    ignore: [...NOT_THE_SITE, `${outDir}/**`],
  });
  for (const file of files.sort()) project.add(file);
  project.settle();
  return project;
}

/**
 * Makes each function that a hook names reachable, before Vite renames or hashes anything.
 * @example export default { plugins: [sitehooks()] };
 */
export function sitehooks(options: PluginOptions = {}): Plugin {
  let config: ResolvedConfig;
  let project: Project | undefined;
  /** What each file was last rewritten to, if anything. */
  const rewritten = new Map<string, string | undefined>();

  function reread(): void {
    project = readProject(config, options);
    for (const warning of project.warnings) config.logger.warnOnce(`[sitehooks] ${warning}`);
  }

  return {
    name: 'sitehooks',
    enforce: 'pre',
    configResolved(resolved) {
      config = resolved;
    },
    buildStart: reread,
    transform(code, id) {
      const [path = '', query = ''] = id.split('?');
      if (!SOURCE_FILE.test(path) || /\b(raw|url|worker)\b/.test(query)) return;
      const output = project?.rewrite(path, code);
      rewritten.set(path, output?.toString());
      return output && { code: output.toString(), map: output.generateMap({ hires: 'boundary' }).toString() };
    },
    // A new hook in one file changes how another is rewritten.
    handleHotUpdate({ file, server }) {
      if (!SOURCE_FILE.test(file) && !file.endsWith('.html')) return;
      reread();
      const isStale = [...rewritten].some(
        ([path, code]) => path !== file && project?.rewrite(path)?.toString() !== code,
      );
      if (!isStale) return;
      server.moduleGraph.invalidateAll();
      server.ws.send({ type: 'full-reload' });
    },
  };
}

export default sitehooks;
