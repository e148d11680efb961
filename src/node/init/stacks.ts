// The frameworks and bundlers that `init` knows, and what it tells the owner of each.

import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { parse } from 'jsonc-parser';
import { globSync } from 'tinyglobby';
import type { Config } from '../engine/config.js';
import { readText } from '../engine/text-file.js';
import { recipeForAngular } from './stacks-angular.js';

export interface StackAdvice {
  /** For a new config file. A site that is rendered on demand has no folder. */
  readonly folders: Pick<Config, 'site' | 'out'>;
  readonly nextStep: string[];
}

interface Stack {
  /** What follows `sitehooks/` in its import. */
  readonly plugin: string;
  /** A glob for its config file. */
  readonly config: string;
  /** Whether the project uses it. Without this, its config file says so. */
  isUsed?(project: Project, hasConfig: boolean): boolean;
  /** The config file to make, for a stack that needs none. */
  readonly newConfig?: string;
  /** The name that is imported, or `false` if the config only names the plugin. */
  readonly imported?: string | false;
  line(isCommonJs: boolean): string;
  after(configFile: string): string;
  /** The folder that it builds. */
  output?(configFile: string): string;
}

interface Project {
  has(path: string): boolean;
  dependsOn(name: string): boolean;
}

const PLUGIN = 'sitehooks({ inject: true })';
const inDist = (): string => 'dist';
const thenRun = (command: string): string => `Then run \`npx ${command}\`, and press the sitehooks button.`;
const vitePressRoot = (configFile: string): string => configFile.replace(/\/?\.vitepress\/.*/, '') || '.';

/** A framework comes ahead of the bundler that it is built on. */
const STACKS: Stack[] = [
  {
    plugin: 'next',
    config: 'next.config.*',
    isUsed: (project, hasConfig) => hasConfig || project.dependsOn('next'),
    newConfig: 'next.config.mjs',
    imported: 'withSitehooks',
    line: (isCommonJs) => `${isCommonJs ? 'module.exports =' : 'export default'} withSitehooks(config);`,
    after: () => `\`config\` is what the file exports now, or {}. ${thenRun('next dev')}`,
  },
  {
    plugin: 'docusaurus',
    config: 'docusaurus.config.*',
    imported: false,
    line: () => "plugins: ['sitehooks/docusaurus']",
    after: () => thenRun('docusaurus start'),
    output: () => 'build',
  },
  {
    plugin: 'astro',
    config: 'astro.config.*',
    line: () => 'integrations: [sitehooks()]',
    after: () => thenRun('astro dev'),
    output: inDist,
  },
  {
    plugin: 'vite',
    config: 'nuxt.config.*',
    isUsed: (project, hasConfig) => hasConfig || project.dependsOn('nuxt'),
    newConfig: 'nuxt.config.ts',
    line: () => `vite: { plugins: [${PLUGIN}] }`,
    after: () => thenRun('nuxt dev'),
  },
  {
    plugin: 'vite',
    config: 'vite.config.*',
    isUsed: (project, hasConfig) => hasConfig && project.dependsOn('@sveltejs/kit'),
    line: () => `plugins: [${PLUGIN}, sveltekit()]`,
    after: () => thenRun('vite dev'),
  },
  {
    plugin: 'vite',
    config: '{,*/}.vitepress/config{.*,/index.*}',
    // An app may keep its manual in docs/.
    isUsed: (project, hasConfig) => !project.has('index.html') && (hasConfig || project.dependsOn('vitepress')),
    newConfig: '.vitepress/config.mjs',
    line: () => `vite: { plugins: [${PLUGIN}] }`,
    after: (configFile) => thenRun(`vitepress dev ${vitePressRoot(configFile)}`),
    output: (configFile) => posix.join(vitePressRoot(configFile), '.vitepress/dist'),
  },
  {
    plugin: 'vite',
    config: 'vite.config.*',
    isUsed: (project, hasConfig) => hasConfig || (project.has('index.html') && project.has('node_modules/vite')),
    newConfig: 'vite.config.js',
    line: () => `plugins: [${PLUGIN}]`,
    after: () => thenRun('vite'),
    output: inDist,
  },
  ...['webpack', 'rspack'].map((name) => ({
    plugin: name,
    // A config in several files has one that dev and production share. The command does not find that by itself.
    config: `{,config/}${name}.{base,common,config}.*`,
    line: () => `plugins: [${PLUGIN}]`,
    after: (configFile: string) =>
      configFile.startsWith(`${name}.config.`)
        ? thenRun(`${name} serve`)
        : 'Then start your dev server, and press the sitehooks button.',
    output: inDist,
  })),
  {
    plugin: 'rollup',
    config: 'rollup.config.*',
    line: () => 'plugins: [sitehooks()]',
    after: () => 'After each bundling, run `npx sitehooks build` to add our scripts to the pages.',
    output: inDist,
  },
];

function textOf(root: string, path: string): string {
  const file = join(root, path);
  return existsSync(file) ? readText(file, path) : '';
}

/** It reads as much of package.json as it can, since a plain site needs none of it. */
export function dependenciesOf(root: string): object {
  const { dependencies, devDependencies } = parse(textOf(root, 'package.json')) ?? {};
  return { ...dependencies, ...devDependencies };
}

function adviceFor(stack: Stack, root: string, found: string | undefined): StackAdvice {
  const { plugin, imported = 'sitehooks' } = stack;
  const file = found ?? stack.newConfig ?? '';
  const isCommonJs = file.endsWith('.cjs') || /^[^/*\n]*\bmodule\.exports\b/m.test(textOf(root, file));
  const importLine = isCommonJs
    ? `const { ${imported} } = require('sitehooks/${plugin}');`
    : `import ${imported} from 'sitehooks/${plugin}';`;
  const lines = [...(imported ? [importLine] : []), stack.line(isCommonJs)];
  const output = stack.output?.(file);
  return {
    folders: output ? { site: output, out: output } : {},
    nextStep: [
      `Add ${imported ? 'these' : 'this'} to ${found ?? `a new ${file}`}:`,
      '',
      ...lines.map((line) => `  ${line}`),
      '',
      stack.after(file),
    ],
  };
}

/** Gives nothing for a project that uses none of them. */
export function adviceForStack(root: string): StackAdvice | undefined {
  const project: Project = {
    has: (path) => existsSync(join(root, path)),
    dependsOn: (name) => name in dependenciesOf(root),
  };
  if (project.has('angular.json')) {
    const { output, nextStep } = recipeForAngular(join(root, 'angular.json'));
    return { folders: { site: output, out: output }, nextStep };
  }
  for (const stack of STACKS) {
    const [found] = globSync(stack.config, { cwd: root, dot: true, deep: 3, ignore: ['node_modules'] }).sort();
    if (stack.isUsed?.(project, !!found) ?? found) return adviceFor(stack, root, found);
  }
}
