// Runs the docs' examples. Those for Jekyll and the New Relic recipe also run in their own specs.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse as parseYaml } from 'yaml';
import { PROGRAMS } from '../scripts/programs.js';
import { docFiles, examplesIn, runCommands } from './support/doc-examples.js';
import { expect, pageWith, test } from './support/fixtures.js';
import { astroProjectWith, node, projectWith, typeErrors } from './support/installed.js';
import { inline, PROBE } from './support/pages.js';
import { folderWith, readFiles, sitehooks, writeFiles } from './support/scratch.js';
import { filesIn } from './support/serve.js';
import { projectOf } from './support/webpack-frameworks.js';

/** The site that the examples speak of. */
const SITE = `window.addNote = (text) => !!text; window.deleteNote = () => {}; window.showToast = async () => 'shown'; window.acceptCookies = () => {}; window.location$ = { subscribe() {} };
  window.getBreadcrumbs = () => ['Guide']; window.shop = { cart: { add() {} } }; window.checkout = { pay() { throw new Error('declined'); } };
  function onNote() {} function onAdd() {} function onDelete() {} function applySettings() {} window.newrelic = { log() {}, addPageAction() {}, noticeError() {} };
  window.useSite = async () => { addNote('a'); deleteNote(); await showToast(); acceptCookies(); getBreadcrumbs(); shop.cart.add(); try { checkout.pay(); } catch {} await tick(80); };`;

const PAGE = `<!doctype html>${inline(SITE)}`;
const PAGES = { 'public/index.html': PAGE, 'dist/index.html': PAGE };

/** How each bundler's config file is run. */
const BUNDLING = {
  vite: ['node_modules/vite/bin/vite.js', 'build'],
  astro: ['node_modules/astro/astro.js', 'build'],
  // Turbopack follows no link out of the project unless its config says so. next.spec.ts runs it.
  next: ['../node_modules/next/dist/bin/next', 'build', '--webpack'],
  rollup: ['node_modules/rollup/dist/bin/rollup', '--config'],
  webpack: [
    '--input-type=module',
    '--eval',
    `import webpack from 'webpack'; import config from './webpack.config.js'; webpack(config, () => {});`,
  ],
  build: ['build.js'],
};

/** These need a project of their own, and run in recipes.spec.ts. */
const isRecipe = ({ file, heading }) => file === 'docs/tutorial.md' || /^(Hugo|Eleventy|Sphinx|MkDocs)$/.test(heading);

const NEEDS_STACK = { sh: /jekyll/, mjs: /^\/\/ (astro|next)/ };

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
    const [, file, tool] = /^\/\/ ((\w+)\S+)/.exec(code);
    const files = {
      [file]: code,
      'index.html': '<script type="module" src="/src/main.js"></script>',
      'src/pages/index.astro': '<script src="../main.js"></script>',
      'pages/index.js': `if (typeof window === 'object') import('../src/main.js'); export default () => null;`,
      'src/main.js': `class Cart { add() {} } hooks.addAction('Cart.prototype.add', alert); new Cart().add();`,
    };
    const project =
      { astro: astroProjectWith, next: projectOf }[tool]?.(files) ??
      projectWith(files, 'esbuild', 'vite', 'rollup', 'webpack');
    node(project, ...BUNDLING[tool]);
    const output = Object.values(readFiles(`${project}/${tool === 'next' ? '.next/static' : 'dist'}`)).join();
    expect(/hooks\.expose.{0,40}Cart\.prototype\.add/s.test(output)).toBe(true);
  },
  async sh(code: string) {
    test.skip(code.includes('jekyll') && !PROGRAMS.Jekyll.find(), 'Jekyll is not installed');
    const cwd = folderWith(PAGES);
    // By the time of an export, the reader has saved a hook.
    for (const lines of code.split(/^(?=npx sitehooks export)/m)) {
      if (lines.includes('export')) writeFiles(cwd, { 'hooks/post-hooks.js': `hooks.gtm.track('addNote', 'added');` });
      await runCommands(lines, cwd);
    }
  },
  json: (code: string) => runCommands('npx sitehooks build', folderWith({ ...PAGES, 'sitehooks.config.json': code })),
  yaml: (code: string) => expect(Object.keys(parseYaml(code)).at(-1)).toMatch(/^(sitehooks|jobs)$/),
};

for (const { file, line, language, code } of docFiles()
  .flatMap(examplesIn)
  .filter((each) => !isRecipe(each))) {
  if (language === 'liquid' || /^(npm .*\n)+$/.test(code)) continue;
  const tag = NEEDS_STACK[language]?.test(code) ? '@stacks' : [];
  test(`${file}:${line}`, { tag }, ({ open, page }) => RUNNERS[language](code, { open, page }));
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
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
  for (const file of docFiles()) {
    for (const [link, path, anchor] of readFileSync(file, 'utf8').matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g)) {
      const target = path ? join(dirname(file), path) : file;
      expect(existsSync(target) && (!anchor || anchorsOf(target).includes(anchor)), `${file}: ${link}`).toBe(true);
    }
  }
});

test('the manual stays short', () => {
  const pages = docFiles().filter((file) => file.startsWith('docs/'));
  const words = pages.flatMap((file) => readFileSync(file, 'utf8').match(/\S+/g));
  expect(pages.length).toBeLessThanOrEqual(20);
  expect(words.length).toBeLessThanOrEqual(14_900);
});
