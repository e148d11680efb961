// npm run fixtures. Makes this version's sites in e2e/released/, from the pages and hooks of the first release's.
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { sitehooks, writeFiles } from './support/scratch.js';

const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const root = `e2e/released/${version}`;
if (existsSync(root))
  throw new Error(`${root} is there already, and a release's sites never change. Raise the version.`);
await import('../scripts/build.js');
cpSync('e2e/released/0.1.0', root, { recursive: true });

function run(site: string, ...args: string[]): string {
  const { status, stdout, stderr } = sitehooks(args, `${root}/${site}`);
  if (status !== 0) throw new Error(stdout + stderr);
  return stdout;
}

const page = `${root}/snippet/index.html`;
const snippet = run('snippet', 'init').match(/^<script.*\n/gm) ?? [];
writeFileSync(
  page,
  readFileSync(page, 'utf8').replace(/(^<script.*\n)+/m, () => snippet.join('')),
);
run('jekyll', 'init');
run('built', 'build', '.', '--in-place', '--defer');

const HOOKS = { 'hooks/post-hooks.js': readFileSync(`${root}/built/hooks/post-hooks.js`, 'utf8') };
const APP = 'const addNote = (text) => text.length;\n';
const BUTTON = `<button onclick="addNote(' tea ')">Add</button>`;

const steps = [
  { type: 'navigate', url: 'http://127.0.0.1:4400/' },
  { type: 'click', selectors: [['aria/Add']], offsetX: 1, offsetY: 1 },
];
writeFiles(`${root}/journeys`, {
  'public/index.html': `<!doctype html>${BUTTON}<script src="app.js"></script>`,
  'public/app.js': APP,
});
run('journeys', 'init');
writeFiles(`${root}/journeys`, { ...HOOKS, 'journeys/add.json': JSON.stringify({ title: 'Add a note', steps }) });
run('journeys', 'test', '--update');

writeFiles(`${root}/wordpress/wp-content`, {
  'index.php': '',
  'themes/notes/style.css': '/* Theme Name: Notes */',
  'themes/notes/index.php': `<!doctype html><meta charset="utf-8"><?php wp_head(); ?>${BUTTON}<?php wp_footer();`,
  'themes/notes/functions.php': `<?php add_action('wp_enqueue_scripts', fn() => wp_enqueue_script('notes', get_theme_file_uri('app.js')));`,
  'themes/notes/app.js': APP,
});
run('wordpress', 'init');
writeFiles(`${root}/wordpress`, HOOKS);
run('wordpress', 'build');
console.log(`Made ${root}`);
