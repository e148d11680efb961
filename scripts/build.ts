import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { BUDGETS, findFaults, gzippedSize, makesCodeFromText } from './budgets.js';
import { copyDemoVendors } from './demo.js';
import { PLUGINS, SCRIPTS, writeDistScripts } from './dist-scripts.js';
import { runOrExit } from './shell.js';

const readBuilt = (name: string): string => readFileSync(`dist/${name}.js`, 'utf8');

await writeDistScripts();

const faults: string[] = [];
for (const name of SCRIPTS.keys()) {
  const code = readBuilt(name);
  console.error(`dist/${name}.js`.padEnd(24), `${gzippedSize(code)} B gzipped`.padStart(16));
  if (makesCodeFromText(code)) faults.push(`dist/${name}.js makes code or markup from a string`);
}
for (const budget of BUDGETS)
  faults.push(...findFaults(budget, budget.files.map(readBuilt).join(''), readFileSync('README.md', 'utf8')));

// Unchecked, so that the build needs no bundler's types. The tests check them.
const DECLARE = '--noCheck --noEmit false --declaration --emitDeclarationOnly --outDir dist'.split(' ');
// Both halves' types are published in dist/types/. From there, their imports of shared/ lead to dist/shared/.
for (const [half, config] of Object.entries({ browser: 'tsconfig.json', node: 'tsconfig.stacks.json' })) {
  runOrExit('tsc', '--project', `src/${half}/${config}`, ...DECLARE);
  cpSync(`dist/${half}`, 'dist/types', { recursive: true });
  rmSync(`dist/${half}`, { recursive: true });
}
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
