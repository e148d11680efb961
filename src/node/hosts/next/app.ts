// Which of a Next.js app's modules the browser gets. Dev compiles a route only when it is opened, so we look for ourselves.
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import enhancedResolve from 'enhanced-resolve';
import { globSync } from 'tinyglobby';
import { isWithin } from '../../engine/paths.js';
import { readText } from '../../engine/text-file.js';
import { importsInMarkdown, isMarkdown } from '../../rewrite/markdown.js';
import type { BundleHost } from '../bundler/bundle-session.js';
import type { Project } from '../bundler/project.js';
import { type Resolve, resolveImport } from '../bundler/resolve.js';
import { diskFile } from '../disk.js';
import { browserPart, hasDirective } from './browser-part.js';
import type { NextConfig } from './config.js';

const ROUTE_FILES = '{page,layout,template,loading,default,forbidden,unauthorized,{,global-}{error,not-found}}';
const SCRIPT_ENDINGS = ['tsx', 'ts', 'jsx', 'js'];

function resolverFor(root: string, { turbopack, typescript }: NextConfig): Resolve {
  const aliases = Object.entries(turbopack?.resolveAlias ?? {}).flatMap(([name, given]) => {
    const target = [given].flat().map((each) => (typeof each === 'object' ? each?.browser : each))[0];
    return typeof target === 'string' ? [[name, target.startsWith('.') ? resolve(root, target) : target]] : [];
  });
  const tsconfig = [typescript?.tsconfigPath ?? 'tsconfig.json', 'jsconfig.json'].map((name) => resolve(root, name));
  const find = enhancedResolve.create.sync({
    alias: Object.fromEntries(aliases),
    tsconfig: tsconfig.find(existsSync) ?? false,
    extensions: turbopack?.resolveExtensions ?? [...SCRIPT_ENDINGS, 'mjs', 'mdx'].map((ending) => `.${ending}`),
    conditionNames: ['browser', 'import', 'module', 'require'],
    mainFields: ['browser', 'module', 'main'],
  });
  return (specifier, importer) => find(dirname(importer), specifier) || undefined;
}

/** Follows the imports of server components and of MDX, as far as the first modules that the browser gets. */
async function clientEntries(
  starts: [string, isClient: boolean][],
  project: Project,
  find: Resolve,
): Promise<string[]> {
  const entries = new Set<string>();
  const seen = new Set<string>();
  for (const [path, isInClient] of starts) {
    const isProse = isMarkdown(path) && !path.includes('node_modules');
    if (seen.has(`${isInClient} ${path}`) || !(isProse || project.graph.isOwn(path))) continue;
    seen.add(`${isInClient} ${path}`);
    const text = readText(path);
    if (!isProse && (isInClient || hasDirective(text, 'use client'))) {
      entries.add(path);
      continue;
    }
    // Under a path of its own, since the engine may also know it with its server code blanked.
    const imports = isProse
      ? importsInMarkdown(text)
      : project.engine.linksOf(diskFile(path, `server:${path}`, { kind: 'module' })).urls;
    for (const specifier of imports) {
      const found = await resolveImport(specifier, path, project.settings.root, find);
      if (found) starts.push([found, isInClient]);
    }
  }
  return [...entries].sort();
}

export function nextApp(
  root: string,
  config: NextConfig,
): Pick<BundleHost, 'resolve' | 'entries' | 'browserPart' | 'publicFolders' | 'startsLate' | 'hasServerSide'> {
  const endings = `@(${(config.pageExtensions ?? SCRIPT_ENDINGS).join('|')})`;
  const source = ['app', 'pages'].some((name) => existsSync(join(root, name))) ? root : join(root, 'src');
  const files = (globs: string[], ignore: string[]): string[] =>
    globSync(globs, { cwd: source, ignore: [...ignore, '**/*.d.ts'] }).map((path) => join(source, path));
  const resolve = resolverFor(root, config);

  function entries(project: Project): Promise<string[]> {
    const routes = files([`app/**/${ROUTE_FILES}.${endings}`, 'mdx-components.*'], ['app/**/_*/**']);
    const pages = files([`pages/**/*.${endings}`, 'instrumentation-client.*'], ['pages/api/**', 'pages/_document.*']);
    const starts = [...routes, ...pages].map((path): [string, boolean] => [path, pages.includes(path)]);
    return clientEntries(starts, project, resolve);
  }

  return {
    resolve,
    entries,
    browserPart: (path, text) => browserPart(path, text, isWithin(join(source, 'pages'), path)),
    publicFolders: [join(root, 'public')],
    startsLate: true,
    hasServerSide: true,
  };
}
