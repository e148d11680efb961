// Debian's WordPress in a scratch folder, with a MariaDB of its own on a socket. It asks nothing of any other host.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { PROGRAMS } from '../../scripts/programs.js';
import { test as base, expect } from './dev.js';
import { freePort } from './ports.js';
import { folderWith, writeFiles } from './scratch.js';

const ADMIN = { name: 'admin', password: 'only-for-tests' };
const START_MS = 90_000;
/** What WordPress logs by itself: its deprecated calls, and the requests that it is refused. */
const USUAL_ERRORS = /^.*PHP (Deprecated: .*\/wp-(includes|admin)\/|Warning: .* wrong with WordPress\.org).*\n/gm;

export interface WordPressOptions {
  /** More files, by their path in the root, such as a theme's or a plugin's. */
  readonly files?: Record<string, string | Buffer>;
  readonly theme?: string;
  /** Those to activate, as `shop/shop.php`. */
  readonly plugins?: string[];
  /** The folder of the server that WordPress is in, as `/blog`. */
  readonly path?: string;
}

export interface WordPress {
  /** With no slash at the end. */
  readonly url: string;
  /** The folder of wp-config.php. */
  readonly root: string;
  /** Runs statements with WordPress loaded, and gives what they return. */
  php(code: string): unknown;
  /** Gives the rows. */
  sql(query: string): Record<string, string>[];
  /** `url` is where the browser has the site, if that is not its own address. */
  logIn(page, url?: string): Promise<void>;
  /** PHP's errors, warnings and notices so far, but for the usual ones. */
  errors(): string;
  stop(): Promise<void>;
}

/** Filters that are set ahead of WordPress need no plugin, so the site has none that a test did not give it. */
const configFor = (socket: string, log: string): string => `<?php
define('DB_NAME', 'wordpress');
define('DB_USER', 'root');
define('DB_PASSWORD', '');
define('DB_HOST', 'localhost:${socket}');
define('DB_CHARSET', 'utf8mb4');
define('WP_DEBUG', true);
define('WP_DEBUG_DISPLAY', false);
define('WP_DEBUG_LOG', '${log}');
define('DISABLE_WP_CRON', true);
define('AUTOMATIC_UPDATER_DISABLED', true);
define('WP_HTTP_BLOCK_EXTERNAL', true);
$table_prefix = 'wp_';

$checked = fn() => (object) ['last_checked' => time(), 'version_checked' => $GLOBALS['wp_version'], 'updates' => []];
foreach ([
  'pre_http_request' => fn() => new WP_Error('http_request_not_executed', 'Tests make no requests.'),
  'pre_wp_mail' => fn() => true,
  'pre_option_show_avatars' => fn() => '0',
  'wp_resource_hints' => fn() => [],
  'emoji_url' => fn() => '/emoji/',
  'emoji_svg_url' => fn() => '/emoji/',
  'pre_site_transient_update_core' => $checked,
  'pre_site_transient_update_plugins' => $checked,
  'pre_site_transient_update_themes' => $checked,
] as $name => $filter) $GLOBALS['wp_filter'][$name][10][] = ['function' => $filter, 'accepted_args' => 0];

defined('ABSPATH') || define('ABSPATH', __DIR__ . '/');
require_once ABSPATH . 'wp-settings.php';
`;

const asPhp = (value: unknown): string =>
  `json_decode(hex2bin('${Buffer.from(JSON.stringify(value)).toString('hex')}'))`;

async function startProgram(program: string, args: string[], ready: RegExp): Promise<() => Promise<void>> {
  const child = spawn(program, args, { stdio: ['ignore', 'ignore', 'pipe'] });
  const ended = once(child, 'exit');
  // Its data is thrown away, so it need not end tidily.
  const kill = () => child.kill('SIGKILL');
  process.once('exit', kill);
  let said = '';
  child.stderr.on('data', (chunk) => (said += chunk));
  await expect.poll(() => said, { timeout: START_MS }).toMatch(ready);
  return async () => {
    process.off('exit', kill);
    kill();
    await ended;
  };
}

async function startDatabase(folder: string): Promise<{ socket: string; stop(): Promise<void> }> {
  const [data, socket] = [join(folder, 'data'), join(folder, 'socket')];
  mkdirSync(join(data, 'wordpress'), { recursive: true });
  const stop = await startProgram(
    PROGRAMS.MariaDB.find(),
    [
      '--no-defaults',
      `--datadir=${data}`,
      `--socket=${socket}`,
      `--user=${userInfo().username}`,
      '--skip-networking',
      '--skip-grant-tables',
      '--innodb-log-file-size=8M',
      '--innodb-flush-log-at-trx-commit=0',
    ],
    /ready for connections/,
  );
  return { socket, stop };
}

export async function startWordPress(options: WordPressOptions = {}): Promise<WordPress> {
  const { files = {}, theme = 'twentytwentyone', plugins = [], path = '' } = options;
  const [served, state] = [folderWith(), folderWith()];
  const [root, log] = [join(served, path), join(state, 'errors.log')];
  const database = await startDatabase(state);
  // Debian links some of its files to other packages'.
  execFileSync('cp', ['-RLT', PROGRAMS.WordPress.find(), root]);
  writeFiles(root, { 'wp-config.php': configFor(database.socket, log), ...files });

  const host = `127.0.0.1:${await freePort()}`;
  const url = `http://${host}${path}`;
  function php(code: string, before = '') {
    const script = `$_SERVER['HTTP_HOST'] = '${host}'; ${before} require 'wp-load.php';
      require_once ABSPATH . 'wp-admin/includes/admin.php';
      echo json_encode((function () { global $wpdb; ${code} })());`;
    return JSON.parse(execFileSync('php', ['-r', script], { cwd: root, encoding: 'utf8', maxBuffer: 2 ** 28 }));
  }
  php(
    `require_once ABSPATH . 'wp-admin/includes/upgrade.php';
    wp_install('Test site', '${ADMIN.name}', 'admin@example.invalid', false, '', '${ADMIN.password}');
    update_option('active_plugins', ${asPhp(plugins)});
    // The editor's welcome has a picture from another host.
    update_user_meta(1, 'wp_persisted_preferences', ['core/edit-post' => ['welcomeGuide' => false], '_modified' => date('c')]);
    switch_theme(${asPhp(theme)});`,
    `define('WP_INSTALLING', true); define('WP_SITEURL', '${url}');`,
  );
  // A test changes PHP files from one request to the next.
  const stopServer = await startProgram('php', ['-d', 'opcache.enable=0', '-q', '-S', host, '-t', served], /started/);

  return {
    url,
    root,
    php: (code) => php(code),
    sql: (query) => php(`return $wpdb->get_results(${asPhp(query)});`),
    async logIn(page, at = url) {
      await page.goto(`${at}/wp-login.php`);
      // The form moves the focus, and clears a field, a moment after it has loaded.
      await expect(page.locator('#user_login')).toBeFocused();
      await page.locator('#user_login').fill(ADMIN.name);
      await page.locator('#user_pass').fill(ADMIN.password);
      await Promise.all([page.waitForURL(/wp-admin/), page.locator('#wp-submit').click()]);
    },
    errors: () => (existsSync(log) ? readFileSync(log, 'utf8').replace(USUAL_ERRORS, '') : ''),
    async stop() {
      await Promise.all([stopServer(), database.stop()]);
    },
  };
}

/** Its `wordpress` starts a site that ends with the test. Tag the test `@stacks`. */
export const test = base.extend({
  wordpress: async ({ context: _ }, use, info) => {
    info.skip(!PROGRAMS.WordPress.find() || !PROGRAMS.MariaDB.find(), 'WordPress or MariaDB is not installed.');
    info.setTimeout(300_000);
    const sites: WordPress[] = [];
    await use(async (options?: WordPressOptions) => sites[sites.push(await startWordPress(options)) - 1]);
    for (const site of sites) await site.stop();
  },
});

export { expect };
