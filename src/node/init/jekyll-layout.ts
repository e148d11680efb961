// Where a Jekyll site keeps the files that concern us.
import { posix } from 'node:path';
import type { JekyllConfig } from '../hosts/jekyll/config.js';
import { initHooksIn } from './earlier-system.js';
import { readSourceFiles, type SourceFile } from './source-files.js';

/** Each path starts at the folder of the config. */
export interface JekyllLayout {
  readonly source: string;
  readonly destination: string;
  readonly layouts: string;
  readonly includes: string;
  readonly scripts: string;
  readonly initHooks: string;
  /** The three that the include loads. */
  readonly hookFiles: string[];
  readonly files: SourceFile[];
}

export function layoutOf({ root, values }: JekyllConfig): JekyllLayout {
  const source = String(values.source ?? '.');
  const destination = String(values.destination ?? '_site');
  const layouts = posix.join(source, String(values.layouts_dir ?? '_layouts'));
  const includes = posix.join(source, String(values.includes_dir ?? '_includes'));
  const scripts = posix.join(source, 'assets/js');
  const files = readSourceFiles(root, destination);
  const initHooks = initHooksIn(files, includes) ?? posix.join(includes, 'init-hooks.html');
  const hookFiles = [initHooks, posix.join(scripts, 'pre-hooks.js'), posix.join(scripts, 'post-hooks.js')];
  return { source, destination, layouts, includes, scripts, initHooks, hookFiles, files };
}
