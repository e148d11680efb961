// The folder of types that lets an editor complete `hooks.` in the hook files. Nothing in it is published.
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { readAsset } from './assets.js';

export const EDITOR_FOLDER = '.sitehooks';
/** The hook files import this one, and it leads to the others. */
export const TYPES_FILE = `${EDITOR_FOLDER}/types.d.ts`;
export const TARGETS_FILE = `${EDITOR_FOLDER}/targets.d.ts`;

/** The first line of a starter file. Its path differs from folder to folder. */
export const TYPES_LINE = /^\/\*\* @import \{\} from '.*\.sitehooks\/types\.js' \*\/\r?\n/;

/** The project's compiler and linters have no business with these files. */
export const EDITOR_HEADER = `/* eslint-disable */
// biome-ignore-all lint: generated
// biome-ignore-all format: generated
// @ts-nocheck
// Written by sitehooks for your editor. Changes to this file are lost.
`;

/** The nearest folder that has `path`: this one, or one above it. */
export function folderHaving(path: string, start: string): string | undefined {
  const folder = resolve(start);
  if (existsSync(join(folder, path))) return folder;
  return dirname(folder) === folder ? undefined : folderHaving(path, dirname(folder));
}

export const hasOurPackage = (project: string): boolean =>
  !!folderHaving('node_modules/sitehooks/package.json', project);

const importing = (module: string): string => `// prettier-ignore\nimport '${module}';\n`;

/**
 * A copy of the types would declare `hooks` a second time in a project that imports the package. An import would not
 * be found under `"module": "es6"`, where TypeScript's default is not to look in node_modules.
 */
export const TYPES_FROM_PACKAGE = `${EDITOR_HEADER}/// <reference types="sitehooks" />\n${importing('./targets.js')}`;

/** By their paths in the project. The names change with the site, so they stay out of Git, and off an Apache server. */
export function editorFiles(project: string): Record<string, string> {
  const types: Record<string, string> = hasOurPackage(project)
    ? { [TYPES_FILE]: TYPES_FROM_PACKAGE }
    : {
        [TYPES_FILE]: `${EDITOR_HEADER}/// <reference path="./api.d.ts" />\n${importing('./targets.js')}`,
        [`${EDITOR_FOLDER}/api.d.ts`]: EDITOR_HEADER + readAsset('dist/editor-types.txt'),
      };
  return {
    ...types,
    [`${EDITOR_FOLDER}/.gitignore`]: 'targets.d.ts\n',
    [`${EDITOR_FOLDER}/.htaccess`]: 'Require all denied\n',
  };
}
