// Delivery in the bundle, on a Vite build whose inputs are scripts. A server of the test's own writes the pages.
import { readdirSync, readFileSync } from 'node:fs';
import type { Route } from '@playwright/test';
import { expect, panelOf, test } from './support/dev.js';
import { node, projectWith, saidBy } from './support/installed.js';
import { sitehooksTest } from './support/journeys.js';
import { buildSite, sitehooks, writeFiles } from './support/scratch.js';
import { filesIn } from './support/serve.js';
import { VITE } from './support/stacks.js';
import { complaintsOf } from './support/whole-way.js';

const APP = {
  'src/shared.js': 'export function step(when) { return when; }',
  'src/main.js': `import { step } from './shared.js';
    window.lateGlobal = () => 'late';
    step('start');
    import('./lazy.js');
    document.querySelector('button').addEventListener('click', () => step('click'));`,
  'src/lazy.js': `import { step } from './shared.js'; step('lazy'); document.body.dataset.ready = '';`,
  'src/second.js': `import { step } from './shared.js'; window.second = () => step('second');`,
};

const LOG = 'window.log = []; const note = (what) => (name, result) => log.push(what + " " + result);';
const PAGE = '<!doctype html><html lang="en"><meta charset="utf-8"><title>Steps</title><button>Go</button>';
const TAG = '<script type="module" src="/main.js"></script>';

function projectOf(files: Record<string, string>, options = {}, input: unknown = ['src/main.js', 'src/second.js']) {
  const build = { rollupOptions: { input, output: { entryFileNames: '[name].js' } } };
  const config = `import sitehooks from 'sitehooks/vite';
    export default { plugins: [sitehooks(${JSON.stringify({ inject: true, ...options })})], build: ${JSON.stringify(build)} };`;
  return projectWith({ ...APP, 'vite.config.js': config, ...files }, 'vite');
}

function built(files: Record<string, string>, pages = { 'index.html': PAGE + TAG }, options = {}) {
  const project = projectOf(files, options);
  node(project, VITE, 'build');
  return { project, dist: writeFiles(`${project}/dist`, pages) };
}

async function logAfterClick(page) {
  await page.locator('[data-ready]').waitFor();
  await page.getByRole('button', { name: 'Go' }).click();
  return page.evaluate('log');
}

test.describe('in the bundle', { tag: '@stacks' }, () => {
  test('each phase is right, however late the bundle starts', async ({ open, page }) => {
    const imported = `<script>addEventListener('load', () => setTimeout(() => import('/main.js'), 20))</script>`;
    const { dist } = built(
      {
        'hooks/init-hooks.js': `${LOG} hooks.addAction('step', note('init'), 0, 'init');`,
        'hooks/pre-hooks.js': `hooks.addAction('step', note('pre'), 0, 'pre');`,
        'hooks/post-hooks.js': `hooks.addAction('step', note('post'), 0, 'post');
          hooks.addAction('step', (name, result) => log.push(seen + " " + result), 1);
          const seen = lateGlobal();`,
      },
      { 'index.html': PAGE + TAG, 'late.html': PAGE + imported },
    );
    for (const path of ['/', '/late.html']) {
      await open(filesIn(dist), path);
      const log = await logAfterClick(page);
      const of = (when: string) => log.filter((each) => each.endsWith(when)).sort();
      expect([of('start'), of('click')]).toEqual([
        ['init start', 'late start', 'pre start'],
        ['late click', 'post click'],
      ]);
      expect(of('lazy')).toEqual(expect.arrayContaining(['late lazy', 'pre lazy']));
    }
  });

  test('a late bundle loses no hook to a slow chunk, or to a click that comes before it', async ({ open, page }) => {
    const { dist } = built(
      {
        'src/main.js': `import('./lazy.js');`,
        'src/lazy.js': `import { step } from './shared.js'; window.lateGlobal = () => 'late';
          step('lazy'); setTimeout(() => step('mounted') && (document.body.dataset.ready = ''), 400);`,
        'hooks/init-hooks.js': `${LOG} hooks.addAction('step', note('init'), 0, 'init');`,
        'hooks/pre-hooks.js': `hooks.addAction('step', note('pre'), 0, 'pre');`,
        'hooks/post-hooks.js': `hooks.addAction('step', note(lateGlobal()));`,
      },
      { 'index.html': PAGE },
    );
    await open(filesIn(dist));
    const held = new Promise<Route>((resolve) => page.route('**/lazy-*.js', resolve));
    await page.evaluate(`import('/main.js')`);
    await page.getByRole('button', { name: 'Go' }).click();
    // Well past the pause that ends loading when nothing is on its way.
    await page.evaluate('new Promise((resolve) => setTimeout(resolve, 600))');
    await (await held).continue();
    await page.locator('[data-ready]').waitFor({ state: 'attached' });
    await expect
      .poll(() => page.evaluate('log.toSorted()'))
      .toEqual(['init', 'late', 'pre'].flatMap((hook) => [`${hook} lazy`, `${hook} mounted`]));
  });

  test('check on the output lists each hook once, and none of the add-ons', () => {
    const { project } = built({ 'hooks/post-hooks.js': `hooks.gtm.track('step', 'stepped');` });
    const { hooks } = JSON.parse(sitehooks(['check', 'dist', '--json'], project).stdout);
    expect(hooks).toMatchObject([{ target: 'step', status: 'ok', file: 'hooks/post-hooks.js' }]);
  });

  test("a hook file that reads nothing of the site's does not wait for a late bundle", async ({ open, page }) => {
    const { dist } = built({ 'hooks/post-hooks.js': 'window.ranAt = [Date.now()];' }, { 'index.html': PAGE });
    await open(filesIn(dist));
    expect(await page.evaluate(`import('/main.js').then(() => ranAt.length)`)).toBe(1);
  });

  test('hook files stay classic scripts under a CSP, and one that throws stops nothing', async ({ open, page }) => {
    const policy = `<meta http-equiv="Content-Security-Policy" content="script-src 'self'; require-trusted-types-for 'script'">`;
    const { dist, project } = built(
      {
        'hooks/init-hooks.js': `var log = []; count = 0; function process(text) { return text + ++count; }
          (function () { this.kind = typeof module + typeof require; })();
          missing();`,
        'hooks/pre-hooks.js': `hooks.addAction('step', (name, result) => log.push(process(result + MARK)));`,
        'hooks/post-hooks.js': `const MARK = '·'; hooks.addAction('step', () => log.push(window.count, kind), 1, 'post');`,
      },
      { 'index.html': PAGE.replace('<title>', `${policy}<title>`) + TAG },
    );
    const complaints = complaintsOf(page);
    const url = await open(filesIn(dist));
    const log = await logAfterClick(page);
    expect([log[0], ...log.slice(-3)]).toEqual(['start·1', 'click·3', 3, 'undefinedundefined']);
    expect(complaints).toEqual([expect.stringMatching(/init-hooks\.js stopped at line 3.*missing/s)]);
    expect(await page.evaluate('hooks.list().map(({ source }) => source)')).toEqual([
      'pre-hooks.js:1',
      'post-hooks.js:1',
    ]);
    expect(await sitehooksTest(project, [url])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('A hook file did not load to its end'),
    });
  });

  test('a hook file that strict code cannot have still runs, with a warning', async ({ open, page }) => {
    const project = projectOf({
      'hooks/init-hooks.js': LOG,
      'hooks/post-hooks.js': `with (hooks) addAction('step', note(010), 0, 'post');`,
    });
    expect(saidBy(project, VITE, 'build')).toMatch(/post-hooks\.js cannot be bundled as code.*Content Security Policy/);
    await open(filesIn(writeFiles(`${project}/dist`, { 'index.html': PAGE + TAG })));
    expect(await logAfterClick(page)).toContain('8 click');
  });

  test('hook files run once for two entries, beside our tags, and never in a worker', async ({ open, page }) => {
    const files = {
      'hooks/pre-hooks.js': `(window.log ??= []).push('file'); hooks.addAction('step', () => log.push('ran'));`,
    };
    const { dist } = built(files, { 'index.html': `${PAGE + TAG}<script type="module" src="/second.js"></script>` });
    for (const site of [dist, buildSite(writeFiles(dist, files)).out]) {
      await open(filesIn(site));
      expect(await logAfterClick(page)).toEqual(['file', 'ran', 'ran', 'ran']);
    }
    const inWorker = `import(location.origin + '/second.js').catch((error) => postMessage([typeof hooks, error.message]))`;
    const answer = await page.evaluate((code) => {
      const worker = new Worker(URL.createObjectURL(new Blob([code], { type: 'text/javascript' })));
      return new Promise((resolve) => worker.addEventListener('message', ({ data }) => resolve(data)));
    }, inWorker);
    // That error is the site's own.
    expect(answer).toEqual(['undefined', 'window is not defined']);
  });

  test('"auto" brings the add-ons in use, and the inspector comes on demand', async ({ open, page }) => {
    const { dist } = built({ 'hooks/post-hooks.js': `hooks.gtm.track('step', 'stepped');` }, undefined, {
      addons: 'auto',
    });
    const asked = [];
    page.on('request', (request) => asked.push(request.url()));
    await open(filesIn(dist));
    expect(await page.evaluate('["gtm", "newrelic"].map((name) => hooks.core.addons.has(name))')).toEqual([
      true,
      false,
    ]);
    expect([asked.join(), readdirSync(dist)]).toEqual([
      expect.not.stringContaining('inspector'),
      expect.not.arrayContaining(['sitehooks']),
    ]);
    await page.evaluate('hooks.inspect()');
    await expect(panelOf(page)).toBeVisible();
  });

  test("an input of Vite's that loads a script is a page, though it has no doctype", async ({ open, page }) => {
    const files = {
      'index.html': '<button>Go</button><script type="module" src="/src/main.js"></script>',
      'hooks/post-hooks.js': `${LOG} hooks.addAction('step', note('any'));`,
    };
    const project = projectOf(files, {}, 'index.html');
    node(project, VITE, 'build');
    await open(filesIn(`${project}/dist`));
    expect(await logAfterClick(page)).toEqual(['any start', 'any lazy', 'any click']);
  });

  test('a build fails if inject reaches nothing, and a build for the server does not', () => {
    const ignored = projectOf(
      { 'index.html': `${PAGE}<script type="module" src="/src/main.js"></script>` },
      { ignore: 'index.html' },
      'index.html',
    );
    expect(() => node(ignored, VITE, 'build')).toThrow(/reached no page and no entry.*"ignore"/);
    const styles = projectOf({ 'site.css': 'a { color: red }' }, {}, 'site.css');
    expect(() => node(styles, VITE, 'build')).toThrow(/reached no page and no entry.*inputs/);
    const server = projectOf({ 'hooks/pre-hooks.js': `hooks.addAction('step', console.log);` }, {}, 'src/shared.js');
    expect(node(server, VITE, 'build', '--ssr')).not.toContain('step');
    expect(readFileSync(`${server}/dist/shared.js`, 'utf8')).not.toContain('hooks');
  });
});
