import { existsSync, lstatSync } from 'node:fs';
import { join, relative } from 'node:path';
import { CONFIG_FILE, readConfig } from '../engine/config.js';
import { editorFiles, TARGETS_FILE } from '../engine/editor-files.js';
import { onFile } from '../engine/errors.js';
import { isWithin, pathFrom, realPathOf, requireFolder } from '../engine/paths.js';
import { AUTO } from '../engine/settings.js';
import { readText } from '../engine/text-file.js';
import { findJekyllConfig, readJekyllConfig } from '../hosts/jekyll/config.js';
import { findWordPress } from '../hosts/wordpress/install.js';
import { writeAllOrNothing } from '../hosts/writing/index.js';
import { inlineDigest } from '../rewrite/html/digest.js';
import { groupBy } from '../rewrite/match/group-by.js';
import { hookFilesAmong, readEarlierSystem } from './earlier-system.js';
import { aboutTypesLine, firstTargets, withTypesLine } from './editor.js';
import { jekyllKit } from './jekyll-kit.js';
import type { Kit } from './kit.js';
import { isSiteItself, plainKit } from './plain-kit.js';
import { ABOUT_PLAIN_PUSHES, inlineSettingIn, startersWithPlainPushes } from './plain-pushes.js';
import { isPublicFolder } from './project.js';
import { readSourceFiles, type SourceFile } from './source-files.js';
import { wordPressKit } from './wordpress-kit.js';

export interface InitOptions {
  readonly jekyll?: boolean;
  readonly base?: string;
  readonly snippet?: boolean;
  readonly csp?: boolean;
}

const ABOUT_TAKEN_OVER =
  'These lines call the old system too. They will work with ours, on pages that have our scripts ahead of them:';

const ABOUT_PHASES =
  'Your hook files may be written for a system that never checked phases. Here a hook runs only in the phase of its type. To run each in every phase, set `phases: false` in hooks.configure, or under sitehooks: in _config.yml.';

/** Gives the project's folder too, which takes the config file. */
function kitFor(root: string, options: InitOptions): [project: string, Kit] {
  const wordPress = !options.jekyll && findWordPress(root);
  if (wordPress) {
    const settings = { ...readConfig(root), ...options };
    const readScripts = (): SourceFile[] => readSourceFiles(join(wordPress.content, 'themes'));
    return [root, { ...wordPressKit(wordPress, settings, () => plainKit(root, settings)), readScripts }];
  }
  // A project that is a site itself may keep a Jekyll manual in docs/.
  const find = !options.jekyll && isSiteItself(root) ? readJekyllConfig : findJekyllConfig;
  const found = options.jekyll === false ? undefined : find(root);
  const config = found ?? (options.jekyll ? { root, label: '_config.yml', values: {}, warnings: [] } : undefined);
  if (config) return [root, jekyllKit(config, root)];
  const isPublic = isPublicFolder(root);
  const project = isPublic ? realPathOf('.') : root;
  return [project, plainKit(project, { ...readConfig(project), ...options, ...(isPublic && { published: root }) })];
}

function newConfig({ config }: Kit): string {
  const settings = { $schema: './node_modules/sitehooks/schema.json', ...config, addons: AUTO, strict: true };
  return `${JSON.stringify(settings, null, 2)}\n`;
}

const textAt = (root: string, path: string): string => readText(join(root, path), path);

/** Paths start at `root`. Ours may be in `oursRoot`, outside it. Gives a line for each file. */
async function write(root: string, ours: Kit['ours'], owners: Kit['owners'], oursRoot?: string): Promise<string[]> {
  const files = Object.entries({ ...ours, ...owners }).map(([path, content]) => {
    const destination = join(root, path);
    const isPresent = onFile('write', destination, () => lstatSync(destination, { throwIfNoEntry: false }));
    const isKept = isPresent && (path in owners || textAt(root, path) === content);
    return { path, content, outcome: isKept ? 'kept' : isPresent ? 'upgraded' : 'created' };
  });
  const changed = files.filter(({ outcome }) => outcome !== 'kept');
  const folderOf = (path: string): string => (oursRoot && !isWithin(root, join(root, path)) ? oursRoot : root);
  for (const [folder, all] of groupBy(changed, ({ path }) => [folderOf(path)])) {
    const writes = all.map(({ path, content }) => ({ path: relative(folder, join(root, path)), content }));
    await writeAllOrNothing(folder, writes, { inPlace: true });
  }
  return files.map(({ path, outcome }) => `  ${outcome.padEnd(8)} ${path}`);
}

function aboutPolicy({ files, inlineScripts }: Kit, owners: Kit['owners'], { csp }: InitOptions): string[] {
  const hasPolicy =
    csp || files.some(({ path, text }) => !path.endsWith('.js') && /content-security-policy/i.test(text));
  const setting = inlineSettingIn([...Object.values(owners), ...files.map(({ text }) => text)]);
  const hashes = [...inlineScripts, ...setting].map((code) => `'${inlineDigest(code)}'`).join(' ');
  return hasPolicy && hashes ? [`Add this to script-src in your Content-Security-Policy: ${hashes}`, ''] : [];
}

/** Gives what there is to print. */
export async function init(folder: string, options: InitOptions): Promise<{ text: string; warnings: string[] }> {
  const [root, kit] = kitFor(requireFolder(folder, 'site'), options);
  const fromRoot = (files: Kit['ours'], start = kit.root): Kit['ours'] =>
    Object.fromEntries(Object.entries(files).map(([path, text]) => [pathFrom(root, join(start, path)), text]));
  const [ours, owners] = [fromRoot(kit.ours, kit.oursRoot), fromRoot(kit.owners)];
  const hasAny = (...paths: string[]): boolean => paths.some((path) => existsSync(join(root, path)));
  const isFirstRun = !hasAny(...Object.keys(ours), CONFIG_FILE);
  const more = kit.readScripts?.().filter(({ label }) => !kit.files.some((each) => each.label === label));
  const files = [...kit.files, ...(more ?? [])];
  const { leftovers: earlier, takenOver } = readEarlierSystem(files, kit.hookFiles);
  // Hook files with no home-made system may be for `sitehooks build`, and these settings would change what it does.
  const isNew = isFirstRun && (earlier.length > 0 || !hasAny(...Object.keys(owners)));
  if (isNew) owners[CONFIG_FILE] = newConfig(kit);
  const withSetting = isNew && startersWithPlainPushes(kit, owners, hasAny);
  Object.assign(owners, withSetting);

  const textOf = (path: string): string | undefined => (hasAny(path) ? textAt(root, path) : undefined);
  const aboutEditor = aboutTypesLine(Object.keys(owners), textOf);
  const written = await write(
    root,
    { ...ours, ...editorFiles(root) },
    { ...withTypesLine(owners), ...(!hasAny(TARGETS_FILE) && firstTargets(files)) },
    kit.oursRoot,
  );
  const hadHookFiles = isFirstRun && hookFilesAmong(kit.files).length > 0;
  const paragraphs = [
    written,
    kit.snippet ?? [],
    earlier.length ? ['Change these first:', ...earlier.map((each) => `  ${each}`)] : [],
    takenOver.length ? [ABOUT_TAKEN_OVER, ...takenOver.map((each) => `  ${each}`)] : [],
    hadHookFiles ? [ABOUT_PHASES] : [],
    isNew && !withSetting ? [ABOUT_PLAIN_PUSHES] : [],
    aboutEditor,
  ];
  const lines = paragraphs.flatMap((each) => (each.length ? [...each, ''] : []));
  const text = [...lines, ...aboutPolicy(kit, owners, options), ...kit.nextStep].join('\n').trimEnd();
  return { text, warnings: kit.warnings };
}
