// On each stack: a production build, a click, and exactly one GTM event.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { buildSync } from 'esbuild';
import { expect, test } from './support/fixtures.js';
import { node } from './support/installed.js';
import { buildSite, folderWith, sitehooks } from './support/scratch.js';
import { filesIn } from './support/serve.js';
import {
  ASTRO,
  addFern,
  astroProject,
  BUNDLERS,
  bundlerProject,
  eventsIn,
  GTM_HOOK,
  ourCommand,
  PLAIN_APP,
  PLAIN_PAGE,
  VITE,
  VITE_APPS,
  viteProject,
} from './support/stacks.js';

const HOOKS = { 'hooks/post-hooks.js': GTM_HOOK };

async function expectOneEvent(page) {
  await addFern(page);
  await expect(page.getByRole('listitem')).toHaveText(['fern']);
  await expect.poll(() => eventsIn(page)).toEqual(['todo_added fern']);
}

for (const [framework, app] of Object.entries(VITE_APPS))
  test(`Vite with ${framework}`, { tag: '@stacks' }, async ({ open, page }) => {
    const project = viteProject(app, 'sitehooks({ inject: true, strict: true })', HOOKS);
    expect(node(project, VITE, 'build')).toMatch(/✓ addTodo.*src\/App\./s);
    await open(filesIn(`${project}/dist`));
    await expectOneEvent(page);
    expect(JSON.parse(ourCommand(project, 'check', 'dist', '--json')).hooks).toMatchObject([{ status: 'ok' }]);
  });

test('Astro with a component script and an island', { tag: '@stacks' }, async ({ open, page }) => {
  const like = `hooks.gtm.track('like', 'liked', { fields: (title) => ({ title }) });`;
  const project = astroProject({ 'hooks/post-hooks.js': GTM_HOOK + like });
  expect(node(project, ASTRO, 'build')).toMatch(/✓ like.*Like\.astro:6/s);
  await open(filesIn(`${project}/dist`));
  await page.locator('astro-island:not([ssr])').waitFor({ state: 'attached' });
  await expectOneEvent(page);
  await page.getByRole('button', { name: 'Like' }).click();
  await expect.poll(() => eventsIn(page)).toEqual(['todo_added fern', 'liked fern']);
});

for (const [name, bundler] of Object.entries(BUNDLERS))
  test(name, async ({ open, page }) => {
    const project = bundlerProject(bundler, { ...PLAIN_APP, ...HOOKS, 'dist/index.html': PLAIN_PAGE });
    node(project, 'build.js', '{"strict":true}');
    ourCommand(project, 'build', 'dist', '--in-place', '--strict');
    await open(filesIn(`${project}/dist`));
    await expectOneEvent(page);
  });

test('a minified esbuild bundle, through its source map alone', async ({ open, page }) => {
  const project = folderWith({ ...PLAIN_APP, 'dist/index.html': PLAIN_PAGE, 'dist/hooks/post-hooks.js': GTM_HOOK });
  const options = { entryPoints: ['src/main.js'], bundle: true, minify: true, sourcemap: true, outdir: 'dist' };
  buildSync({ ...options, absWorkingDir: project });
  expect(readFileSync(`${project}/dist/main.js`, 'utf8')).not.toContain('addTodo');
  await open(filesIn(buildSite(`${project}/dist`, '--strict').out));
  await expectOneEvent(page);
});

test('mkdocs-material, through its source map alone', { tag: '@stacks' }, async ({ open, page }) => {
  const project = folderWith({
    'mkdocs.yml': 'site_name: Ferns\ntheme: { name: material, font: false }\n',
    'docs/index.md': '# Ferns',
    'docs/hooks/post-hooks.js': `hooks.gtm.track('setToggle', 'toggled', { fields: (result, [title]) => ({ title }) });`,
  });
  execFileSync('mkdocs', ['build', '--quiet'], { cwd: project });
  expect(sitehooks(['check', `${project}/site`]).stdout).toMatch(/✓ setToggle.*browser\/toggle\/index\.ts:\d+/s);
  await open(filesIn(buildSite(`${project}/site`, '--strict').out));
  const before = await eventsIn(page);
  await page.getByRole('textbox', { name: 'Search' }).click();
  await expect.poll(() => eventsIn(page)).toEqual([...before, 'toggled search']);
});
