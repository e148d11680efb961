// What a file is, by its name.
import picomatch from 'picomatch';
import { COMPONENT_FILE, SCRIPT_FILE } from '../rewrite/scan/sources.js';
import type { FileKind, HookPhase, Site, SiteFile } from './seam.js';

const HOOK_FILE = /^(init|pre|post)-hooks\.js$/i;

export const isPage = (path: string): boolean => /\.html?$/i.test(path);
export const isScript = (path: string): boolean => /\.[cm]?js$/i.test(path);
export const isTemplate = (path: string): boolean =>
  /\.(php\d?|phtml|erb|haml|slim|twig|ejs|njk|hbs|pug|liquid|j2|jinja2?|cshtml|aspx?|jsp|cfm|shtml|tpl)$/i.test(path);

export function kindOf(path: string): FileKind {
  if (isPage(path)) return 'page';
  if (isScript(path)) return 'script';
  if (SCRIPT_FILE.test(path) || COMPONENT_FILE.test(path)) return 'module';
  return isTemplate(path) ? 'template' : 'other';
}

export const phaseOfHookFile = (name: string): HookPhase | undefined =>
  HOOK_FILE.exec(name)?.[1]?.toLowerCase() as HookPhase | undefined;

export const isHookFile = ({ hookFiles }: Site, file: SiteFile): boolean => Object.values(hookFiles).includes(file);

/** A glob without a slash matches at any depth, and one that matches a folder takes all that is in it. */
export function ignoredBy(given: string[] = []): (path: string) => boolean {
  const globs = given
    .map((glob) => glob.replace(/^\.?\/|\/$/g, ''))
    .map((glob) => (glob.includes('/') ? glob : `**/${glob}`));
  return picomatch(
    globs.flatMap((glob) => [glob, `${glob}/**`]),
    { dot: true },
  );
}
