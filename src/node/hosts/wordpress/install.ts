// Where a WordPress keeps its themes and plugins, and where our plugin goes. No PHP is run to find out.
import { existsSync, readFileSync } from 'node:fs';
import { basename, isAbsolute, join } from 'node:path';
import { globSync } from 'tinyglobby';
import { OWN_FOLDER } from '../../engine/assets.js';
import { onFile, UserError } from '../../engine/errors.js';
import { realPathOf } from '../../engine/paths.js';

/** These are paths in wp-content. hooks/sitehooks.php knows them too. */
export const PLUGIN_FOLDER = `mu-plugins/${OWN_FOLDER}`;
export const PLUGIN_FILE = `${PLUGIN_FOLDER}.php`;
export const BUILT_FOLDER = `${PLUGIN_FOLDER}/built`;

/** Of the JSON files that the plugin reads. It passes over any other. */
export const FORMAT = 1;

const CONFIG = 'wp-config.php';
const CONTENT = 'wp-content';

export interface WordPress {
  readonly root: string;
  /** The real path of wp-content, wherever that is. */
  readonly content: string;
  /** What messages and hook names call that folder. */
  readonly contentName: string;
  readonly warnings: string[];
}

const definitionOf = (constant: string, php: string): string | undefined =>
  new RegExp(String.raw`^[^*#/\n]*\bdefine\s*\(\s*['"]${constant}['"]\s*,(.+?)\)\s*;`, 'im').exec(php)?.[1]?.trim();

/** For a path in quotes, which may follow a way to say "here". */
function folderMeantBy(expression: string, root: string): string | undefined {
  const [, start, path] = /^(?:(.+?)\s*\.\s*)?['"]([^'"$]+)['"]$/.exec(expression) ?? [];
  if (!path) return;
  if (!start) return isAbsolute(path) ? path : undefined;
  return /^(__DIR__|ABSPATH|dirname\(\s*__FILE__\s*\))$/.test(start) ? join(root, path) : undefined;
}

/** A repository often holds wp-content alone. Other systems have these two folders too, but no such theme. */
const isContentItself = (root: string): boolean =>
  existsSync(join(root, 'plugins')) &&
  globSync('themes/*/style.css', { cwd: root }).some((path) => {
    const has = (name: string): boolean => existsSync(join(root, path, '..', name));
    return ['functions.php', 'index.php'].some(has) && readFileSync(join(root, path), 'utf8').includes('Theme Name:');
  });

function aboutConfig(php: string, content: string, isFollowed: boolean): string[] {
  const defined = definitionOf('WP_CONTENT_DIR', php);
  // As in Debian's, where a file for each host comes first.
  const isDefault = /defined\s*\(\s*['"]WP_CONTENT_DIR/.test(php);
  return [
    defined &&
      (!isFollowed || isDefault) &&
      `${CONFIG} does not settle WP_CONTENT_DIR in a way that can be read, so ${content} is used. If that is wrong, run sitehooks in the right folder.`,
    ...['WPMU_PLUGIN_DIR', 'WP_PLUGIN_DIR'].map(
      (constant) =>
        definitionOf(constant, php) &&
        `${CONFIG} sets ${constant}. sitehooks needs plugins/ and mu-plugins/ in ${content}, so link them there if they are elsewhere.`,
    ),
  ].filter((warning): warning is string => !!warning);
}

/** Gives nothing for any other folder. A static export has wp-content too, but no PHP. */
export function findWordPress(folder: string): WordPress | undefined {
  const root = realPathOf(folder);
  const has = (path: string): boolean => existsSync(join(root, path));
  if (![CONFIG, 'wp-load.php', `${CONTENT}/index.php`, `${CONTENT}/${PLUGIN_FILE}`].some(has))
    return isContentItself(root) ? { root, content: root, contentName: CONTENT, warnings: [] } : undefined;

  const php = has(CONFIG) ? onFile('read', CONFIG, () => readFileSync(join(root, CONFIG), 'utf8')) : '';
  const defined = definitionOf('WP_CONTENT_DIR', php);
  const moved = defined && folderMeantBy(defined, root);
  // A checkout may have the server's wp-config.php. Bedrock's names its `app` in another file.
  const content = [...(moved ? [moved] : []), join(root, CONTENT), join(root, 'app')].find((each) =>
    existsSync(join(each, 'themes')),
  );
  if (!content) return;

  const warnings = aboutConfig(php, content, content === moved);
  return { root, content: realPathOf(content), contentName: basename(content), warnings };
}

/** Without our plugin, a WordPress is a folder like any other, as for one that has the snippet. */
export function findWordPressWithPlugin(folder: string): WordPress | undefined {
  const found = findWordPress(folder);
  return found && existsSync(join(found.content, PLUGIN_FILE)) ? found : undefined;
}

/** For a command that would serve a folder as it is, PHP source and all. */
export function refuseWordPress(folder: string, command: 'dev' | 'test'): void {
  if (findWordPressWithPlugin(folder))
    throw new UserError(
      `${folder} is a WordPress, whose pages PHP must make. Give its address, as in \`sitehooks ${command} http://localhost:8080\`.`,
    );
}
