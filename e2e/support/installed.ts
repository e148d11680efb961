import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, renameSync, symlinkSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { test } from '@playwright/test';
import { declaringFolder, packageFolder, STACKS_FOLDER } from '../../scripts/packages.js';
import { folderWith } from './scratch.js';

const { scripts: _, ...manifest } = JSON.parse(readFileSync('package.json', 'utf8'));
let packed: string;

export const NO_TELEMETRY = {
  ASTRO_TELEMETRY_DISABLED: '1',
  ASTRO_DISABLE_UPDATE_CHECK: 'true',
  NUXT_TELEMETRY_DISABLED: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  NG_CLI_ANALYTICS: 'false',
};

/** Fails even where the stacks are installed, since they are not wherever only `npm test` has run. */
function usableFolder(name: string) {
  if (declaringFolder(name).startsWith(STACKS_FOLDER) && test.info().project.name !== 'Stacks')
    throw new Error(`Only test:stacks installs ${name}. Put @stacks in the test's title, or give it that tag.`);
  return packageFolder(name);
}

/** The path of a package's command, which is named after the package unless it is given. */
export function commandOf(name: string, command = name.replace(/.*\//, '')) {
  const folder = usableFolder(name);
  const { bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  return join(folder, bin[command] ?? bin);
}

/** From a copy without scripts, since `prepare` would build again under the other tests' feet. */
export function tarball() {
  if (packed) return packed;
  const copy = folderWith({ 'package.json': JSON.stringify(manifest) });
  for (const path of [...manifest.files, 'README.md', 'LICENSE']) cpSync(path, join(copy, path), { recursive: true });
  packed = join(copy, execFileSync('npm', ['pack', '--silent'], { cwd: copy, encoding: 'utf8' }).trim());
  return packed;
}

/** A project outside the checkout, with the packed package and only the dependencies that it declares. */
export function projectWith(files: Record<string, string>, ...tools: string[]) {
  const project = folderWith({ 'package.json': '{ "type": "module" }', ...files });
  mkdirSync(join(project, 'node_modules/sitehooks'), { recursive: true });
  execFileSync('tar', ['-xzf', tarball(), '--strip-components=1', '-C', join(project, 'node_modules/sitehooks')]);
  for (const name of [...Object.keys(manifest.dependencies), ...tools]) {
    mkdirSync(dirname(join(project, 'node_modules', name)), { recursive: true });
    symlinkSync(usableFolder(name), join(project, 'node_modules', name));
  }
  return project;
}

/** Astro finds its own components only if their real path starts with the same folder as the project's. */
const CANNOT_BE_LINKED = /^(astro$|@astrojs\/)/;

/** A project with all the packages of one of the frameworks' folders, one folder up as in a workspace. */
export function projectBeside(folder: string, files: Record<string, string>) {
  const project = join(folderWith(), 'project');
  const packages = resolve(folder, 'node_modules');
  symlinkSync(packages, join(project, '../node_modules'));
  renameSync(projectWith(files), project);
  const { dependencies = {} } = JSON.parse(files['package.json'] ?? '{}');
  for (const name of Object.keys(dependencies).filter((each) => CANNOT_BE_LINKED.test(each)))
    cpSync(join(packages, name), join(project, 'node_modules', name), { recursive: true });
  return project;
}

export function astroProjectWith(files: Record<string, string>) {
  usableFolder('astro');
  const dependencies = { astro: '*', '@astrojs/vue': '*' };
  return projectBeside(STACKS_FOLDER, { 'package.json': JSON.stringify({ type: 'module', dependencies }), ...files });
}

export const node = (project: string, ...args: string[]) =>
  execFileSync(process.execPath, args, {
    cwd: project,
    encoding: 'utf8',
    stdio: 'pipe',
    env: { ...process.env, ...NO_TELEMETRY },
  });

/** As `node`, with the warnings too. */
export function saidBy(project: string, ...args: string[]) {
  const env = { ...process.env, ...NO_TELEMETRY };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: project, encoding: 'utf8', env });
  if (status !== 0) throw new Error(stdout + stderr);
  return stripVTControlCharacters(stdout + stderr);
}

/** Gives the compiler's complaints. */
export function typeErrors(project: string, ...files: string[]) {
  try {
    return execFileSync(
      commandOf('typescript', 'tsc'),
      ['--noEmit', '--strict', '--module', 'nodenext', '--allowJs', '--checkJs', ...files],
      { cwd: project, encoding: 'utf8' },
    );
  } catch (error) {
    return error.stdout || error.message;
  }
}
