// A theme from a gem, made as the popular ones are: a compress layout, minified scripts, and custom tags that come last.
import { execFileSync, execSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { PROGRAMS } from '../scripts/programs.js';
import { expect, record, rowsOf, test } from './support/dev.js';
import { CLI, folderWith, sitehooks } from './support/scratch.js';

test.skip(!PROGRAMS.Jekyll.find(), 'Jekyll is not installed');

const HELPERS = Array.from({ length: 40 }, (_, index) => `function helper${index}(text) {\n  return text;\n}`);
const THEME = {
  '_layouts/compress.html': '{{ content | strip_newlines }}',
  '_layouts/default.html': `---\nlayout: compress\n---\n<!doctype html><html>{% include parts/top.html %}<body>
    <button id="mode">Mode</button><script>${HELPERS.join('\n')}\nfunction flipMode() { document.title = 'dark'; }</script>
    <script src="/assets/js/dist/page.min.js"></script></body></html>`,
  '_includes/parts/top.html': `<head>\n<meta charset="utf-8">\n{% include scripts.html %}\n{% include metadata-hook.html %}\n</head>`,
  '_includes/scripts.html': '<script src="/assets/js/dist/theme.min.js"></script>',
  '_includes/metadata-hook.html': '',
  'assets/js/dist/theme.min.js': '/*! Ferny v1 | MIT */\nfunction pickMode(){}',
  'assets/js/dist/page.min.js': 'document.querySelector("#mode").addEventListener("click",()=>{flipMode()});',
  'assets/js/slider.min.js': '/*! Slider v2 | MIT */\nfunction slide(){}',
  'assets/lib/search.min.js': 'function search(){}',
};

test("the include comes first, and Find offers the theme's code", { tag: '@stacks' }, async ({ page, start }) => {
  test.slow();
  const gems = folderWith({
    'specifications/jekyll-theme-ferny-1.0.gemspec': `Gem::Specification.new { |s| s.name = 'jekyll-theme-ferny'; s.version = '1.0' }`,
    ...Object.fromEntries(Object.entries(THEME).map(([path, text]) => [`gems/jekyll-theme-ferny-1.0/${path}`, text])),
  });
  const env = { ...process.env, GEM_PATH: `${gems}:${execSync('gem env gempath').toString().trim()}` };
  const cwd = folderWith({
    '_config.yml': 'theme: jekyll-theme-ferny',
    'index.html': '---\nlayout: default\n---\n',
    '_layouts/redirect.html': '<head><meta charset="utf-8"></head>',
  });
  const stdout = execFileSync(process.execPath, [CLI, 'init'], { cwd, env, encoding: 'utf8' });
  expect(stdout).toContain('add this line to _includes/parts/top.html, after line 2');
  execSync(/mkdir.*/.exec(stdout)[0], { cwd });
  const lines = readFileSync(`${cwd}/_includes/parts/top.html`, 'utf8').split('\n');
  writeFileSync(`${cwd}/_includes/parts/top.html`, lines.toSpliced(2, 0, '{% include sitehooks.html %}').join('\n'));
  execFileSync('jekyll', ['build', '--quiet'], { cwd, env, stdio: 'pipe' });

  const { functions } = JSON.parse(sitehooks(['list', '--json'], cwd).stdout);
  expect(functions.filter(({ vendor }) => vendor).map(({ name }) => name)).toEqual(['slide', 'search']);
  expect(readFileSync(`${cwd}/_site/index.html`, 'utf8')).toMatch(/<script data-sitehooks.*theme\.min\.js/s);

  await page.goto((await start([CLI, 'dev', '--port', '0'], { cwd })).url);
  await record(page);
  await page.getByRole('button', { name: 'Mode' }).click();
  await expect(rowsOf(page).filter({ hasText: 'page.min.js' })).toContainText('click@#mode');
  await expect(rowsOf(page).filter({ hasText: 'flipMode' })).toContainText('index.html');
});
