// A real WordPress, with our must-use plugin.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, renameSync, rmSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { folderWith, sitehooks, startDev, writeFiles } from './support/scratch.js';
import { filesIn, serve } from './support/serve.js';
import { addFern, PLAIN_FORM } from './support/stacks.js';
import { complaintsOf, wholeWay } from './support/whole-way.js';
import { expect as expectSoon, test } from './support/wordpress.js';

const expect = expectSoon.configure({ timeout: 60_000 });
const STACKS = { tag: '@stacks' };
const THEME = 'wp-content/themes/shop';
const OURS = 'wp-content/mu-plugins/sitehooks';

const APP = `(function () {
  function addTodo(title) {
    document.querySelector('ul').appendChild(document.createElement('li')).textContent = title;
  }
  document.querySelector('button').addEventListener('click', () => addTodo(document.querySelector('input').value));
  document.body.dataset.ready = '';
})();
`;

/** A child of a theme that comes with WordPress. `php` runs when scripts are enqueued. */
const shopWith = (files = {}, php = '') => ({
  theme: 'shop',
  files: {
    [`${THEME}/style.css`]: '/*\nTheme Name: Shop\nTemplate: twentytwentyone\n*/',
    [`${THEME}/front-page.php`]: `<!doctype html><html><head><meta charset="utf-8"><?php wp_head(); ?></head><body>${PLAIN_FORM}<?php wp_footer(); ?></body></html>`,
    [`${THEME}/functions.php`]: `<?php add_filter('show_admin_bar', '__return_false');
      add_action('wp_enqueue_scripts', function () {
        wp_enqueue_script('shop', get_theme_file_uri('js/app.js'), ['wp-hooks'], '1.0', true);
        ${php}
      });`,
    [`${THEME}/js/app.js`]: APP,
    ...files,
  },
});

const hooksOn = (...names) =>
  names.map((name) => `hooks.addAction('${name}', () => (window.ran ??= []).push('${name}'));\n`).join('');
const ranIn = (page) => page.evaluate(() => window.ran ?? []);
const htmlOf = async (url) => (await fetch(url)).text();

function run(root, ...args) {
  const ran = sitehooks(args, root);
  expect(ran, ran.stderr).toMatchObject({ status: 0, stderr: '' });
}

function build(root, hooks) {
  run(root, 'init');
  run(writeFiles(root, { 'hooks/post-hooks.js': hooks }), 'build');
}

async function runsAfterAdding(page, url) {
  await page.goto(`${url}/`);
  await addFern(page);
  await expect(page.getByRole('listitem')).toHaveText(/fern/);
  return ranIn(page);
}

async function saveSettingsAndPost(page, at, siteUrl) {
  await page.goto(`${at}/wp-admin/options-general.php`);
  await page.getByLabel('Tagline').fill(`Ferns at ${siteUrl}`);
  await page.getByRole('button', { name: 'Save Changes' }).click();
  await expect(page.getByText('Settings saved.')).toBeVisible();
  await page.goto(`${at}/wp-admin/post.php?post=2&action=edit`);
  await page.getByRole('textbox', { name: 'Add title' }).fill('About our ferns');
  await page.getByRole('button', { name: 'Update', exact: true }).click();
  await expect(page.locator('.components-snackbar')).toContainText('updated');
}

/** All that is stored, but for dates, sessions, caches and keys. The site's own address reads the same for any site. */
const storedIn = ({ sql, url }) =>
  JSON.stringify(
    [
      sql(
        "SELECT option_name, option_value FROM wp_options WHERE option_name NOT REGEXP 'transient|cron|_key|_salt|lifespan|theme_mods|uninstall' ORDER BY 1",
      ),
      sql('SELECT post_type, post_status, post_title, post_content, guid FROM wp_posts ORDER BY ID'),
    ],
    null,
    1,
  ).replaceAll(url, '<site>');

test(
  'WordPress: dev leaves the database alone, and a saved hook sends one event in production',
  STACKS,
  async ({ page, wordpress }) => {
    // Find sees no `addTodo` but the active theme's, and a build sees every theme and plugin.
    const shop = shopWith({ 'wp-content/themes/old/app.js': '(() => { function addTodo(item, list) {} })();' });
    const [plain, site] = [await wordpress({ ...shop, path: '/blog' }), await wordpress({ ...shop, path: '/blog' })];
    test.setTimeout(10 * 60_000);
    // A journey has its own tab's steps, and logging in is to be no part of it.
    const admin = await page.context().newPage();
    admin.setDefaultTimeout(120_000);
    await plain.logIn(admin);
    await saveSettingsAndPost(admin, plain.url, plain.url);

    run(site.root, 'init');
    const dev = await startDev([`${site.url}/`], site.root);
    try {
      const devUrl = dev.url.replace(/\/$/, '');
      await site.logIn(admin, devUrl);
      await saveSettingsAndPost(admin, devUrl, site.url);
      expect(storedIn(site)).toContain('About our ferns');
      expect(storedIn(site)).toEqual(storedIn(plain));

      await admin.close();
      await page.context().clearCookies();
      await wholeWay(page, {
        project: site.root,
        name: `${THEME}/js/app.js#addTodo`,
        navigate: false,
        dev: async () => dev,
        async production() {
          expect(sitehooks(['build'], site.root).status).toBe(0);
          return { url: `${site.url}/` };
        },
      });
    } finally {
      dev.stop();
    }

    // A site that is built already gets nothing twice, and its copy has the original's name.
    const again = await startDev([`${site.url}/`], site.root);
    try {
      await page.goto(again.url);
      await addFern(page);
      const events = () => page.evaluate(() => window.dataLayer?.filter(({ event }) => event === 'it_happened').length);
      await expect.poll(events).toBe(1);
    } finally {
      again.stop();
    }
    expect(site.errors()).toBe('');
  },
);

test(
  'WordPress: what has changed since the build is served as it is, with a notice',
  STACKS,
  async ({ page, wordpress }) => {
    const site = await wordpress(shopWith({ [`${THEME}/js/app.js`]: `${APP}function greet() {}` }));
    const { root, url } = site;
    const script = join(root, THEME, 'js/app.js');
    const notice = page.locator('#sitehooks-notice');
    const openAdmin = () => page.goto(`${url}/wp-admin/edit.php`);
    await site.logIn(page);
    build(root, hooksOn('addTodo'));

    // A deploy may change dates and line ends.
    writeFiles(root, { [`${THEME}/js/app.js`]: readFileSync(script, 'utf8').replaceAll('\n', '\r\n') });
    utimesSync(script, 1, 1);
    expect(await runsAfterAdding(page, url)).toEqual(['addTodo']);
    await openAdmin();
    await expect(notice).toHaveCount(0);

    // An update may leave the size and the date as they were.
    writeFiles(root, { [`${THEME}/js/app.js`]: readFileSync(script, 'utf8').replace(' = title;', '=title+2;') });
    utimesSync(script, 1, 1);
    expect(await runsAfterAdding(page, url)).toEqual([]);
    await expect(page.getByRole('listitem')).toHaveText('fern2');
    await openAdmin();
    await expect(notice).toContainText(/themes\/shop\/js\/app.js has changed.*npx sitehooks build/);
    await page.screenshot({ path: test.info().outputPath('notice.png') });
    run(root, 'build');
    expect(await runsAfterAdding(page, url)).toEqual(['addTodo']);
    await expect(page.getByRole('listitem')).toHaveText('fern2');

    writeFiles(root, { 'hooks/post-hooks.js': hooksOn('addTodo', 'greet') });
    await runsAfterAdding(page, url);
    await page.evaluate(() => greet());
    expect(await ranIn(page)).toEqual(['addTodo', 'greet']);
    await openAdmin();
    await expect(notice).toContainText('The hook files in hooks/ have changed');

    // A server needs only what was built, and may still have the hook files of an earlier deploy.
    run(root, 'build');
    writeFiles(root, { 'hooks/post-hooks.js': '' });
    for (const name of ['.', ...readdirSync(join(root, 'hooks'))]) utimesSync(join(root, 'hooks', name), 1, 1);
    expect(await runsAfterAdding(page, url)).toEqual(['addTodo']);
    await openAdmin();
    await expect(notice).toContainText('are older, so they do not run');
    rmSync(join(root, 'hooks'), { recursive: true });
    expect(await runsAfterAdding(page, url)).toEqual(['addTodo']);
    await openAdmin();
    await expect(notice).toHaveCount(0);

    site.php("switch_theme('twentytwentythree');");
    await openAdmin();
    await expect(notice).toContainText('The hook on addTodo does not run, since themes/shop is not active');
    expect(await htmlOf(`${url}/`)).toContain('data-sitehooks');
    expect(site.errors()).toBe('');
  },
);

test(
  "WordPress: only visitors' pages get our scripts, and deleting the plugin leaves nothing",
  STACKS,
  async ({ page, wordpress }) => {
    const site = await wordpress(shopWith());
    const { root, url } = site;
    const before = await htmlOf(`${url}/`);
    const options = () => site.sql('SELECT * FROM wp_options');
    const stored = options();
    build(root, hooksOn('addTodo'));

    const complaints = complaintsOf(page);
    expect(await runsAfterAdding(page, url)).toEqual(['addTodo']);
    expect(await htmlOf(`${url}/`)).toMatch(/<meta charset="utf-8"><script data-sitehooks/);
    const useTheirHooks = () => {
      wp.hooks.addFilter('price', 'test', (price) => price * 2);
      return [wp.hooks.applyFilters('price', 2), wp.hooks === hooks];
    };
    expect(await page.evaluate(useTheirHooks)).toEqual([4, false]);
    expect(options()).toEqual(stored);

    await site.logIn(page);
    const { request } = page.context();
    for (const path of [
      'wp-admin/',
      'wp-admin/post-new.php',
      'wp-admin/widgets.php?legacy-widget-preview[idBase]=search',
      'wp-login.php?action=lostpassword',
      '?feed=rss2',
      '?p=1&embed=true',
      '?rest_route=/wp/v2/posts',
      '?wp_customize=on',
      '?elementor-preview=1',
    ]) {
      const answer = await request.get(`${url}/${path}`);
      expect([path, answer.status(), /data-sitehooks|sitehooks\/built/.test(await answer.text())]).toEqual([
        path,
        200,
        false,
      ]);
    }

    for (const [path, runs] of [
      ['built/sitehooks/addons.js', []],
      ['built/themes/shop/js/app.js', []],
      ['built/manifest.json', []],
      ['addons.js', ['addTodo']],
      ['setup.json', ['addTodo']],
    ]) {
      const file = join(root, OURS, path);
      renameSync(file, `${file}.away`);
      expect([path, await runsAfterAdding(page, url)]).toEqual([path, runs]);
      renameSync(`${file}.away`, file);
    }
    writeFiles(root, { [`${OURS}/built/manifest.json`]: '{ "format": 1, "he' });
    expect(await runsAfterAdding(page, url)).toEqual([]);

    rmSync(join(root, OURS), { recursive: true });
    expect(await htmlOf(`${url}/`)).toBe(before);
    expect((await request.get(`${url}/wp-admin/`)).status()).toBe(200);
    rmSync(join(root, `${OURS}.php`));
    expect(await htmlOf(`${url}/`)).toBe(before);
    expect([site.errors(), complaints]).toEqual(['', []]);
  },
);

test('WordPress: a copy behaves as if it were where its original is', STACKS, async ({ page, wordpress }) => {
  const located = `'use strict'
    ;(() => {
      function locate() { return document.currentScript.src; }
      seen.src = locate();
      seen.isStrict = (function () { return !this; })();
      seen.word = wp.i18n.__('Fern', 'shop');
      import('./lazy' + '.js').then(({ name }) => (seen.lazy = name));
    })();`;
  const hashed = '(() => { function checked() { seen.checked = true; } checked(); })();';
  const mapped = transformSync('(() => { function longName(a) { seen.mapped = a; } longName(1); longName(2); })();', {
    minify: true,
    sourcemap: true,
    sourcefile: 'source.js',
  });
  const translations = { locale_data: { messages: { '': { domain: 'messages' }, Fern: ['Farn'] } } };
  const cdnFolder = folderWith();
  const cdn = await serve(filesIn(cdnFolder));
  const js = {
    'located.js': located,
    'lazy.js': "export const name = 'lazy';",
    'hashed.js': hashed,
    'mapped.js': `${mapped.code}//# sourceMappingURL=maps/mapped.map`,
    'maps/mapped.map': mapped.map,
    'far.js': '(() => { function fromAfar() { seen.far = document.currentScript.src; } fromAfar(); })();',
    'main.js':
      "import { total } from './parts/cart.js'; import { state } from './state.js'; export const n = 1; seen.total = total() + state.calls; import('./parts/back.js');",
    'parts/cart.js':
      "import { state } from '../state.js'; export function total() { seen.meta = import.meta.url; return ++state.calls; }",
    'parts/back.js': "import { n } from '../main.js'; seen.back = n;",
    'state.js': 'export const state = { calls: 0 };',
  };
  const site = await wordpress(
    shopWith(
      {
        ...Object.fromEntries(Object.entries(js).map(([path, code]) => [`${THEME}/js/${path}`, code])),
        [`wp-content/languages/themes/shop-en_US-${createHash('md5').update('js/located.js').digest('hex')}.json`]:
          JSON.stringify(translations),
      },
      `wp_add_inline_script('shop', 'window.seen = {};');
      wp_enqueue_script('located', get_theme_file_uri('js/located.js') . '?key=a%20b', ['wp-i18n'], '2', true);
      wp_set_script_translations('located', 'shop');
      foreach (['js/parts/../hashed.js', 'js/mapped.js', 'js/far.js', 'js/main.js'] as $path)
        wp_enqueue_script(basename($path, '.js'), get_theme_file_uri($path), [], null, true);
      add_filter('script_loader_src', fn($src, $handle) => $handle === 'far' ? str_replace(site_url(), '${cdn.url}', $src) : $src, 10, 2);
      add_filter('script_loader_tag', fn($tag, $handle) => str_replace(' src=', [
        'main' => ' type="module" src=',
        'hashed' => ' integrity="sha384-${createHash('sha384').update(hashed).digest('base64')}" src=',
      ][$handle] ?? ' src=', $tag), 10, 2);`,
    ),
  );
  const { root, url } = site;
  // As on Debian, wp-content is somewhere else.
  renameSync(join(root, 'wp-content'), join(cdnFolder, 'wp-content'));
  symlinkSync(join(cdnFolder, 'wp-content'), join(root, 'wp-content'));
  const complaints = complaintsOf(page);
  async function seenAt(at) {
    await page.goto(at);
    await page.waitForFunction(() => seen.lazy && seen.back, null, { timeout: 60_000 });
    return page.evaluate(() => seen);
  }

  try {
    const plain = await seenAt(`${url}/`);
    expect(plain).toMatchObject({ word: 'Farn', total: 2, checked: true, far: `${cdn.url}/${THEME}/js/far.js` });
    const names = ['locate', 'checked', 'longName', 'longName', 'fromAfar', 'total'];
    build(root, hooksOn(...new Set(names)));
    expect(await seenAt(`${url}/`)).toEqual(plain);
    expect(await ranIn(page)).toEqual(names);

    const dev = await startDev([url], root);
    await seenAt(dev.url).finally(dev.stop);
    expect(await ranIn(page)).toEqual(names);

    // One module of three has changed, and no page may get two of any.
    writeFiles(root, { [`${THEME}/js/parts/back.js`]: `${js['parts/back.js']} // updated` });
    expect(await seenAt(`${url}/`)).toEqual(plain);
    expect(await ranIn(page)).toEqual(names.slice(0, -1));
    expect([site.errors(), complaints]).toEqual(['', []]);
  } finally {
    cdn.close();
  }
});
