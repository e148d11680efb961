// Each add-on is as src/shared/addons.ts describes it, and a site may be given only those that it uses.
import { readFileSync } from 'node:fs';
import { PATHS_BY_ADDON, PATHS_BY_GLOBAL } from '../src/shared/addon-lists.js';
import { ADDONS, filesToJoin } from '../src/shared/addons.js';
import { expect, test } from './support/fixtures.js';
import { inline, pagesFrom, tags } from './support/pages.js';

const read = (path: string) => readFileSync(path, 'utf8');

const FUNCTIONS_ON_HOOKS = `Object.entries(hooks).flatMap(([member, value]) =>
  member === 'core' ? [] : typeof value === 'object' ? Object.keys(value).map((key) => member + '.' + key) : member)`;
const NAMES = `({ members: Object.keys(hooks), paths: ${FUNCTIONS_ON_HOOKS}, globals: Object.keys(window) })`;

for (const { name, members, globals } of ADDONS) {
  test(`${name} gives what its description says, and no more`, async ({ open, page }) => {
    for (const file of [`dist/${name}.js`, `dist/parts/${name}.js`]) {
      const html = `${tags('bootstrap')}${inline(`const before = ${NAMES};`)}${tags('it')}${inline(`const after = ${NAMES};`)}`;
      await open(pagesFrom({ '/': html, '/it.js': read(file) }));
      const added = (key: string) =>
        page.evaluate(`after.${key}.filter((each) => !before.${key}.includes(each)).sort()`);
      expect([await added('members'), await added('paths'), await added('globals')]).toEqual(
        [members, PATHS_BY_ADDON[name], globals].map((list) => list.toSorted()),
      );
      for (const global of globals)
        expect(await page.evaluate(`${global} === hooks.${PATHS_BY_GLOBAL[global]}`)).toBe(true);
    }
  });
}

test('addons.js has every add-on, and each special target runs only with its own', async ({ open, page }) => {
  const targets = ADDONS.flatMap((addon) => addon.targets);
  const script = `const heard = new Set(); for (const target of ${JSON.stringify(targets)}) hooks.addAction(target, () => heard.add(target));
    window.f = () => {}; const failing = hooks.addAction('f', () => { throw 1; }); f(); failing.remove();`;
  for (const { name, targets: own } of [...ADDONS, { name: 'addons', targets }]) {
    await open(pagesFrom({ '/': tags('bootstrap', name) + inline(script) }));
    expect(await page.evaluate('[...heard].sort()'), name).toEqual(own.toSorted());
  }
  expect(await page.evaluate(FUNCTIONS_ON_HOOKS)).toEqual(expect.arrayContaining(Object.values(PATHS_BY_ADDON).flat()));
});

for (const isDeferred of [false, true]) {
  test.describe(`with only the GTM add-on${isDeferred ? ', deferred' : ''}`, () => {
    const pageRunning = (script: string) =>
      pagesFrom({
        '/': `<!doctype html>${tags('probe', 'bootstrap')}<script src="/addons.js?v=1"${isDeferred ? ' defer' : ''}></script>
          ${inline(isDeferred ? read('dist/stand-ins.js') : '', script)}`,
        '/addons.js': filesToJoin(['gtm']).map(read).join(''),
      });
    const FETCHED = `performance.getEntriesByType('resource').filter(({ name }) => name.endsWith('/inspector.js?v=1')).length`;

    test('the console tools come when they are called, and know what happened before', async ({ open, page }) => {
      const printed = [];
      page.on('console', (message) => printed.push(message.text()));
      await open(
        pageRunning(`window.early = () => {}; window.save = () => {}; hooks.gtm.track('early', 'sent'); early();
          hooks.addAction('early', () => {}); hooks.addAction('save', () => { throw new Error('no such field'); }); save();`),
      );
      expect(await page.evaluate(`[${FETCHED}, dataLayer.flatMap(({ event }) => event ?? [])]`)).toEqual([0, ['sent']]);
      const [explained, diagnosis, rows] = await page.evaluate(
        `Promise.all([hooks.explain('save'), hooks.diagnose('early'), hooks.list('early')])`,
      );
      expect(explained).toMatch(/is failing: no such field/);
      await expect.poll(() => printed).toContain(explained);
      expect(diagnosis.hooks[1].reason).toBe('too-late');
      expect(rows).toMatchObject([{ runs: 1 }, { runs: 0, skipped: 0 }]);
      expect(await page.evaluate(`[${FETCHED}, typeof hooks.explain('save')]`)).toEqual([1, 'string']);
    });

    test('debug keeps the early calls, redacted, for the inspector', async ({ open, page }) => {
      await open(
        pageRunning(`window.save = () => {}; hooks.addAction('save', () => {}); hooks.configure({ debug: true });
          addEventListener('DOMContentLoaded', () => { const form = { title: 'fern', password: 'hunter' }; save(form); form.title = 'changed'; });`),
      );
      await page.evaluate('hooks.inspect()');
      await page.getByRole('tab', { name: 'Timeline' }).click();
      await expect(page.getByRole('tabpanel')).toContainText(/fern.*redacted/);
    });

    test('any other function names its add-on and the setting, and lets the caller go on', async ({ open, page }) => {
      await open(pageRunning(''));
      const results =
        await page.evaluate(`hooks.addFilter('a', alert).remove(); hooks.newrelic.log('a').remove(); hooks.use({ name: 'a' }); nrLog('a');
        Promise.all([hooks.applyFilters('a:b', 1), hooks.applyFiltersAsync('a:b', 2).then(String)])`);
      expect(results).toEqual([1, '2']);
      expect(await page.evaluate('reports')).toEqual(
        ['toolbox', 'newrelic', 'plugins', 'newrelic', 'toolbox', 'toolbox'].map((addon) =>
          expect.stringMatching(`${addon} add-on.*"addons"`),
        ),
      );
    });
  });
}
