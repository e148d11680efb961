// What the command makes of a WordPress's files. e2e/wordpress.spec.ts runs the real thing.
import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { folderWith, readFiles, removeScratch, sitehooks, writeFiles } from '../../../e2e/support/scratch.js';

afterAll(removeScratch);

const BUILT = 'wp-content/mu-plugins/sitehooks/built';
const CORE = { 'wp-load.php': '<?php', 'wp-includes/js/core.js': '(() => { function inCore() {} })();' };
const nested = (name) => `(() => {\n  function ${name}() { return '${name}'; }\n  ${name}();\n})();\n`;
const hooksOn = (...names) => names.map((name) => `hooks.addAction('${name}', () => {});\n`).join('');
const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));

const SHOP = {
  'themes/shop/functions.php': `<?php wp_enqueue_script('shop', get_theme_file_uri('js/app.js'));`,
  'themes/shop/js/app.js': nested('addTodo'),
};

function wordPressWith(content, hooks = '') {
  const root = folderWith({ ...CORE, ...under('wp-content', content) });
  expect(sitehooks(['init'], root)).toMatchObject({ status: 0, stderr: '' });
  return writeFiles(root, { 'hooks/post-hooks.js': hooks });
}

const verdictsIn = (root) =>
  Object.fromEntries(
    JSON.parse(sitehooks(['check', '--json'], root).stdout).hooks.map((hook) => [
      hook.target,
      `${hook.status} ${hook.message}`,
    ]),
  );
const copiesIn = (root) => Object.keys(JSON.parse(readFileSync(join(root, BUILT, 'manifest.json'), 'utf8')).copies);

test('init and build add files of ours and change no other, and a second run changes nothing', () => {
  const root = wordPressWith(SHOP, hooksOn('addTodo'));
  expect(sitehooks(['build'], root)).toMatchObject({
    stderr: '',
    stdout: expect.stringContaining('a copy of wp-content/themes/shop/js/app.js'),
  });
  const built = readFiles(root);
  const isOurs = (path) =>
    /^(hooks\/|\.sitehooks\/|wp-content\/mu-plugins\/sitehooks[./]|\w+(\.config)?\.json$)/.test(path);
  expect(Object.fromEntries(Object.entries(built).filter(([path]) => !isOurs(path)))).toEqual({
    ...CORE,
    ...under('wp-content', SHOP),
  });

  writeFiles(root, { 'wp-content/mu-plugins/sitehooks.php': '<?php // of an earlier release' });
  expect(sitehooks(['init'], root).stdout).toContain('upgraded wp-content/mu-plugins/sitehooks.php');
  sitehooks(['build'], root);
  expect(readFiles(root)).toEqual(built);
  expect(sitehooks(['list'], root).stdout).toMatch(
    /^addTodo +wp-content\/themes\/shop\/js\/app.js:2 .*\n\n1 function\n$/,
  );
});

test('a hook that needs a copy is fine only where WordPress enqueues the script', () => {
  const names = ['listed', 'suffixed', 'block', 'asset', 'tag', 'printed', 'included', 'both', 'chunk', 'noted'];
  const root = wordPressWith(
    {
      ...Object.fromEntries(names.map((name) => [`plugins/p/js/${name}.js`, nested(name)])),
      'plugins/p/js/global.js': 'function isGlobal() {}',
      'plugins/p/js/block.json': '{ "viewScript": "file:./block.js" }',
      'plugins/p/js/asset.asset.php': '<?php return [];',
      'plugins/p/p.php': `<?php
        // js/noted.js is not used.
        $scripts = ['js/listed.js', 'js/both.js'];
        wp_enqueue_script('s', URL . 'js/suffixed' . $suffix . '.js');`,
      'plugins/p/view.php': `<script src="<?php echo esc_url(URL); ?>/js/tag.js"></script>
        <script src="/wp-content/plugins/p/js/both.js"></script><script src="<?= URL ?>js/global.js"></script>
        <script>(() => { const inline = () => {}; inline(); })(); <?php include __DIR__ . '/js/included.js'; ?></script>
        <?php printf('<script src="%s"></script>', plugins_url('js/printed.js', __FILE__));`,
      'plugins/other/other.php': `<?php wp_enqueue_script('o', URL . 'js/chunk.js');`,
      'themes/index.php': '',
    },
    hooksOn(...names, 'isGlobal', 'inline', 'inCore'),
  );
  const matching = (pattern) => expect.stringMatching(pattern);
  expect(verdictsIn(root)).toEqual({
    ...Object.fromEntries(['listed', 'suffixed', 'block', 'isGlobal'].map((name) => [name, matching(/^ok/)])),
    tag: matching(/^wrong .*plugins\/p\/view.php:1 prints .*tag.js by itself. Load it with wp_enqueue_script/),
    printed: matching(/^wrong .*view.php:4 prints/),
    included: matching(/^wrong .*view.php:3 prints/),
    both: matching(/^unverified .*view.php:2 prints/),
    chunk: matching(/^unverified .*no PHP file was seen to enqueue/),
    asset: matching(/^unverified .*no PHP file was seen to enqueue/),
    noted: matching(/^unverified .*no PHP file was seen to enqueue/),
    inline: matching(/^wrong .*view.php/),
    inCore: matching(/^unverified/),
  });
  expect(sitehooks(['build'], root)).toMatchObject({ status: 1, stderr: matching(/Nothing was written/) });
  expect(existsSync(join(root, BUILT))).toBe(false);
});

test('a hook is fine only if the PHP that loads its script runs for visitors', () => {
  const js = (name) => `plugins_url('js/${name}.js', __FILE__)`;
  const enqueue = (name) => `wp_enqueue_script('${name}', ${js(name)});`;
  const register = (name) => `wp_register_script('${name}', ${js(name)});`;
  const php = {
    'p.php': `<?php namespace Shop;
      add_action('admin_enqueue_scripts', function () { ${enqueue('closure')} });
      add_action("load-$page", fn() => ${enqueue('arrow').slice(0, -1)});
      add_action('login_enqueue_scripts', __NAMESPACE__ . '\\for_login');
      function for_login() { helper(); }
      function helper() { ${enqueue('helped')} helper(); }
      function forgotten() { ${enqueue('forgotten')} }
      function guarded() { if (!is_admin() || $x) { return; } ${enqueue('guarded')} }
      add_action('init', 'guarded');
      add_action('init', function () {
        if (!is_admin()): ${enqueue('front')} else: ${enqueue('otherwise')} endif;
        if (is_admin() || $x) ${enqueue('either')}
        /*
        ${enqueue('comment')}
        */
        ${['shop', 'short', 'needed', 'ofEditor', 'byBlock', 'ofEditorBlock'].map(register).join('')}
        wp_localize_script('shop', 'texts', [__('Hello', 'shop')]);
        register_block_type('a/b', ['editor_script' => 'ofEditor']);
        wp_enqueue_script('needs', false, ['needed']);
        ${enqueue('dropped')} wp_deregister_script('replaced'); ${enqueue('replaced')}
      });
      add_shortcode('cart', function () { wp_enqueue_script('short'); });
      if (is_admin()) require __DIR__ . '/settings.php';
      $loader->add_action('admin_enqueue_scripts', $admin, 'enqueue_scripts');
      $loader->add_action('wp_enqueue_scripts', $public, 'enqueue_scripts');`,
    'settings.php': `<?php add_action('init', function () { ${enqueue('required')} });`,
    'admin.php': `<?php class Shop_Admin { function enqueue_scripts() { ${enqueue('ofAdmin')} } }`,
    'public.php': `\uFEFF<?php /* é */\r\nclass Shop_Public { function enqueue_scripts() { ${enqueue('ofPublic')} } }`,
    'widget.php': `<?php class Cart extends WP_Widget { function widget() { ${enqueue('ofWidget')} } }`,
    'broken.php': `<?php if ( { ${enqueue('broken')}`,
    'js/block.json': JSON.stringify({ editorScript: ['file:./editor.js', 'ofEditorBlock'], viewScript: 'byBlock' }),
  };
  const namesBy = {
    '^ok .*, while wp-content/plugins/p is active$': 'front either short needed byBlock ofPublic ofWidget',
    '^unverified .*only for the admin': 'closure arrow helped guarded otherwise required ofAdmin editor',
    '^unverified .*p.php:7 names it in a function that nothing was seen to call': 'forgotten',
    '^unverified .*nothing was seen to enqueue it': 'shop ofEditor ofEditorBlock',
    '^unverified .*dequeues it': 'dropped replaced',
    '^unverified .*could not be read as PHP': 'broken',
    '^unverified .*no PHP file was seen': 'comment unnamed',
  };
  const cases = Object.entries(namesBy).flatMap(([pattern, names]) => names.split(' ').map((name) => [name, pattern]));
  // A global function needs no copy, and still needs a page.
  const both = cases.flatMap(([name, pattern]) => [name, `${name}Global`].map((each) => [each, pattern]));
  const scripts = cases.map(([name]) => [`js/${name}.js`, `${nested(name)}function ${name}Global() {}`]);
  const root = wordPressWith(
    {
      ...under('plugins/p', { ...php, ...Object.fromEntries(scripts) }),
      'themes/shop/functions.php': `<?php add_action('wp_enqueue_scripts', fn() => wp_dequeue_script('dropped'), 99);
        wp_deregister_script('replaced'); wp_enqueue_script('replaced', $elsewhere);`,
    },
    hooksOn(...both.map(([name]) => name)),
  );
  expect(verdictsIn(root)).toEqual(
    Object.fromEntries(both.map(([name, pattern]) => [name, expect.stringMatching(pattern)])),
  );
});

test('a path in PHP means one script, however it is written', () => {
  const root = wordPressWith(
    {
      'plugins/p/admin/a.php': `<?php if (is_admin()) wp_enqueue_script('a', plugin_dir_url(__FILE__) . 'js/app.js');`,
      'plugins/p/admin/js/app.js': nested('ofAdmin'),
      'plugins/p/public/a.php': `<?php wp_enqueue_script('a', "$this->url/js/app.js");`,
      'plugins/p/public/js/app.js': nested('ofPublic'),
      'plugins/loose.php': `<?php wp_enqueue_script('a', sprintf('%s/loose.js', $url));`,
      'plugins/loose.js': nested('loose'),
      'themes/parent/functions.php': `<?php wp_enqueue_script('a', get_template_directory_uri() . '/a.js');`,
      'themes/parent/a.js': nested('parentsA'),
      'themes/parent/b.js': nested('parentsB'),
      'themes/child/style.css': 'Template: parent',
      'themes/child/functions.php': `<?php wp_enqueue_script('b', get_stylesheet_directory_uri() . '/b.js');`,
      'themes/child/a.js': nested('childsA'),
      'themes/child/b.js': nested('childsB'),
    },
    hooksOn('ofAdmin', 'ofPublic', 'loose', 'parentsA', 'parentsB', 'childsA', 'childsB'),
  );
  const fine = Object.entries(verdictsIn(root)).flatMap(([name, verdict]) => (verdict.startsWith('ok') ? name : []));
  expect(fine).toEqual(['ofPublic', 'loose', 'parentsA', 'childsB']);
});

test('from the folder above a WordPress, init says where to work, and build names hooks that were saved outside', () => {
  const project = folderWith(under('blog', { ...CORE, ...under('wp-content', SHOP) }));
  expect(sitehooks(['init', 'blog'], project).stdout).toContain('in the folder blog.');
  writeFiles(project, { 'hooks/post-hooks.js': hooksOn('addTodo') });
  expect(sitehooks(['build', 'blog'], project).stderr).toContain('blog/hooks/ is used, so what is in hooks/ does not');
});

test('a theme is in doubt while another of the owner may be the active one', () => {
  const themes = (...names) => Object.fromEntries(names.map((name) => [`themes/${name}/style.css`, '']));
  const root = wordPressWith({ ...SHOP, ...themes('shop', 'twentytwentyone') }, hooksOn('addTodo'));
  writeFiles(root, { 'wp-content/themes/child/style.css': 'Template: shop' });
  expect(verdictsIn(root).addTodo).toMatch(/^ok .*while wp-content\/themes\/shop is active/);
  writeFiles(root, under('wp-content', themes('old')));
  expect(verdictsIn(root).addTodo).toMatch(/^unverified .*shop or wp-content\/themes\/old. List .* "ignore"/);
  expect(sitehooks(['build', '--ignore', 'wp-content/themes/old'], root)).toMatchObject({ status: 0, stderr: '' });
});

test("a build reads neither a block's sources nor a bundle that has only WordPress's hooks", () => {
  const block = '{ "viewScript": "file:./view.js" }';
  const long = (code) => `${code}\n${'// more\n'.repeat(2000)}`;
  const root = wordPressWith(
    {
      ...SHOP,
      ...under('plugins/p', { 'src/block.json': block, 'src/view.js': 'const toggle = () => <b />;' }),
      ...under('plugins/p', { 'build/block.json': block, 'build/view.js': nested('toggle') }),
      // It would be named if it were parsed.
      'plugins/p/editor.js': long(`wp.hooks.addFilter('blocks', 'p', () => {}) )`),
      'plugins/p/p.php': `<?php wp_enqueue_script('t', plugins_url('tracking.js', __FILE__));`,
      'plugins/p/tracking.js': long(`hooks.addAction('addTodo', () => {});`),
    },
    hooksOn('toggle'),
  );
  expect(sitehooks(['build'], root)).toMatchObject({ status: 0, stderr: '' });
  expect(copiesIn(root)).toEqual(['plugins/p/build/view.js', 'themes/shop/js/app.js']);
  writeFiles(root, { 'wp-content/plugins/p/p.php': '' });
  expect(verdictsIn(root).addTodo).toMatch(/^unverified is hooked by a script that visitors' pages may not load/);
});

test("child themes, minified twins, a bundler's sources and an inactive theme's namesakes", () => {
  const root = wordPressWith(
    {
      'themes/parent/functions.php': `<?php foreach (["app{$min}.js", "only{$min}.js", 'menu.js', 'build/index.js'] as $f) wp_enqueue_script($f, get_theme_file_uri($f));`,
      'themes/parent/app.js': nested('twinned'),
      'themes/parent/app.min.js': nested('twinned').replace(/\n */g, ''),
      'themes/parent/only.js': nested('dropped'),
      'themes/parent/only.min.js': '',
      'themes/parent/menu.js': nested('overridden'),
      'themes/parent/src/index.js': `import x from 'y'; const bundled = () => <b />;`,
      'themes/parent/build/index.js': nested('bundled'),
      'themes/child/style.css': '/*\r\nTemplate: parent\r\n*/',
      'themes/child/menu.js': nested('inChild'),
      'themes/old/menu.js': '(() => { function inChild(other) {} })();',
    },
    hooksOn('twinned', 'dropped', 'overridden', 'bundled', 'inChild', 'wp-content/themes/child/menu.js#inChild'),
  );
  expect(verdictsIn(root)).toEqual({
    twinned: expect.stringMatching(/^ok/),
    dropped: expect.stringMatching(/^unverified .*only.min.js/),
    overridden: expect.stringMatching(/^unverified .*may load wp-content\/themes\/child\/menu.js instead/),
    bundled: expect.stringMatching(/^ok/),
    inChild: expect.stringMatching(/^wrong names more than one function.*themes\/old\/menu.js#inChild/),
    'wp-content/themes/child/menu.js#inChild': expect.stringMatching(/^ok/),
  });
  expect(sitehooks(['build', '--ignore', 'wp-content/themes/old'], root).status).toBe(0);
  expect(copiesIn(root)).toEqual(expect.arrayContaining(['themes/parent/app.js', 'themes/parent/app.min.js']));
});

test('a copy that no hook needs any more is still there for cached pages, with no hook in it', () => {
  const root = wordPressWith(SHOP, hooksOn('addTodo'));
  const copy = () => readFileSync(join(root, BUILT, 'themes/shop/js/app.js'), 'utf8');
  sitehooks(['build'], root);
  expect(copy()).toContain('/*sitehooks');
  sitehooks(['build'], writeFiles(root, { 'hooks/post-hooks.js': '' }));
  expect([copiesIn(root), copy().includes('/*sitehooks'), copy().includes('addTodo')]).toEqual([[], false, true]);
});

test.each([
  ['a link', (root, content) => symlinkSync(content, join(root, 'wp-content'))],
  [
    'WP_CONTENT_DIR',
    (root, content) =>
      writeFiles(root, {
        'wp-config.php': `<?php\r\n// define('WP_CONTENT_DIR', '/old');\r\nif (!$x) define( "WP_CONTENT_DIR", '${content}' );`,
        'wp-content/themes/unused/index.php': '',
      }),
  ],
])('wp-content is followed through %s, and so is a linked theme', (_, move) => {
  const root = folderWith({ ...CORE, 'hooks/post-hooks.js': hooksOn('addTodo') });
  const content = join(folderWith({ 'wp-content/themes/index.php': '' }), 'wp-content');
  symlinkSync(join(folderWith(SHOP), 'themes/shop'), join(content, 'themes/shop'));
  symlinkSync(content, join(content, 'themes/circle'));
  symlinkSync('nowhere', join(content, 'themes/broken.js'));
  move(root, content);
  expect(sitehooks(['init'], root)).toMatchObject({ status: 0, stderr: '' });
  expect(sitehooks(['build'], root)).toMatchObject({ status: 0, stderr: '' });
  expect(copiesIn(join(content, '..'))).toContain('themes/shop/js/app.js');
});

test('a folder that is wp-content itself gives the same names', () => {
  const root = folderWith({ ...SHOP, 'themes/shop/style.css': '/* Theme Name: Shop */', 'plugins/index.php': '' });
  sitehooks(['init'], root);
  writeFiles(root, { 'hooks/post-hooks.js': hooksOn('wp-content/themes/shop/js/app.js#addTodo') });
  expect(sitehooks(['build'], root)).toMatchObject({ status: 0, stderr: '' });
  expect(existsSync(join(root, 'mu-plugins/sitehooks/built/themes/shop/js/app.js'))).toBe(true);
});

test('a site that has the snippet keeps it, a static export is a plain site, and build says what is missing', () => {
  const header = { 'themes/shop/header.php': '<script data-sitehooks data-cfasync="false"></script>' };
  const pasted = folderWith({ ...CORE, ...under('wp-content', { ...SHOP, ...header }) });
  expect(sitehooks(['build', '.'], pasted).stderr).toContain('without our plugin. Run `sitehooks init .` first');
  expect(sitehooks(['init'], pasted).stderr).toContain('header.php has our snippet');
  const exported = folderWith({ 'index.html': '<title>A</title>', 'wp-content/themes/shop/app.js': '' });
  sitehooks(['init'], exported);
  expect([pasted, exported].filter((root) => existsSync(join(root, 'wp-content/mu-plugins')))).toEqual([]);
  expect(sitehooks(['build', '--out', folderWith()], wordPressWith(SHOP)).stderr).toContain('Leave out --out');
});
