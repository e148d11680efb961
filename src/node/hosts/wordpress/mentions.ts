// What a theme's or a plugin's files say of its scripts. Text in, facts out.
import { posix } from 'node:path';
import { parse } from 'jsonc-parser';

export interface Spot {
  /** The file, by its path in wp-content. */
  readonly path: string;
  /** In a PHP file's text. A block.json gives none, and says whether a script is for the editor. */
  readonly offset?: number;
  readonly isForEditor?: boolean;
}

export interface Mention extends Spot {
  /** The end of a script's path. A `*` stands for code that may add `.min`. */
  readonly tail: string;
  /** WordPress asks our plugin for an enqueued script's URL. It knows nothing of one that PHP prints. */
  readonly use: 'enqueued' | 'printed' | 'unknown';
  readonly line: number;
  /** Where the PHP asks for the one theme's folder, and no file of the other can take the script's place. */
  readonly theme?: 'parent' | 'child' | undefined;
}

const COMMENT_LINE = /^[ \t]*(\/\/|#|\/?\*(?!.*\*\/.*\w)).*/gm;
/** As in `'app' . $suffix . '.js'`, `"app{$suffix}.js"` and `app%s.js`. */
const COMPUTED_PART = /(['"] *\. *[^;,\n]{1,80}?\. *['"]|\{?\$[\w>-]+\}?|%(\d\$)?s)(?=\.m?js\b)/g;
const SCRIPT_PATH = /(?<![\p{L}\d_./@*-])[\p{L}\d_./@*-]{1,300}\.m?js\b/giu;
const ENQUEUES = /(enqueue|register)_script/;
const OPEN_TAG = /<script\b[^<>]*\bsrc\b(?!.*<\\?\/script)/is;
const PRINTS = /<script\b[^<>]*\bsrc\b|_script_tag\b|\b(include|require|readfile|file_get_contents)(_once)?[\s(]/i;
const DEQUEUES = /\bwp_(?:dequeue|deregister)_script\w*\s*\(\s*['"]([^'"]+)/g;
const BLOCK_SCRIPTS = ['editorScript', 'script', 'viewScript', 'viewScriptModule'];
const LOOK_BACK = 600;

/** As in `"$url/js/app.js"` and `'%s/js/app.js'`, where the first step is no folder. */
const VARIABLE_AHEAD = /(\$|->|%)$/;

const lastStatementIn = (code: string): string => code.slice(code.search(/(;|\{\s*\n)(?!.*(;|\{\s*\n))/s) + 1);

function themeAskedFor(statement: string): Mention['theme'] {
  if (/get_template_directory|get_parent_theme_file/.test(statement)) return 'parent';
  return statement.includes('get_stylesheet_directory') ? 'child' : undefined;
}

function useAfter(before: string, php: string): Mention['use'] {
  const statement = lastStatementIn(before);
  if (ENQUEUES.test(statement)) return 'enqueued';
  if (OPEN_TAG.test(before) || PRINTS.test(statement)) return 'printed';
  // The path goes into a variable or a list, which the file may enqueue or print further down.
  const isOnlyEnqueued = ENQUEUES.test(php) && !/<script\b[^<>]*\bsrc\b/i.test(php);
  return isOnlyEnqueued && !/(localize|inline)_script/.test(statement) ? 'enqueued' : 'unknown';
}

export function mentionsInPhp(path: string, text: string): Mention[] {
  if (!/\.m?js\b/i.test(text)) return [];
  // Everything keeps its place in the text.
  const php = text
    .replace(COMMENT_LINE, ({ length }) => ' '.repeat(length))
    .replace(COMPUTED_PART, ({ length }) => '*'.repeat(length));
  return Array.from(php.matchAll(SCRIPT_PATH), ({ 0: written, index }) => {
    const before = php.slice(Math.max(0, index - LOOK_BACK), index);
    const steps = VARIABLE_AHEAD.test(before) ? written.replace(/^\w+\//, '') : written;
    return {
      tail: steps.replace(/^(.*\.\.?\/|\/+)/, '').replace(/\*+/, '*'),
      use: useAfter(before, php),
      theme: themeAskedFor(lastStatementIn(before)),
      path,
      offset: index + written.length - 1,
      line: php.slice(0, index).split('\n').length,
    };
  });
}

/** Where it takes a script off the page, with that script's handle. */
export const dequeuesIn = (path: string, php: string): (Spot & { handle: string })[] =>
  Array.from(php.matchAll(DEQUEUES), ({ 1: handle = '', index }) => ({ path, offset: index, handle }));

/** A block names each script by its file, or by the handle that PHP has registered. `handles` are those for visitors. */
export function scriptsOfBlock(path: string, json: string): { mentions: Mention[]; handles: string[] } {
  const block = parse(json) ?? {};
  const scripts = BLOCK_SCRIPTS.flatMap((key) =>
    [block[key] ?? []].flat().map((name) => ({ name: String(name), isForEditor: key === 'editorScript' })),
  );
  return {
    mentions: scripts.flatMap(({ name, isForEditor }) => {
      const [, file] = name.split(/^file:/);
      return file ? { tail: posix.join(path, '..', file), use: 'enqueued', path, line: 1, isForEditor } : [];
    }),
    handles: scripts.flatMap(({ name, isForEditor }) => (isForEditor ? [] : name)),
  };
}

/** The paths that a script imports by a relative URL. It may find too many, which only costs a copy. */
export const importsIn = (path: string, code: string): string[] =>
  Array.from(code.matchAll(/\b(?:from|import)\s*\(?\s*['"`](\.\.?\/[^'"`?#\n]+)/g), ([, url = '']) =>
    posix.join(path, '..', url),
  );

/** A child theme's parent, as `themes/shop`, from its style.css. */
export function parentIn(css: string): string | undefined {
  const [, folder] = /^[ \t/*#@]*Template:\s*([\w.-]+)/im.exec(css) ?? [];
  return folder && `themes/${folder}`;
}
