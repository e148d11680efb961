// Says where the include goes: in the site's own head, or in that of its theme.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import type { JekyllConfig } from '../hosts/jekyll/config.js';
import { withoutComments } from '../rewrite/html/comments.js';
import type { SourceFile } from './source-files.js';

const INCLUDE = ['', '  {% include sitehooks.html %}', ''];
const WHERE = 'after the charset and before any script';
const ASKING_MS = 10_000;

/** The includes that themes leave for a site's own tags, with the themes that have each, in case one is not installed. */
const CUSTOM_HEADS: [file: string, themes?: RegExp][] = [
  ['custom-head.html', /^jekyll\/minima/],
  ['head_custom.html', /just-the-docs/],
  ['head/custom.html', /minimal-mistakes/],
  ['metadata-hook.html', /chirpy/],
  ['my-head.html', /hydejack/],
  [
    'head-custom.html',
    /^(jekyll-theme-|pages-themes\/)(architect|cayman|dinky|hacker|leap-day|merlot|midnight|minimal|modernist|primer|slate|tactile|time-machine)(@|$)/,
  ],
  ['head/custom-head.html'],
];

function gemFolder(name: string, cwd: string): string | undefined {
  const ask = (program: string, ...args: string[]): string | undefined => {
    const folder = spawnSync(program, args, { cwd, encoding: 'utf8', timeout: ASKING_MS }).stdout?.trim();
    return folder && existsSync(folder) ? folder : undefined;
  };
  if (!/^\w[\w.-]*$/.test(name)) return;
  const fromBundle = existsSync(join(cwd, 'Gemfile.lock')) ? ask('bundle', 'info', '--path', name) : undefined;
  return fromBundle ?? ask('ruby', '-e', 'puts Gem::Specification.find_by_name(ARGV[0]).full_gem_path', name);
}

const forShell = (path: string): string => (/^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`);

const copying = (from: string, to: string): string =>
  `  mkdir -p ${forShell(posix.dirname(to))} && cp ${forShell(from)} ${forShell(to)}`;

/** `source` and `includes` are folders, as messages name them. */
function stepForTheme(theme: string, folder: string | undefined, source: string, includes: string): string[] {
  const inTheme = (path: string): string | undefined =>
    folder && existsSync(join(folder, path)) ? join(folder, path) : undefined;
  const [custom] =
    CUSTOM_HEADS.find(([file, themes]) => (folder ? inTheme(`_includes/${file}`) : themes?.test(theme))) ?? [];
  const intro = `Your theme, ${theme}, has the <head>.`;
  if (custom) {
    const [own, original] = [posix.join(includes, custom), inTheme(`_includes/${custom}`)];
    // The site's file replaces the theme's, which may hold its analytics.
    const isNeeded = original && !existsSync(own) && withoutComments(readFileSync(original, 'utf8')).trim();
    if (isNeeded)
      return [
        `${intro} Copy its file for your own tags:`,
        '',
        copying(original, own),
        '',
        `Then add this line at the top of ${own}:`,
      ];
    return [`${intro} Add this line at the top of ${own}${existsSync(own) ? '' : ', as a new file'}:`];
  }
  const [head, layout] = [inTheme('_includes/head.html'), inTheme('_layouts/default.html')];
  const own = layout && !head ? posix.join(source, '_layouts/default.html') : posix.join(includes, 'head.html');
  const original = head ?? layout;
  const howToCopy = original
    ? [`${intro} Copy it into your site:`, '', copying(original, own), '']
    : [`${intro} Copy the theme's _includes/head.html to ${own}. \`bundle info --path\` finds a gem's folder.`];
  return [...howToCopy, `Then add this line to ${own}, ${WHERE}:`];
}

export function stepForInclude(config: JekyllConfig, files: SourceFile[], source: string, includes: string): string[] {
  const { theme, remote_theme: remote } = config.values;
  const head = files.find(({ path, text }) => /(^|\/)_\w+\//.test(path) && /<head[\s>]|<meta charset/i.test(text));
  if (head || !(theme || remote))
    return [`Add this line to the <head> in ${head?.label ?? 'your layout'}, ${WHERE}:`, ...INCLUDE];
  const folder = remote ? undefined : gemFolder(String(theme), config.root);
  return [...stepForTheme(String(remote ?? theme), folder, source, includes), ...INCLUDE];
}
