// What a theme's or a plugin's files say of its scripts. Text in, facts out.
import { posix } from 'node:path';

export interface Mention {
  /** The end of a script's path. A `*` stands for code that may add `.min`. */
  readonly tail: string;
  /** WordPress asks our plugin for an enqueued script's URL. It knows nothing of one that PHP prints. */
  readonly use: 'enqueued' | 'printed' | 'unknown';
  /** The file that has it, by its path in wp-content. */
  readonly path: string;
  readonly line: number;
}

const COMMENT_LINE = /^[ \t]*(\/\/|#|\/?\*).*/gm;
/** As in `'app' . $suffix . '.js'`, `"app{$suffix}.js"` and `app%s.js`. */
const COMPUTED_PART = /(['"] *\. *[^;,\n]{1,80}?\. *['"]|\{?\$[\w>-]+\}?|%(\d\$)?s)(?=\.m?js\b)/g;
const SCRIPT_PATH = /(?<![\p{L}\d_./@*-])[\p{L}\d_./@*-]{1,300}\.m?js\b/giu;
const ENQUEUES = /(enqueue|register)_script/;
const OPEN_TAG = /<script\b[^<>]*\bsrc\b(?!.*<\\?\/script)/is;
const PRINTS = /<script\b[^<>]*\bsrc\b|_script_tag\b|\b(include|require|readfile|file_get_contents)(_once)?[\s(]/i;
const LOOK_BACK = 600;

function useAfter(before: string, php: string): Mention['use'] {
  const statement = before.slice(before.search(/(;|\{\s*\n)(?!.*(;|\{\s*\n))/s) + 1);
  if (ENQUEUES.test(statement)) return 'enqueued';
  if (OPEN_TAG.test(before) || PRINTS.test(statement)) return 'printed';
  // The path goes into a variable or a list, which the file may enqueue or print further down.
  const isOnlyEnqueued = ENQUEUES.test(php) && !/<script\b[^<>]*\bsrc\b/i.test(php);
  return isOnlyEnqueued && !/(localize|inline)_script/.test(statement) ? 'enqueued' : 'unknown';
}

export function mentionsInPhp(path: string, text: string): Mention[] {
  // WordPress's own bundler writes this file for each script that is to be enqueued.
  if (path.endsWith('.asset.php')) return [{ tail: path.replace(/asset\.php$/, 'js'), use: 'enqueued', path, line: 1 }];
  if (!/\.m?js\b/i.test(text)) return [];
  const php = text.replace(COMMENT_LINE, '').replace(COMPUTED_PART, '*');
  return Array.from(php.matchAll(SCRIPT_PATH), ({ 0: written, index }) => ({
    tail: written.replace(/^(.*\.\.?\/|\/+)/, ''),
    use: useAfter(php.slice(Math.max(0, index - LOOK_BACK), index), php),
    path,
    line: php.slice(0, index).split('\n').length,
  }));
}

export const mentionsInBlock = (path: string, json: string): Mention[] =>
  Array.from(json.replaceAll('\\/', '/').matchAll(/"file:([^"]+\.m?js)"/g), ([, file = '']) => ({
    tail: posix.join(path, '..', file),
    use: 'enqueued',
    path,
    line: 1,
  }));

/** The paths that a script imports by a relative URL. It may find too many, which only costs a copy. */
export const importsIn = (path: string, code: string): string[] =>
  Array.from(code.matchAll(/\b(?:from|import)\s*\(?\s*['"`](\.\.?\/[^'"`?#\n]+)/g), ([, url = '']) =>
    posix.join(path, '..', url),
  );

/** The folder of a child theme's parent, from its style.css. */
export const parentIn = (css: string): string | undefined => /^[ \t/*#@]*Template:\s*([\w.-]+)/im.exec(css)?.[1];
