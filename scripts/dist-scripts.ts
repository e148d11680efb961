// Every script in dist/, made afresh from the source.
import { appendFileSync, chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { ADDONS } from '../src/shared/addons.js';
import { editorTypes } from './editor-types.js';
import { bundle, minifiedScript } from './minify.js';

export const PLUGINS = ['esbuild', 'vite', 'rollup', 'webpack', 'rspack', 'astro', 'next', 'docusaurus'];

const installing = (addon: string, installer: string): string =>
  `import { ${addon} } from './addons/${addon}/index.js';
  import { installOnPage } from './addons/${installer}.js';
  installOnPage(${addon});`;

/** The source of each classic script, by its name in dist/. */
export const SCRIPTS = new Map<string, string>();
for (const file of readdirSync('src/browser/entries'))
  SCRIPTS.set(file.replace('.ts', ''), `import './entries/${file}';`);
for (const { name } of ADDONS) {
  SCRIPTS.set(name, installing(name, 'install'));
  SCRIPTS.set(`parts/${name}`, installing(name, 'install-part'));
}

/** Empties dist/ first, so that nothing stale is left to be tested or packed. */
export async function writeDistScripts(): Promise<void> {
  rmSync('dist', { recursive: true, force: true });
  mkdirSync('dist/parts', { recursive: true });
  for (const [name, source] of SCRIPTS)
    writeFileSync(`dist/${name}.js`, await minifiedScript(source, name === 'bootstrap'));
  // The one library in a script of ours. It chooses selectors under a dev server, and no visitor gets it.
  appendFileSync('dist/dev.js', `/* @medv/finder: ${readFileSync('node_modules/@medv/finder/LICENSE', 'utf8')}*/`);
  writeFileSync('dist/index.js', await bundle(`export * from './index.js';`));
  await build({
    entryPoints: {
      cli: 'src/node/cli/main.ts',
      'webpack-loader': 'src/node/hosts/webpack/loader.ts',
      'webpack-bundle-loader': 'src/node/hosts/webpack/bundle-loader.ts',
      'turbopack-loader': 'src/node/hosts/next/turbopack-loader.ts',
      ...Object.fromEntries(PLUGINS.map((name) => [name, `src/node/hosts/${name}/index.ts`])),
      next: 'src/node/hosts/next/entry.ts',
    },
    outdir: 'dist',
    bundle: true,
    splitting: true,
    chunkNames: 'part-[hash]',
    packages: 'external',
    platform: 'node',
    format: 'esm',
    target: 'node20',
  });
  chmodSync('dist/cli.js', 0o755);
  writeFileSync('dist/editor-types.txt', editorTypes());
}
