import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { findFaults, gzippedSize } from './budgets.js';
import { copyDemoVendors } from './demo.js';
import { bundle, minifiedScript } from './minify.js';
import { runOrExit } from './shell.js';

const INLINED = ['bootstrap', 'loader'];

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');

const faults: string[] = [];
for (const file of readdirSync('src/entries')) {
  const name = file.replace('.ts', '');
  const code = await minifiedScript(`src/entries/${file}`);
  writeFileSync(`dist/${name}.js`, code);
  console.error(`dist/${name}.js`.padEnd(20), `${gzippedSize(code)} B gzipped`.padStart(16));
  faults.push(...findFaults(name, code, INLINED.includes(name), readFileSync('README.md', 'utf8')));
}

writeFileSync('dist/index.js', await bundle('src/index.ts'));
await build({
  entryPoints: { cli: 'src/cli/main.ts', esbuild: 'src/bundlers/esbuild.ts', vite: 'src/bundlers/vite.ts' },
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
runOrExit('npx tsc --project tsconfig.types.json');
copyDemoVendors();

if (faults.length) {
  console.error(faults.join('\n'));
  process.exit(1);
}
