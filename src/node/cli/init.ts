import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { parse as parseYaml } from 'yaml';
import { forAttribute } from '../rewrite/escape.js';
import { inlineDigest } from '../rewrite/html/digest.js';
import { addonsVersion, inlineBootstrap, OWN_FOLDER, readAsset } from './assets.js';
import { CONFIG_FILE, readConfig } from './config.js';
import { decodeScript } from './encoding.js';
import { onFile, UserError } from './errors.js';
import { isWithin, requireFolder } from './paths.js';
import { writeAllOrNothing } from './staged-writes.js';

export interface InitOptions {
  readonly jekyll?: boolean;
  readonly base?: string;
}

/** Files by their path in the site. Ours are replaced at every run; the owner's are written once. */
interface Kit {
  readonly ours: Record<string, string>;
  readonly owners: Record<string, string>;
  readonly instructions: string[];
}

const INCLUDE_SIGNATURE = 'Written by `sitehooks init`';
const JEKYLL_CONFIGS = ['_config.yml', '_config.yaml', '_config.toml'];

const readText = (path: string): string => decodeScript(onFile('read', path, () => readFileSync(path))).text;
const starters = (folder: string, ...names: string[]): Kit['owners'] =>
  Object.fromEntries(names.map((name) => [posix.join(folder, name), readAsset(`hooks/${name}`)]));
const addonFiles = (folder: string): Kit['ours'] =>
  Object.fromEntries(
    ['addons', 'inspector'].map((name) => [posix.join(folder, OWN_FOLDER, `${name}.js`), readAsset(`dist/${name}.js`)]),
  );
const cspLine = (): string => `With a Content-Security-Policy, add to script-src: '${inlineDigest(inlineBootstrap())}'`;

function readJekyllConfig(root: string): { source?: unknown; includes_dir?: unknown } {
  const path = JEKYLL_CONFIGS.map((name) => join(root, name)).find(
    (each) => existsSync(each) && !each.endsWith('.toml'),
  );
  const text = path ? readText(path) : '';
  try {
    return parseYaml(text, { uniqueKeys: false, logLevel: 'error' }) ?? {};
  } catch (error) {
    throw new UserError(
      `${path} is not valid YAML, so Jekyll cannot read it either. Mend it first.\n${(error as Error).message}`,
    );
  }
}

function jekyllKit(root: string): Kit {
  const config = readJekyllConfig(root);
  const source = String(config.source ?? '.');
  const includes = posix.join(source, String(config.includes_dir ?? '_includes'));
  const scripts = posix.join(source, 'assets/js');
  if (posix.isAbsolute(source) || !isWithin(root, join(root, includes))) {
    throw new UserError(
      `_config.yml puts the site's includes outside ${root}. Run init --jekyll in the source folder.`,
    );
  }
  const include = posix.join(includes, 'sitehooks.html');
  if (existsSync(join(root, include)) && !readText(join(root, include)).includes(INCLUDE_SIGNATURE)) {
    throw new UserError(
      `${include} was not written by this command, so it is not replaced. Rename it, and run init again.`,
    );
  }
  const parts: Record<string, string> = {
    BOOTSTRAP: inlineBootstrap(),
    STAND_INS: readAsset('dist/stand-ins.js'),
    VERSION: addonsVersion(),
  };
  return {
    ours: {
      [include]: readAsset('hooks/sitehooks.html').replace(
        /BOOTSTRAP|STAND_INS|VERSION/g,
        (word) => parts[word] as string,
      ),
      ...addonFiles(scripts),
    },
    owners: { ...starters(includes, 'init-hooks.html'), ...starters(scripts, 'pre-hooks.js', 'post-hooks.js') },
    instructions: [
      "Add this line to your layout's <head>, after the charset and before any script:",
      '',
      '  {% include sitehooks.html %}',
      '',
      cspLine(),
      `With defer, add this too: '${inlineDigest(parts.STAND_INS as string)}'`,
    ],
  };
}

function plainKit(base: string): Kit {
  const url = forAttribute(`${base}hooks/`);
  const snippet = [
    `<script data-sitehooks data-cfasync="false" data-post-hooks="${url}post-hooks.js">${inlineBootstrap()}</script>`,
    ...[`${OWN_FOLDER}/addons.js?v=${addonsVersion()}`, 'init-hooks.js', 'pre-hooks.js'].map(
      (name) => `<script data-cfasync="false" src="${url}${name}"></script>`,
    ),
  ];
  return {
    ours: addonFiles('hooks'),
    owners: starters('hooks', 'init-hooks.js', 'pre-hooks.js', 'post-hooks.js'),
    instructions: [
      ...snippet,
      '',
      "Paste the snippet above into each page's <head>, after the charset and before any script.",
      'Or let `sitehooks build <site> --out <dir>` add it to every page for you.',
      cspLine(),
    ],
  };
}

export function init(folder: string, options: InitOptions): void {
  const root = requireFolder(folder, 'site');
  const isJekyll = options.jekyll ?? JEKYLL_CONFIGS.some((name) => existsSync(join(root, name)));
  const { ours, owners, instructions } = isJekyll
    ? jekyllKit(root)
    : plainKit(options.base ?? readConfig(root).base ?? '/');
  const lines: string[] = [];
  // On a site that has hooks already, these settings would change what its commands do.
  if (!Object.keys({ ...ours, ...owners }).some((path) => existsSync(join(root, path)))) {
    const site = isJekyll
      ? '_site'
      : (['public', 'dist', 'site', 'www'].find((name) => existsSync(join(root, name))) ?? 'public');
    const settings = {
      $schema: './node_modules/sitehooks/schema.json',
      site,
      out: isJekyll ? site : 'built',
      defer: true,
      strict: true,
    };
    owners[CONFIG_FILE] = `${JSON.stringify(settings, null, 2)}\n`;
  }

  writeAllOrNothing(root, (writer) => {
    for (const [path, content] of Object.entries({ ...ours, ...owners })) {
      const destination = join(root, path);
      const isPresent = onFile('write', destination, () => lstatSync(destination, { throwIfNoEntry: false }));
      const isKept = isPresent && (path in owners || readText(destination) === content);
      if (!isKept) writer.write(path, content);
      lines.push(`  ${(isKept ? 'kept' : isPresent ? 'upgraded' : 'created').padEnd(8)} ${path}`);
    }
  });
  console.log([...lines, '', ...instructions].join('\n'));
}
