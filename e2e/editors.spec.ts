// What VS Code shows in the hook files, asked of the server that it runs.
import { statSync } from 'node:fs';
import ts from 'typescript5';
import { ask, expect, test } from './support/dev.js';
import { projectWith, typeErrors } from './support/installed.js';
import { buildSite, CLI, folderWith, readFiles, sitehooks, writeFiles } from './support/scratch.js';
import { filesIn, serve } from './support/serve.js';

const TARGETS = '.sitehooks/targets.d.ts';
const APP = `const addNote = () => {}; document.querySelector('[name="a"]').addEventListener('input', () => {});`;
const PAGE = '<!doctype html><script src="app.js"></script>';

/** Opens the file alone, as an editor does, and types at its end. */
function completionsIn(project: string, path: string, typed: string) {
  const never = () => ({ close() {} });
  const service = new ts.server.ProjectService({
    host: { ...ts.sys, watchFile: never, watchDirectory: never, setTimeout: never, clearTimeout: never },
    logger: new Proxy({}, { get: () => () => false }),
    cancellationToken: ts.server.nullCancellationToken,
    useSingleInferredProject: false,
    useInferredProjectPerProjectRoot: true,
  });
  const file = `${project}/${path}`;
  const text = `${ts.sys.readFile(file)}\n${typed}`;
  service.openClientFile(file, `${text}${typed.endsWith("'") ? "')" : ''}`, undefined, project);
  const language = service.getDefaultProjectForFile(file, true).getLanguageService();
  const { entries = [] } = language.getCompletionsAtPosition(file, text.length, {}) ?? {};
  // In JavaScript, it also guesses from the file's own words, and in quotes it offers what has been typed.
  return entries.filter(({ kind, name }) => name && kind !== 'warning').map(({ name }) => name);
}

const targetsIn = (project: string, path = 'hooks/post-hooks.js') => completionsIn(project, path, `hooks.addAction('`);

const SITES = {
  WordPress: [{ 'wp-load.php': '', 'wp-content/themes/shop/app.js': APP }, [], 'hooks/post-hooks.js'],
  'a plain site': [{ 'index.html': PAGE, 'app.js': APP }, [], 'hooks/init-hooks.js'],
  "a server's public folder": [
    { 'public/index.php': '', 'public/app.js': APP },
    ['public'],
    'public/hooks/post-hooks.js',
  ],
  Jekyll: [{ '_config.yml': '', 'assets/app.js': `---\n---\n${APP} go({{ site.id }});` }, [], 'assets/js/pre-hooks.js'],
};

for (const [kind, [files, args, hookFile]] of Object.entries(SITES))
  test(`after init alone, with no node_modules, an editor completes on ${kind}`, () => {
    const project = folderWith(files);
    sitehooks(['init', ...args], project);
    expect(completionsIn(project, hookFile, 'hooks.')).toEqual(
      expect.arrayContaining(['addAction', 'addFilter', 'gtm']),
    );
    expect(completionsIn(project, hookFile, `hooks.gtm.track('`)).toEqual(['addNote', 'input@[name="a"]']);
    expect(typeErrors(project, hookFile)).toBe('');
  });

test('list, build and dev keep the names fresh, check writes nothing, and no build publishes them', async ({
  start,
}) => {
  const project = folderWith({ 'index.html': PAGE, 'app.js': APP, 'vendor/lib.js': 'function theirs() {}' });
  sitehooks(['init'], project);
  const rename = (name: string) => writeFiles(project, { 'app.js': `const ${name} = () => {};` });

  const before = readFiles(rename('listed'));
  sitehooks(['check'], project);
  expect(readFiles(project)).toEqual(before);
  sitehooks(['list'], project);
  expect(targetsIn(project)).toEqual(['listed']);

  const { out } = buildSite(rename('built'));
  expect(targetsIn(project)).toEqual(['built']);
  expect(Object.keys(readFiles(out)).filter((path) => /\.sitehooks|\.d\.ts/.test(path))).toEqual([]);

  const { url } = await start([CLI, 'dev', '--port', '0'], { cwd: project });
  rename('served');
  await expect.poll(() => readFiles(project)[TARGETS]).toContain('served');
  const writtenAt = statSync(`${project}/${TARGETS}`).mtimeMs;
  writeFiles(project, { 'app.js': 'const served = () => { /* edited */ };' });
  await expect.poll(async () => (await ask(url, '/app.js')).body).toContain('edited');
  expect(statSync(`${project}/${TARGETS}`).mtimeMs).toBe(writtenAt);
  expect((await ask(url, `/${TARGETS}`)).status).toBe(404);
});

test("through the proxy, each page's names are added to those of the others", async ({ start }) => {
  const project = folderWith();
  sitehooks(['init'], project);
  const site = await serve((request, response) =>
    response
      .setHeader('content-type', 'text/html')
      .end(`<!doctype html><script>const ${request.url.slice(1)} = () => {};</script>`),
  );
  const { url } = await start([CLI, 'dev', site.url, '--port', '0'], { cwd: project });
  for (const path of ['/first', '/second']) await ask(url, path, { accept: 'text/html' });
  await expect.poll(() => readFiles(project)[TARGETS]).toContain('second');
  site.close();
  expect(targetsIn(project)).toEqual(['first', 'second']);
});

test("with the package installed, its types are used, beside the project's own declarations", () => {
  const project = projectWith({
    'vite.config.js': '',
    'src/app.js': APP,
    'src/main.ts': `import { hooks } from 'sitehooks';
      declare module 'sitehooks' { interface SiteFunctions { addNote(text: string): boolean } }
      hooks.addAction('addNote', (name, isSaved, [text]) => text.trim());`,
  });
  sitehooks(['init'], project);
  expect(targetsIn(project)).toEqual(['addNote', 'input@[name="a"]']);
  expect(typeErrors(project, 'src/main.ts', 'hooks/init-hooks.js', 'hooks/post-hooks.js')).toBe('');
});

test("a bundler's project has its names at once, whatever its language and its jsconfig.json", () => {
  const project = projectWith({
    'vite.config.js': '',
    'jsconfig.json': '{ "compilerOptions": { "module": "es6" } }',
    'src/notes.ts': 'export function addNote(text: string) {}',
    'src/Cart.vue': '<script setup>function buy() {}</script>',
    'src/db.server.ts': 'export function query() {}',
  });
  sitehooks(['init'], project);
  expect(targetsIn(project)).toEqual(['addNote', 'buy']);
});

test('a hook file from an earlier init gets its line from the next', () => {
  const project = folderWith({ 'hooks/post-hooks.js': '' });
  const [line] = /\/\*\* @import.*/.exec(sitehooks(['init'], project).stdout);
  expect(readFiles(project)['hooks/post-hooks.js']).toBe('');
  writeFiles(project, { 'hooks/post-hooks.js': line });
  expect(completionsIn(project, 'hooks/post-hooks.js', 'hooks.')).toContain('addAction');
  expect(sitehooks(['init'], project).stdout).not.toContain('@import');
});

test('init takes no member of the real hooks for a leftover of another system', async ({ open, page }) => {
  const { out } = buildSite(folderWith({ 'index.html': '<!doctype html><title>a</title>', 'hooks/pre-hooks.js': ';' }));
  await open(filesIn(out));
  const members = await page.evaluate('Object.keys(hooks)');
  const project = folderWith({ 'app.js': [...members, 'run'].map((name) => `hooks.${name};`).join('\n') });
  expect(sitehooks(['init'], project).stdout.match(/(?<=has no hooks\.)\w+/g)).toEqual(['run']);
});
