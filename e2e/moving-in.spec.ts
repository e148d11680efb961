// The first ten minutes on a Jekyll site, with real Jekyll.
import { execFileSync, execSync } from 'node:child_process';
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { parse as parseYaml } from 'yaml';
import { PROGRAMS } from '../scripts/programs.js';
import { examplesIn } from './support/doc-examples.js';
import { expect, test } from './support/fixtures.js';
import { CLI, folderWith, readFiles, sitehooks, writeFiles } from './support/scratch.js';
import { filesIn } from './support/serve.js';
import { eventsIn } from './support/stacks.js';

test.skip(!PROGRAMS.Jekyll.find(), 'Jekyll is not installed');

const INCLUDE = '{% include sitehooks.html %}';
const BODY = '<button onclick="save()">Save</button><script>window.save = () => {};</script>';
const HOOK = `hooks.addAction('save', () => fireGTMTag({ event: 'saved', title: 'fern' }), 0, 'post');`;
const layoutWith = (...head: string[]) =>
  `<!doctype html><html><head><meta charset="utf-8">\n${head.join('\n')}\n</head><body>{{ content }}</body></html>`;
const PAGE = { 'index.html': `---\nlayout: default\n---\n${BODY}` };

const jekyll = (cwd: string, env = {}) =>
  execFileSync('jekyll', ['build', '--quiet'], { cwd, stdio: 'pipe', env: { ...process.env, ...env } });

async function eventsAfterClick({ open, page }, root: string, path = '/') {
  await open(filesIn(root), path);
  await page.getByRole('button', { name: 'Save' }).click();
  return eventsIn(page);
}

test('a home-made system is named line by line, and without it each event is sent once', async ({ open, page }) => {
  const oldLines = [
    `<script src="{{ '/assets/js/system.js' | relative_url }}"></script>`,
    '{% include parts/init-hooks.html %}',
    `<script src="{{ '/assets/js/post-hooks.js' | relative_url }}" defer></script>`,
  ];
  const site = folderWith({
    ...PAGE,
    '_config.yml': '',
    '_layouts/default.html': layoutWith('<!-- <script src="pre-hooks.js"></script> -->', ...oldLines).replaceAll(
      '\n',
      '\r\n',
    ),
    '_includes/parts/init-hooks.html': '<script>window.initRuns = (window.initRuns ?? 0) + 1;</script>',
    'assets/js/system.js': `---\n---\nconst hooks = { addAction() {}, base: {{ site.baseurl | jsonify }} };`,
    'assets/js/post-hooks.js': HOOK,
  });
  const { stdout } = sitehooks(['init'], site);
  const places = ['_layouts/default.html:4', '_layouts/default.html:5', 'assets/js/system.js:3'];
  expect(stdout.match(/\S+:\d+(?=: .*Remove)/g)).toEqual(places);
  expect(stdout).toContain('phases: false');
  expect(existsSync(`${site}/_includes/init-hooks.html`)).toBe(false);

  writeFiles(site, { '_layouts/default.html': layoutWith(INCLUDE, ...oldLines) });
  jekyll(site);
  const checked = sitehooks(['check'], site);
  expect(checked).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/index.html:\d+: this tag loads post-hooks.js a second time/),
  });
  expect(checked.stderr.match(/\S+:\d+(?=: .*Remove)/g)).toEqual(places);

  writeFiles(site, { '_layouts/default.html': layoutWith(INCLUDE), 'assets/js/system.js': '' });
  jekyll(site);
  expect(sitehooks(['check'], site)).toMatchObject({ status: 0, stderr: '' });
  expect(await eventsAfterClick({ open, page }, `${site}/_site`)).toEqual(['saved fern']);
  expect(await page.evaluate('initRuns')).toBe(1);
});

test('an init-hooks.html outside the includes is named, and gets no twin', () => {
  const site = folderWith({
    ...PAGE,
    '_config.yml': '',
    '_layouts/default.html': layoutWith(INCLUDE),
    'old/init-hooks.html': '',
  });
  expect(sitehooks(['init'], site).stdout).toMatch(
    /old\/init-hooks.html:1: .*Move its hooks to _includes\/init-hooks.html/,
  );
  expect(Object.keys(readFiles(site)).filter((path) => path.endsWith('init-hooks.html'))).toHaveLength(1);
  jekyll(site);
  expect(sitehooks(['check'], site).stderr).toContain('old/init-hooks.html:1');
});

test("with minima, the printed step copies the theme's head", async ({ open, page }) => {
  const site = folderWith({ ...PAGE, '_config.yml': 'theme: minima', 'assets/js/post-hooks.js': HOOK });
  const { stdout } = sitehooks(['init'], site);
  expect(stdout).toMatch(/Your theme, minima,.*_includes\/head.html.*sitehooks.html %}\n$/s);
  execSync(/mkdir.*/.exec(stdout)[0], { cwd: site });
  appendFileSync(`${site}/_includes/head.html`, INCLUDE);
  jekyll(site);
  expect(await eventsAfterClick({ open, page }, `${site}/_site`)).toEqual(['saved fern']);
});

test("a theme's include for custom tags is used, and what it holds is kept", async ({ open, page }) => {
  const gems = folderWith({
    'specifications/ferny-1.0.gemspec': `Gem::Specification.new { |s| s.name = 'ferny'; s.version = '1.0' }`,
    'gems/ferny-1.0/_layouts/default.html': layoutWith('{% include head-custom.html %}'),
    'gems/ferny-1.0/_includes/head-custom.html': '<script>window.analytics = true;</script>',
  });
  const env = { ...process.env, GEM_PATH: `${gems}:${execSync('gem env gempath').toString().trim()}` };
  const site = folderWith({ ...PAGE, '_config.yml': 'theme: ferny', 'assets/js/post-hooks.js': HOOK });
  const stdout = execFileSync(process.execPath, [CLI, 'init'], { cwd: site, env, encoding: 'utf8' });
  execSync(/mkdir.*/.exec(stdout)[0], { cwd: site });
  appendFileSync(`${site}/${/at the top of (\S+):/.exec(stdout)[1]}`, INCLUDE);
  jekyll(site, env);
  expect(await eventsAfterClick({ open, page }, `${site}/_site`)).toEqual(['saved fern']);
  expect(await page.evaluate('analytics')).toBe(true);
  const remote = folderWith({ '_config.yml': 'remote_theme: just-the-docs/just-the-docs' });
  expect(sitehooks(['init'], remote).stdout).toContain('_includes/head_custom.html, as a new file');
});

test("where build adds our scripts, _config.yml's consent still holds", async ({ open, page }) => {
  const site = folderWith({
    ...PAGE,
    '_config.yml': 'theme: minima\nsitehooks:\n  consent: pending',
    'assets/js/post-hooks.js': HOOK,
  });
  sitehooks(['init'], site);
  writeFiles(site, { '_includes/init-hooks.html': '<script>hooks.addAction("a", alert)</script>' });
  jekyll(site);
  expect(sitehooks(['build', `${site}/_site`, '--in-place']).stderr).toContain('do not run what is in init-hooks.html');
  expect(await eventsAfterClick({ open, page }, `${site}/_site`)).toEqual([]);
  await page.evaluate('hooks.configure({ consent: true })');
  await expect.poll(() => eventsIn(page)).toEqual(['saved fern']);
});

const CONFIGS = {
  'a closing ---': ['_config.yml', '---\nincludes_dir: _parts\n---\n'],
  'unindented lists': ['_config.yml', 'exclude:\n- notes\nkeep_files: [\nb,\nc\n]\nincludes_dir: _parts\n'],
  'a comment with no space before it': ['_config.yml', 'title: "x"#comment\nincludes_dir: "_parts"#comment\n'],
  'a BOM, CRLF and an alias': ['_config.yaml', '\ufeff# Site\r\nname: &name _parts\r\nincludes_dir: *name\r\n'],
  'a site in docs/': ['docs/_config.yml', 'includes_dir: _parts'],
  strict_variables: [
    '_config.yml',
    'includes_dir: _parts\nliquid: { strict_variables: true, strict_filters: true, error_mode: strict }',
  ],
  'strict_variables with settings': [
    '_config.yml',
    'includes_dir: _parts\nliquid: { strict_variables: true }\nsitehooks: { consent: yes }',
  ],
  TOML: ['_config.toml', 'includes_dir = "_parts"'],
};

for (const [kind, [path, config]] of Object.entries(CONFIGS))
  test(`a config with ${kind}`, async ({ open, page }) => {
    const project = folderWith({ [path]: config });
    const site = path.startsWith('docs/') ? `${project}/docs` : project;
    writeFiles(site, { ...PAGE, '_layouts/default.html': layoutWith(INCLUDE) });
    expect(sitehooks(['init'], project)).toMatchObject({ status: 0, stderr: '' });
    writeFiles(site, { 'assets/js/post-hooks.js': HOOK });
    jekyll(site);
    expect(sitehooks(['build'], project)).toMatchObject({ status: 0, stderr: '' });
    expect(await eventsAfterClick({ open, page }, `${site}/_site`)).toEqual(['saved fern']);
  });

test('it warns when node_modules would be published', () => {
  const files = { 'node_modules/a/index.js': '' };
  const published = folderWith({ ...files, '_config.yml': 'include: [node_modules]' });
  expect(sitehooks(['init'], published).stderr).toContain('node_modules would be published');
  jekyll(published);
  expect(existsSync(`${published}/_site/node_modules/a`)).toBe(true);
  expect(sitehooks(['init'], folderWith({ ...files, '_config.yml': 'exclude: [notes]' })).stderr).toContain('Jekyll 3');
  expect(sitehooks(['init'], folderWith({ ...files, '_config.yml': '' })).stderr).toBe('');
});

test("the workflow's commands keep the theme's analytics and a project's base path", async ({ open, page }) => {
  const workflow = parseYaml(examplesIn('docs/jekyll.md').findLast(({ language }) => language === 'yaml').code);
  const site = folderWith({
    'index.html': PAGE['index.html'].replace('window.save', 'const save'),
    '_config.yml': '',
    '_layouts/default.html': layoutWith(INCLUDE, '<title>{{ jekyll.environment }}</title>'),
    'assets/js/post-hooks.js': HOOK,
  });
  sitehooks(['init'], site);
  const filled = (text: string) => text.replace(/\$\{\{ steps\.pages\.outputs\.base_path \}\}/g, '/project');
  for (const { run, env } of workflow.jobs.publish.steps.filter(({ run }) => run && run !== 'npm ci')) {
    const command = filled(run).replace('bundle exec ', '').replace('npx sitehooks', `node ${CLI}`);
    execSync(command, { cwd: site, env: { ...process.env, ...env }, stdio: 'pipe' });
  }
  const host = folderWith();
  execFileSync('cp', ['-r', `${site}/_site`, `${host}/project`]);
  expect(await eventsAfterClick({ open, page }, host, '/project/')).toEqual(['saved fern']);
  expect(readFileSync(`${host}/project/index.html`, 'utf8')).toContain('<title>production');
});
