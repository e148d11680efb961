// npm run fixtures. Makes this version's three sites in e2e/released/, from the pages and hooks of the first release's.
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { sitehooks } from './support/scratch.js';

const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const root = `e2e/released/${version}`;
if (existsSync(root))
  throw new Error(`${root} is there already, and a release's sites never change. Raise the version.`);
await import('../scripts/build.js');
cpSync('e2e/released/0.1.0', root, { recursive: true });

function run(...args: string[]): string {
  const { status, stdout, stderr } = sitehooks(args, root);
  if (status !== 0) throw new Error(stderr);
  return stdout;
}

const page = `${root}/snippet/index.html`;
const snippet = run('init', 'snippet').match(/^<script.*\n/gm) ?? [];
writeFileSync(
  page,
  readFileSync(page, 'utf8').replace(/(^<script.*\n)+/m, () => snippet.join('')),
);
run('init', 'jekyll');
run('build', 'built', '--in-place', '--defer');
console.log(`Made ${root}`);
