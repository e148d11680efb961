// "addons": "auto", as a new site has it.
import { gzipSync } from 'node:zlib';
import { expect, panelOf, test } from './support/dev.js';
import { folderWith, readFiles, sitehooks, writeFiles } from './support/scratch.js';
import { filesIn } from './support/serve.js';

const VISITOR_CEILING = 16_000;

const pageWith = (head = '', body = '') =>
  `<!doctype html><html lang="en"><meta charset="utf-8">${head}<title>Notes</title><button onclick="save()">Save</button>${body}<script src="app.js"></script>`;

function newSite() {
  const project = folderWith({ 'public/index.html': pageWith(), 'public/app.js': 'const save = () => 1;' });
  sitehooks(['init'], project);
  const hooks = `${readFiles(project)['hooks/post-hooks.js']}\nhooks.gtm.track('save', 'note_saved');`;
  return writeFiles(project, { 'hooks/post-hooks.js': hooks });
}

const sentEvents = (page) => page.evaluate(() => (window.dataLayer ?? []).flatMap((each) => each.event ?? []));

test('a new site with one GTM event is within the ceiling, and keeps the console tools', async ({ page, open }) => {
  const project = newSite();
  expect(sitehooks(['build'], project)).toMatchObject({ status: 0, stderr: '' });
  const loaded = [];
  page.on('response', (response) => /hooks/.test(response.url()) && loaded.push(response.body()));
  await open(filesIn(`${project}/built`));
  await page.getByRole('button').click();
  await expect.poll(() => sentEvents(page)).toEqual(['note_saved']);

  const ourTags = readFiles(`${project}/built`)
    ['index.html'].match(/<script data-sitehooks.*?<\/script>/gs)
    .join('');
  const sizes = [ourTags, ...(await Promise.all(loaded))].map((each) => gzipSync(each, { level: 9 }).length);
  expect(sizes).toHaveLength(2);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(VISITOR_CEILING);

  expect(await page.evaluate(`hooks.explain('save')`)).toContain('save');
  await page.evaluate('hooks.inspect()');
  await expect(panelOf(page)).toBeVisible();
});

test('an add-on that only the markup, a template or an ignored script uses is shipped', () => {
  const use = `nrLog('saved')`;
  const hasNewRelic = (more, ...flags) => {
    const project = newSite();
    sitehooks(['build', ...flags], writeFiles(project, more));
    return readFiles(`${project}/built`)['sitehooks/addons.js'].includes('name:"newrelic",create');
  };
  expect([
    hasNewRelic({}),
    hasNewRelic({ 'public/two.html': pageWith('', `<a onclick="${use}">`) }),
    hasNewRelic({ 'public/footer.php': `<script>${use}</script>` }),
    hasNewRelic({ 'public/old.js': use }, '--ignore', 'old.js'),
    hasNewRelic({}, '--addons', 'auto,newrelic'),
  ]).toEqual([false, true, true, true, true]);
});

test("the snippet's tag is turned to what the site uses, and back", async ({ page, open }) => {
  const site = folderWith({ 'app.js': 'const save = () => 1;' });
  const snippet = sitehooks(['init'], site)
    .stdout.match(/^<script.*/gm)
    .join('');
  writeFiles(site, {
    'index.html': pageWith(snippet),
    'hooks/post-hooks.js': `hooks.gtm.track('save', 'note_saved');`,
  });
  const before = readFiles(site);
  const build = (...flags) => sitehooks(['build', '.', '--in-place', '--no-defer', ...flags], site);
  expect(build()).toMatchObject({ status: 0, stderr: '' });
  expect(readFiles(site)['index.html']).toContain('"/hooks/sitehooks/auto.js?v=');
  expect(readFiles(site)['hooks/sitehooks/addons.js']).toBe(before['hooks/sitehooks/addons.js']);
  await open(filesIn(site));
  await page.getByRole('button').click();
  await expect.poll(() => sentEvents(page)).toEqual(['note_saved']);
  build('--addons', 'addons');
  expect(readFiles(site)['index.html']).toContain(/"\/hooks\/sitehooks\/addons\.js[^"]+"/.exec(snippet)[0]);
});

test("a snippet's copy stays whole where the build would put its own addons.js", () => {
  const site = folderWith({ 'app.js': 'const save = () => 1;', 'other.html': pageWith('') });
  const snippet = sitehooks(['init'], site)
    .stdout.match(/^<script.*/gm)
    .join('');
  const whole = readFiles(site)['hooks/sitehooks/addons.js'];
  writeFiles(site, {
    'index.html': pageWith(snippet.replace('/hooks/sitehooks/addons', '/sitehooks/addons')),
    'sitehooks/addons.js': whole,
    'hooks/post-hooks.js': `hooks.gtm.track('save', 'note_saved');`,
  });
  expect(sitehooks(['build', '.', '--in-place', '--no-defer'], site).status).toBe(0);
  expect(readFiles(site)['sitehooks/addons.js'] === whole).toBe(true);
  expect(readFiles(site)['other.html']).toContain('"sitehooks/auto.js?v=');
});
