import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { BUDGETS, findFaults, gzippedSize, makesCodeFromText } from './budgets.js';
import { copyDemoVendors } from './demo.js';
import { bundle, minifiedScript } from './minify.js';
import { runOrExit } from './shell.js';

const PLUGINS = ['esbuild', 'vite', 'rollup', 'webpack', 'rspack', 'astro'];

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');

const faults: string[] = [];
for (const file of readdirSync('src/browser/entries')) {
  const name = file.replace('.ts', '');
  const code = await minifiedScript(`src/browser/entries/${file}`);
  writeFileSync(`dist/${name}.js`, code);
  console.error(`dist/${name}.js`.padEnd(20), `${gzippedSize(code)} B gzipped`.padStart(16));
  if (makesCodeFromText(code)) faults.push(`dist/${name}.js makes code or markup from a string`);
}
for (const budget of BUDGETS) {
  const code = budget.files.map((name) => readFileSync(`dist/${name}.js`, 'utf8')).join('');
  faults.push(...findFaults(budget, code, readFileSync('README.md', 'utf8')));
}

writeFileSync('dist/index.js', await bundle('src/browser/index.ts'));
await build({
  entryPoints: {
    cli: 'src/node/cli/main.ts',
    'webpack-loader': 'src/node/hosts/webpack/loader.ts',
    ...Object.fromEntries(PLUGINS.map((name) => [name, `src/node/hosts/${name}/index.ts`])),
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
for (const half of ['browser', 'node'])
  runOrExit(`npx tsc --project src/${half} --noEmit false --declaration --emitDeclarationOnly --outDir dist/types`);
// The plugins' types were released under these paths.
mkdirSync('dist/types/bundlers');
for (const name of PLUGINS) {
  const from = `from '../hosts/${name}/index.js';\n`;
  writeFileSync(`dist/types/bundlers/${name}.d.ts`, `export * ${from}export { default } ${from}`);
}
copyDemoVendors();

if (faults.length) {
  console.error(faults.join('\n'));
  process.exit(1);
}
