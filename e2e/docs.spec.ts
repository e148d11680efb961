// Runs the docs' examples. Those for Jekyll and the New Relic recipe also run in their own specs.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse as parseYaml } from 'yaml';
import { PROGRAMS } from '../scripts/programs.js';
import { docFiles, examplesIn } from './support/doc-examples.js';
import { expect, pageWith, test } from './support/fixtures.js';
import { node, projectWith, typeErrors } from './support/installed.js';
import { inline, PROBE } from './support/pages.js';
import { folderWith, readFiles, sitehooks, startDev } from './support/scratch.js';
import { filesIn } from './support/serve.js';

/** The site that the examples speak of. */
const SITE = `window.addNote = (text) => !!text; window.deleteNote = () => {}; window.showToast = async () => 'shown'; window.acceptCookies = () => {}; window.location$ = { subscribe() {} };
  window.getBreadcrumbs = () => ['Guide']; window.shop = { cart: { add() {} } }; window.checkout = { pay() { throw new Error('declined'); } };
  function onNote() {} function onAdd() {} function onDelete() {} function applySettings() {} window.newrelic = { log() {}, addPageAction() {}, noticeError() {} };
  window.useSite = async () => { addNote('a'); deleteNote(); await showToast(); acceptCookies(); getBreadcrumbs(); shop.cart.add(); try { checkout.pay(); } catch {} await tick(80); };`;

async function runCommand(line: string, cwd: string) {
  const [program, ...args] = line
    .replace(/\s+#.*/, '')
    .replaceAll("'", '')
    .split(' ');
  // `npm test` and `npm start` cannot run inside themselves, and package.spec.ts covers installing.
  if (program === 'npm') return;
  if (program === 'jekyll') return execFileSync(program, args, { cwd, stdio: 'pipe' });
  expect([program, args.shift()]).toEqual(['npx', 'sitehooks']);
  if (args[0] === 'dev') return (await startDev(args.slice(1), cwd)).stop();
  expect(sitehooks(args, cwd), line).toMatchObject({ status: 0 });
}

const RUNNERS = {
  async js(code: string, { open, page }) {
    await open(pageWith(code, { before: inline(SITE) }));
    await page.evaluate('useSite()');
    expect(await page.evaluate(`[out, reports, hooks.list().filter((row) => row.status !== 'attached')]`)).toEqual([
      [],
      [],
      [],
    ]);
  },
  ts: (code: string) => expect(typeErrors(projectWith({ 'example.ts': code }), 'example.ts')).toBe(''),
  mjs(code: string) {
    const app = {
      'index.html': '<script type="module" src="/src/main.js"></script>',
      'src/main.js': `class Cart { add() {} } hooks.addAction('Cart.prototype.add', alert); new Cart().add();`,
    };
    const project = projectWith({ ...app, 'vite.config.js': code }, 'esbuild', 'vite');
    node(project, ...(code.includes('/vite') ? ['node_modules/vite/bin/vite.js', 'build'] : ['vite.config.js']));
    expect(Object.values(readFiles(`${project}/dist`)).join()).toContain('hooks.expose');
  },
  async sh(code: string) {
    test.skip(code.includes('jekyll') && !PROGRAMS.Jekyll.find(), 'Jekyll is not installed');
    const cwd = folderWith({ 'public/index.html': `<!doctype html>${inline(SITE)}` });
    for (const line of code.trim().split('\n')) await runCommand(line, cwd);
  },
  yaml: (code: string) => expect(Object.keys(parseYaml(code))).toEqual([expect.stringMatching(/^(sitehooks|steps)$/)]),
};

for (const { file, line, language, code } of docFiles().flatMap(examplesIn)) {
  if (language === 'liquid' || /^(npm .*\n)+$/.test(code)) continue;
  test(`${file}:${line}`, ({ open, page }) => RUNNERS[language](code, { open, page }));
}

for (const delivery of ['build', 'the snippet']) {
  test(`the README's first hook fires, through ${delivery}`, async ({ open, page }) => {
    const body = '<button onclick="addNote(1)">Add</button><script>function addNote() { return 2; }</script>';
    const cwd = folderWith({
      'public/index.html': `<!doctype html>${body}`,
      'hooks/post-hooks.js': examplesIn('README.md').find(({ language }) => language === 'js').code,
    });
    const snippet = sitehooks(['init'], cwd)
      .stdout.match(/^<script.*/gm)
      .join('');
    sitehooks(['build', 'public', '--out', 'built'], cwd);
    await page.addInitScript(`${PROBE}; console.log = log;`);
    await open(
      filesIn(delivery === 'build' ? `${cwd}/built` : folderWith({ ...readFiles(cwd), 'index.html': snippet + body })),
    );
    await page.click('button');
    expect(await page.evaluate('[out, reports]')).toEqual([['addNote returned 2 for 1'], []]);
  });
}

test('every link between the docs leads somewhere', () => {
  const anchorsOf = (file: string) =>
    readFileSync(file, 'utf8')
      .match(/(?<=^#+ ).*/gm)
      .map((heading) =>
        heading
          .toLowerCase()
          .replace(/[^\w ]/g, '')
          .replaceAll(' ', '-'),
      );
  for (const file of docFiles()) {
    for (const [link, path, anchor] of readFileSync(file, 'utf8').matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g)) {
      const target = path ? join(dirname(file), path) : file;
      expect(existsSync(target) && (!anchor || anchorsOf(target).includes(anchor)), `${file}: ${link}`).toBe(true);
    }
  }
});
