import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { folderWith, removeScratch, sitehooks } from '../../../e2e/support/scratch.js';
import { adviceForStack } from './stacks.js';

afterAll(removeScratch);

const using = (name) => ({ 'package.json': JSON.stringify({ devDependencies: { [name]: '*' } }) });
const angularWith = (build) => ({
  'angular.json': JSON.stringify({ projects: { ui: { projectType: 'library' }, shop: { architect: { build } } } }),
});
const INJECT = 'sitehooks({ inject: true })';

test.each([
  [{ 'next.config.ts': '', 'vite.config.ts': '' }, 'export default withSitehooks(config);', 'npx next dev'],
  [
    { 'next.config.js': '\ufeffmodule.exports = {};' },
    "{ withSitehooks } = require('sitehooks/next')",
    'module.exports = with',
  ],
  [
    { 'next.config.mjs': '// module.exports = {};' },
    "import withSitehooks from 'sitehooks/next'",
    'export default with',
  ],
  [using('next'), 'a new next.config.mjs', 'npx next dev'],
  [{ 'docusaurus.config.ts': '' }, "plugins: ['sitehooks/docusaurus']", 'npx docusaurus start', 'build'],
  [{ 'nuxt.config.ts': '' }, `vite: { plugins: [${INJECT}] }`, 'npx nuxt dev'],
  [{ 'vite.config.ts': '', ...using('@sveltejs/kit') }, `plugins: [${INJECT}, sveltekit()]`, 'npx vite dev'],
  [{ '.vitepress/config.mts': '' }, `vite: { plugins: [${INJECT}] }`, 'npx vitepress dev .`', '.vitepress/dist'],
  [
    { 'docs/.vitepress/config/index.ts': '' },
    'to docs/.vitepress/config/index.ts',
    'dev docs`',
    'docs/.vitepress/dist',
  ],
  [
    { 'docs/.vitepress/config.js': '', 'vite.config.js': '', 'index.html': '' },
    'to vite.config.js',
    'npx vite`',
    'dist',
  ],
  [{ 'webpack.common.js': '', 'webpack.dev.js': '' }, 'to webpack.common.js', 'start your dev server', 'dist'],
  [{ 'rspack.config.mjs': '' }, `plugins: [${INJECT}]`, 'npx rspack serve', 'dist'],
  [angularWith({}), 'npx ng build shop --source-map', 'build dist/shop/browser --in-place', 'dist/shop/browser'],
  [angularWith({ options: { outputPath: 'out', ssr: {} } }), '--snippet', 'dev out/browser --spa', 'out/browser'],
  [angularWith({ options: { outputPath: { base: 'out', browser: '' } } }), 'ng build', 'build out --in-place', 'out'],
  [angularWith({ builder: 'x:browser', options: { outputPath: 'out' } }), 'ng build', 'build out --in-place', 'out'],
])('%j gets its line, its next step and its folder', (files, line, step, site = undefined) => {
  const { nextStep, folders } = adviceForStack(folderWith(files));
  expect(nextStep.join('\n')).toContain(line);
  expect(nextStep.join('\n')).toContain(step);
  expect(folders.site).toBe(site);
});

test.each([
  [angularWith({}), 'dist/shop/browser'],
  [{ 'next.config.ts': '' }, undefined],
])('the assets in public/ are not taken for the site of %j', (files, site) => {
  const project = folderWith({ ...files, 'public/favicon.ico': '' });
  expect(sitehooks(['init'], project).stdout).not.toMatch(/public|<script/);
  expect(JSON.parse(readFileSync(`${project}/sitehooks.config.json`, 'utf8')).site).toBe(site);
});

test("a package.json that is not JSON does not stop a site's init", () => {
  expect(adviceForStack(folderWith({ 'package.json': '{', 'index.html': '' }))).toBeUndefined();
});
