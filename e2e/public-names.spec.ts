// Every name that a release has made public. Add to these lists, and never take from them.
import { existsSync, readFileSync } from 'node:fs';
import { KNOWN_METHODS } from '../src/node/rewrite/match/built-ins.js';
import { expect, pageWith, test } from './support/fixtures.js';
import { node, projectWith, typeErrors } from './support/installed.js';
import { pagesFrom, tags } from './support/pages.js';
import { folderWith, sitehooks } from './support/scratch.js';

const words = (text: string) => text.trim().split(/\s+/);
const including = (text: string) => expect.arrayContaining(words(text));

const MEMBERS_BY_FILE = {
  bootstrap: 'addAction addActionEX bindArgsAtEnd expose configure waitFor beginPage phase',
  toolbox: `addFilter addAround addErrorAction doAction doActionAsync applyFilters applyFiltersAsync setPriority pause
    resume deprecate list explain diagnose removeAction removeAllActions hasAction didAction doingAction currentAction
    removeFilter removeAllFilters hasFilter didFilter doingFilter currentFilter`,
  plugins: 'use plugin',
  gtm: 'gtm',
  newrelic: 'newrelic',
  inspector: 'inspect',
};

const KEYS_BY_EXPRESSION = {
  hooks: Object.values(MEMBERS_BY_FILE).join(' '),
  'hooks.gtm': 'fire track',
  'hooks.newrelic': 'send log track errors',
  window: 'hooks globUtils fireGTMTag nrLog',
  globUtils: 'bindArgsAtEnd',
  "hooks.addAction('a:b', alert)": 'id fn remove',
  'hooks.list()[0]': 'target kind id callback priority type plugin source status runs skipped errors',
  "hooks.use({ name: 'a' })": `name active options service saveOptions activate deactivate uninstall addAction
    addActionEX addFilter addAround addErrorAction`,
};

const EXPORTS = {
  sitehooks: 'hooks fireGTMTag nrLog',
  'sitehooks/esbuild': 'default sitehooks',
  'sitehooks/vite': 'default sitehooks',
  'sitehooks/astro': 'default sitehooks',
  'sitehooks/rollup': 'default sitehooks',
  'sitehooks/webpack': 'default sitehooks',
  'sitehooks/rspack': 'default sitehooks',
  'sitehooks/next': 'default withSitehooks',
  'sitehooks/docusaurus': 'default sitehooks',
};

const TYPES = {
  sitehooks: `Action Handle HookOptions HookRow Hooks HookType Level LogOptions Phase Plugin PluginDefinition Settings
    SiteEvents SiteFilters SiteFunctions Target TrackOptions Which`,
  'sitehooks/esbuild': 'PluginOptions',
  'sitehooks/vite': 'PluginOptions',
  'sitehooks/astro': 'PluginOptions',
  'sitehooks/rollup': 'PluginOptions',
  'sitehooks/webpack': 'PluginOptions',
  'sitehooks/rspack': 'PluginOptions',
  'sitehooks/next': 'PluginOptions',
  'sitehooks/docusaurus': 'PluginOptions',
};

const FLAGS = {
  init: '--jekyll --no-jekyll --base --snippet --csp',
  build: '--hooks --ignore --out --in-place --expose --base --addons --defer --no-defer --strict --no-strict',
  check: '--hooks --ignore --json',
  list: '--hooks --ignore --json --vendor',
  dev: '--hooks --ignore --port --vendor --expose --base --spa --open --insecure',
  test: '--hooks --ignore --journeys --update --json --spa --expose --base --addons --defer --no-defer --strict --no-strict --insecure',
  'export gtm': '--hooks --ignore --journeys --out --force --measurement-id --google-tag',
  'export plan': '--hooks --ignore --journeys --out --force --format',
};

const DIST = `addons.js bootstrap.js catch-up.js cli.js dev.js esbuild.js gtm.js index.js inspector.js loader.js newrelic.js on-demand.js plugins.js stand-ins.js
  toolbox.js vite.js astro.js rollup.js webpack.js rspack.js next.js docusaurus.js types/index.d.ts types/bundlers/esbuild.d.ts types/bundlers/vite.d.ts`;

for (const [file, members] of Object.entries(MEMBERS_BY_FILE)) {
  test(`what ${file}.js puts on hooks`, async ({ open, page }) => {
    await open(pagesFrom({ '/': tags('bootstrap', file) }));
    expect(await page.evaluate('Object.keys(hooks)')).toEqual(including(members));
  });
}

test('the globals, and the members of what they give', async ({ open, page }) => {
  await open(pageWith());
  for (const [expression, keys] of Object.entries(KEYS_BY_EXPRESSION))
    expect(await page.evaluate(`Object.keys(${expression})`), expression).toEqual(including(keys));
});

test("the package's exports and types", () => {
  const reExports = Object.entries(TYPES).map(
    ([from, names], index) =>
      `export type { ${words(names).map((name) => `${name} as ${name}${index}`)} } from '${from}';`,
  );
  const project = projectWith(
    { 'types.ts': `import type {} from 'sitehooks/global';\n${reExports.join('\n')}` },
    'esbuild',
    'vite',
    'rollup',
    '@types/node',
  );
  for (const [from, names] of Object.entries(EXPORTS))
    expect(words(node(project, '--eval', `import('${from}').then((all) => console.log(...Object.keys(all)))`))).toEqual(
      including(names),
    );
  expect(typeErrors(project, '--skipLibCheck', 'types.ts')).toBe('');
  expect(Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).exports)).toEqual(
    including('./dist/*.js ./package.json ./schema.json'),
  );
});

test("the command's flags", () => {
  for (const [command, flags] of Object.entries(FLAGS))
    expect(sitehooks([...words(command), '--help']).stdout.match(/(?<=^ +)--[\w-]+/gm), command).toEqual(
      including(flags),
    );
});

test('the fields of --json', () => {
  const site = folderWith({ 'app.js': `function save() {} hooks.addAction('save', alert);` });
  const [checked, listed] = ['check', 'list'].map((command) => JSON.parse(sitehooks([command, site, '--json']).stdout));
  expect([checked, checked.hooks[0], listed, listed.functions[0]].map(Object.keys)).toEqual(
    [
      'ok hooks faults warnings',
      'target call file line status reach definedAt suggestion message',
      'functions warnings',
      'name file line form reach refusal vendor',
    ].map(including),
  );
});

test('the files in dist', () => {
  expect(words(DIST).filter((file) => !existsSync(`dist/${file}`))).toEqual([]);
});

test('each method that check takes for a built-in is one', async ({ open, page }) => {
  await open(pageWith());
  const names = [...KNOWN_METHODS].flatMap(([object, methods]) => methods.map((method) => `${object}.${method}`));
  expect(
    await page.evaluate(`[${names.map((name) => `typeof ${name} !== 'function' && '${name}'`)}].filter(Boolean)`),
  ).toEqual([]);
});
