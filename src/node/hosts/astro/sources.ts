// Where an Astro site's code starts. The dev server compiles a page only when it is opened, so we look for ourselves.

import { globSync } from 'tinyglobby';
import type { ResolvedConfig } from 'vite';
import { readText } from '../../engine/text-file.js';
import { FRONT_MATTER, importsInMarkdown } from '../../rewrite/markdown.js';
import { resolveImport } from '../bundler/resolve.js';
import { resolverOf } from '../vite/resolver.js';

const LAYOUT = /^layout:\s*['"]?([^'"\n]+\.astro)/m;

function astroComponentsIn(markdown: string): string[] {
  const [, layout] = LAYOUT.exec(FRONT_MATTER.exec(markdown)?.[0] ?? '') ?? [];
  return [layout ?? [], importsInMarkdown(markdown).filter((specifier) => specifier.endsWith('.astro'))].flat();
}

/** Its pages, and the components that those in Markdown lead to. */
export async function startingFiles(cwd: string, config: ResolvedConfig): Promise<string[]> {
  const resolve = resolverOf(config);
  const found = new Set(globSync('pages/**/*.astro', { cwd, absolute: true }));
  for (const page of globSync('pages/**/*.{md,mdx}', { cwd, absolute: true }))
    for (const specifier of astroComponentsIn(readText(page))) {
      const path = await resolveImport(specifier, page, config.root, resolve);
      if (path) found.add(path);
    }
  return [...found];
}
