// Follows the tutorial, and the recipe for each generator, as they are written.
import { readFileSync } from 'node:fs';
import { PROGRAMS } from '../scripts/programs.js';
import { expect, panelOf, pressOnce, record, rowsOf, test } from './support/dev.js';
import { examplesIn, runCommands } from './support/doc-examples.js';
import { CLI, folderWith, sitehooks, writeFiles } from './support/scratch.js';
import { filesIn } from './support/serve.js';
import { addFern, eventsIn, GTM_HOOK, PLAIN_FORM } from './support/stacks.js';

test('the tutorial leads from an unknown site to one GTM event in production', async ({ open, page, start }) => {
  test.slow();
  const [site, setUp, savedHook, prove, setUpGtm, publish] = examplesIn('docs/tutorial.md').map(({ code }) => code);
  const cwd = folderWith({ 'public/index.html': site });
  const addNote = async (text: string) => {
    await page.getByLabel('Note', { exact: true }).fill(text);
    await page.getByRole('button', { name: 'Add note' }).click();
  };
  await runCommands(setUp, cwd);
  await page.goto((await start([CLI, 'dev', '--port', '0'], { cwd })).url);
  await record(page);
  await addNote('Water the fern');
  await expect(rowsOf(page).first()).toContainText('addNote("Water the fern") → truewhat you typedindex.html:8');

  await pressOnce(rowsOf(page).first().getByRole('button', { name: 'Save hook' }));
  await page.getByLabel('Event name').fill('note_added');
  await page.getByRole('checkbox', { name: 'Water the fern' }).check();
  await Promise.all([page.waitForEvent('load'), page.getByRole('button', { name: 'Save', exact: true }).click()]);
  await addNote('Mist it');
  await expect(panelOf(page)).toContainText(/fired once.*Sent to GTM:.*"text":"Mist it"/);
  expect(readFileSync(`${cwd}/hooks/post-hooks.js`, 'utf8')).toContain(savedHook);

  await runCommands(prove, cwd);
  await runCommands(setUpGtm, cwd);
  const { trigger, variable } = JSON.parse(readFileSync(`${cwd}/container.json`, 'utf8')).containerVersion;
  expect([...trigger, ...variable].map(({ name }) => name)).toEqual([
    'sitehooks - Event - note_added',
    'sitehooks - GA4 ID',
    'sitehooks - DLV - text',
  ]);
  await runCommands(publish, cwd);
  await open(filesIn(`${cwd}/built`));
  await addNote('Repot it');
  await expect
    .poll(() => page.evaluate('window.dataLayer?.filter(({ event }) => event)'))
    .toMatchObject([{ event: 'note_added', text: 'Repot it' }]);

  writeFiles(cwd, { 'public/index.html': site.replaceAll('addNote', 'saveNote') });
  expect(sitehooks(['build'], cwd)).toMatchObject({ status: 1, stderr: expect.stringContaining('"addNote"') });
});

const SCRIPT = `const addTodo = (title) => { document.title = title; }; window.kept = addTodo;
document.querySelector('[aria-label=Title] + button').addEventListener('click', () => addTodo(document.querySelector('[aria-label=Title]').value));`;
const BODY = `<div>${PLAIN_FORM}</div><script>${SCRIPT.replace('\n', ' ')}</script>`;
const PAGE = `<!doctype html><title>Todos</title>${BODY}`;

const GENERATORS = {
  'Plain HTML': { out: 'built', files: { 'public/index.html': PAGE } },
  Hugo: {
    out: 'public',
    files: {
      'hugo.toml': `baseURL = '/'\ndisableKinds = ['taxonomy', 'term']`,
      'assets/app.js': SCRIPT,
      'layouts/index.html': `<!doctype html><title>Todos</title>${PLAIN_FORM}
        {{ $js := resources.Get "app.js" | js.Build (dict "minify" true "sourceMap" "external") | fingerprint }}
        <script src="{{ $js.RelPermalink }}" integrity="{{ $js.Data.Integrity }}"></script>`,
    },
  },
  Eleventy: { out: '_site', files: { 'index.njk': PAGE } },
  Sphinx: {
    out: '_build/html',
    files: { 'source/conf.py': '', 'source/index.rst': `Todos\n=====\n\n.. raw:: html\n\n   ${BODY}\n` },
  },
  MkDocs: {
    out: 'site',
    files: { 'mkdocs.yml': 'site_name: Todos\ntheme: { name: material, font: false }', 'docs/index.md': BODY },
  },
};

for (const [name, { out, files }] of Object.entries(GENERATORS))
  test(`the recipe for ${name}`, { tag: name === 'Plain HTML' ? [] : '@stacks' }, async ({ open, page }) => {
    test.skip(name in PROGRAMS && !PROGRAMS[name].find(), `${name} is not installed`);
    const cwd = folderWith(files);
    sitehooks(['init'], cwd);
    writeFiles(cwd, { 'hooks/post-hooks.js': GTM_HOOK });
    await runCommands(examplesIn('docs/stacks.md').find(({ heading }) => heading === name).code, cwd);
    await open(filesIn(`${cwd}/${out}`));
    await addFern(page);
    await expect.poll(() => eventsIn(page)).toEqual(['todo_added fern']);
  });

test('the recipe for a server: the snippet in a PHP template, and the build on its scripts', {
  tag: '@stacks',
}, async ({ page, start }) => {
  test.skip(!PROGRAMS.PHP.find(), 'PHP is not installed');
  const cwd = folderWith({ 'public/app.js': SCRIPT });
  const snippet = sitehooks(['init', 'public'], cwd)
    .stdout.match(/^<script.*/gm)
    .join('');
  writeFiles(cwd, {
    'public/index.php': `<!doctype html><meta charset="utf-8">${snippet}<?= '${PLAIN_FORM}' ?><script src="app.js"></script>`,
    'public/hooks/post-hooks.js': GTM_HOOK,
  });
  await runCommands(examplesIn('docs/stacks.md').at(-1).code.trim().split('\n').at(-1), cwd);
  await page.goto((await start(['-S', '127.0.0.1:0', '-t', 'public'], { program: 'php', cwd })).url);
  await addFern(page);
  await expect.poll(() => eventsIn(page)).toEqual(['todo_added fern']);
});
