import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { ADDONS } from '../src/shared/addons.js';
import { BUDGETS, findFaults, gzippedSize, makesCodeFromText } from './budgets.js';
import { copyDemoVendors } from './demo.js';
import { bundle, minifiedScript } from './minify.js';
import { runOrExit } from './shell.js';

const PLUGINS = ['esbuild', 'vite', 'rollup', 'webpack', 'rspack', 'astro'];

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist/parts', { recursive: true });

const installing = (addon: string, installer: string): string =>
  `import { ${addon} } from './addons/${addon}/index.js';
  import { installOnPage } from './addons/${installer}.js';
  installOnPage(${addon});`;

/** The source of each classic script, by its name in dist/. */
const SCRIPTS = new Map<string, string>();
for (const file of readdirSync('src/browser/entries'))
  SCRIPTS.set(file.replace('.ts', ''), `import './entries/${file}';`);
for (const { name } of ADDONS) {
  SCRIPTS.set(name, installing(name, 'install'));
  SCRIPTS.set(`parts/${name}`, installing(name, 'install-part'));
}

const faults: string[] = [];
for (const [name, source] of SCRIPTS) {
  const code = await minifiedScript(source);
  writeFileSync(`dist/${name}.js`, code);
  console.error(`dist/${name}.js`.padEnd(24), `${gzippedSize(code)} B gzipped`.padStart(16));
  if (makesCodeFromText(code)) faults.push(`dist/${name}.js makes code or markup from a string`);
}
for (const budget of BUDGETS) {
  const code = budget.files.map((name) => readFileSync(`dist/${name}.js`, 'utf8')).join('');
  faults.push(...findFaults(budget, code, readFileSync('README.md', 'utf8')));
}

writeFileSync('dist/index.js', await bundle(`export * from './index.js';`));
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
// Both halves' types are published in dist/types/. From there, their imports of shared/ lead to dist/shared/.
for (const half of ['browser', 'node']) {
  runOrExit(`npx tsc --project src/${half} --noEmit false --declaration --emitDeclarationOnly --outDir dist`);
  cpSync(`dist/${half}`, 'dist/types', { recursive: true });
  rmSync(`dist/${half}`, { recursive: true });
}
copyDemoVendors();

if (faults.length) {
  console.error(faults.join('\n'));
  process.exit(1);
}
