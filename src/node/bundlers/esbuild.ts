import { basename, dirname, extname, resolve } from 'node:path';
import type { Loader, Plugin, PluginBuild } from 'esbuild';
import { globSync } from 'tinyglobby';
import { type PluginOptions, Project, SOURCE_FILE } from './project.js';

export type { PluginOptions };

/** Reads the project's own files, by following imports from the entry points. */
async function readProject(build: PluginBuild, options: PluginOptions): Promise<Project> {
  const { absWorkingDir: root = process.cwd(), entryPoints = [] } = build.initialOptions;
  const project = new Project(root, options);

  async function follow(specifier: string, importer?: string): Promise<void> {
    const kind = importer ? 'import-statement' : 'entry-point';
    const { path, namespace, external } = await build.resolve(specifier, {
      kind,
      resolveDir: importer ? dirname(importer) : root,
    });
    const isPackage = !specifier.startsWith('.') && !!importer && /[\\/](node_modules|dist)[\\/]/.test(path);
    if (external || namespace !== 'file' || isPackage || !SOURCE_FILE.test(path)) return;
    for (const imported of project.add(path)) await follow(imported, path);
  }

  for (const entry of Object.values(entryPoints)) {
    const path = typeof entry === 'string' ? entry : entry.in;
    for (const file of path.includes('*') ? globSync(path, { cwd: root, absolute: true }) : [resolve(root, path)])
      await follow(file);
  }
  if (build.initialOptions.stdin) project.warnings.push('What stdin imports is not read. Give it as an entry point.');
  project.settle();
  return project;
}

/**
 * Makes each function that a hook names reachable, before esbuild renames or hashes anything.
 * @example await esbuild.build({ entryPoints: ['src/main.js'], bundle: true, plugins: [sitehooks()] });
 */
export function sitehooks(options: PluginOptions = {}): Plugin {
  return {
    name: 'sitehooks',
    setup(build) {
      let project: Project | undefined;

      build.onStart(async () => {
        project = await readProject(build, options);
        return { warnings: project.warnings.map((text) => ({ text })) };
      });

      build.onLoad({ filter: SOURCE_FILE, namespace: 'file' }, ({ path }) => {
        const output = project?.rewrite(path);
        if (!output) return;
        const map = output.generateMap({ source: basename(path), includeContent: true, hires: 'boundary' });
        const loader =
          build.initialOptions.loader?.[extname(path)] ?? (extname(path).replace(/^\.[cm]?/, '') as Loader);
        return { contents: `${output}\n//# sourceMappingURL=${map.toUrl()}`, loader, watchFiles: [path] };
      });
    },
  };
}

export default sitehooks;
