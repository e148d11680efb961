// Says where the include goes: in the site's own head, or in that of its theme.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import type { JekyllConfig } from '../hosts/jekyll/config.js';
import { startOfHead, type TemplateFolders, textOf } from './jekyll-head.js';
import type { SourceFile } from './source-files.js';

const INCLUDE = ['', '  {% include sitehooks.html %}', ''];
const WHERE = 'after the charset and before any script';
const ASKING_MS = 10_000;

/** The includes that themes leave for a site's own tags, with the themes that have each, in case one is not installed. */
const CUSTOM_HEADS: [file: string, themes?: RegExp][] = [
  ['custom-head.html', /^jekyll\/minima/],
  ['head_custom.html', /just-the-docs/],
  ['head/custom.html', /minimal-mistakes/],
  ['metadata-hook.html'],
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

/** For a theme whose files cannot be read. */
function stepForAbsentTheme(theme: string, { includes }: TemplateFolders): string[] {
  const [custom] = CUSTOM_HEADS.find(([, themes]) => themes?.test(theme)) ?? [];
  const own = posix.join(includes, custom ?? 'head.html');
  if (custom)
    return [
      'If it loads a script ahead of its file for your own tags, `npx sitehooks build` moves ours to the front.',
      `Add this line at the top of ${own}${existsSync(own) ? '' : ', as a new file'}:`,
    ];
  return [
    `Copy the theme's _includes/head.html to ${own}. \`bundle info --path\` finds a gem's folder.`,
    `Then add this line to ${own}, ${WHERE}:`,
  ];
}

/** The theme's file for a site's own tags, which spares a copy of its head. */
function stepForCustomHead(name: string, site: TemplateFolders, theme: TemplateFolders): string[] {
  const [own, original] = [posix.join(site.includes, name), join(theme.includes, name)];
  // The site's file replaces the theme's, which may hold its analytics.
  if (!existsSync(own) && existsSync(original) && textOf(original).trim())
    return [
      'Copy its file for your own tags:',
      '',
      copying(original, own),
      '',
      `Then add this line at the top of ${own}:`,
    ];
  return [`Add this line at the top of ${own}${existsSync(own) ? '' : ', as a new file'}:`];
}

function stepForTheme(name: string, gem: string | undefined, site: TemplateFolders): string[] {
  const theme = gem && { layouts: join(gem, '_layouts'), includes: join(gem, '_includes') };
  const start = startOfHead(theme ? [site, theme] : [site]);
  const anchor = start.find(({ kind }) => kind === 'charset') ?? start[0];
  const intro = `Your theme, ${name}, has the <head>.`;
  if (!anchor) return [intro, ...stepForAbsentTheme(name, site)];

  const own = posix.join(site[anchor.file.kind], anchor.file.name);
  const adding = `this line to ${own}, after line ${anchor.line}, so that it comes before any script:`;
  if (!theme || existsSync(own)) return [`Add ${adding}`];
  const custom = start.find((each) => CUSTOM_HEADS.some(([file]) => file === each.name))?.name;
  if (custom) return [intro, ...stepForCustomHead(custom, site, theme)];
  return [intro, 'Copy it into your site:', '', copying(anchor.file.path, own), '', `Then add ${adding}`];
}

/** `site` has its folders as messages name them. */
export function stepForInclude(config: JekyllConfig, files: SourceFile[], site: TemplateFolders): string[] {
  const { theme, remote_theme: remote } = config.values;
  if (theme || remote) {
    const gem = remote ? undefined : gemFolder(String(theme), config.root);
    return [...stepForTheme(String(remote ?? theme), gem, site), ...INCLUDE];
  }
  const head = files.find(({ path, text }) => /(^|\/)_\w+\//.test(path) && /<head[\s>]|<meta charset/i.test(text));
  return [`Add this line to the <head> in ${head?.label ?? 'your layout'}, ${WHERE}:`, ...INCLUDE];
}
