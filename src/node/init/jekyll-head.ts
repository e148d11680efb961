// Follows a Jekyll page's layouts and includes, to find what comes where in its <head>.

import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { readText } from '../engine/text-file.js';
import { withoutComments } from '../rewrite/html/comments.js';

/** Where layouts and includes are: in the site, or in its theme. */
export interface TemplateFolders {
  readonly layouts: string;
  readonly includes: string;
}

export interface Landmark {
  readonly kind: 'head' | 'charset' | 'script' | 'include';
  /** The file that it stands in. */
  readonly file: Template;
  readonly line: number;
  /** For an include: the name that it gives. */
  readonly name?: string | undefined;
}

export interface Template {
  readonly kind: keyof TemplateFolders;
  readonly name: string;
  readonly path: string;
}

const LANDMARK =
  /(?<head><head[\s>])|(?<charset><meta\b[^>]*\bcharset\b[^>]*>)|(?<script><script\b(?![^>]*json))|\{%-?\s*include(?:_cached)?\s+\/?(?<include>[\w./-]+)/gi;
/** In the order in which themes use them for the page's frame. */
const USUAL_LAYOUTS = ['default.html', 'base.html'];

/** `places` has the site's folders first, since its files replace the theme's. */
function find(kind: Template['kind'], name: string, places: TemplateFolders[]): Template | undefined {
  const path = places
    .map((place) => join(place[kind], name))
    .find((each) => existsSync(each) && statSync(each).isFile());
  return path ? { kind, name, path } : undefined;
}

export const textOf = (path: string): string => withoutComments(readText(path));

function landmarksIn(file: Template, places: TemplateFolders[], above: string[] = []): Landmark[] {
  if (above.includes(file.path)) return [];
  const text = textOf(file.path);
  return [...text.matchAll(LANDMARK)].flatMap(({ 0: found, groups = {}, index }) => {
    const kind = Object.keys(groups).find((key) => groups[key]) as Landmark['kind'];
    const line = text.slice(0, index + found.trimEnd().length).split('\n').length;
    const included = groups.include && find('includes', groups.include, places);
    const within = included ? landmarksIn(included, places, [...above, file.path]) : [];
    return [{ kind, file, line, name: groups.include }, ...within];
  });
}

/** What the usual page has from its `<head>` up to its first script, in order. It is empty if no layout has a head. */
export function startOfHead(places: TemplateFolders[]): Landmark[] {
  const others = places.toReversed().flatMap(({ layouts }) => globSync('*.html', { cwd: layouts }).sort());
  for (const name of new Set([...USUAL_LAYOUTS, ...others])) {
    const layout = find('layouts', name, places);
    const all = layout ? landmarksIn(layout, places) : [];
    const start = all.findIndex(({ kind }) => kind === 'head' || kind === 'charset');
    if (start < 0) continue;
    const end = all.findIndex(({ kind }, index) => kind === 'script' && index > start);
    return all.slice(start, end < 0 ? undefined : end);
  }
  return [];
}
