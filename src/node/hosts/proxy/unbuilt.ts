// The proxy can change whatever passes it, and a build only files. This says what production will get as it is.
import { existsSync } from 'node:fs';
import { join, relative } from 'node:path';
import { unescape as percentDecoded } from 'node:querystring';
import { isPage, isTemplate } from '../../engine/files.js';
import { toPosix } from '../../engine/paths.js';
import type { Bypass, Site } from '../../engine/seam.js';

const REMEDY = 'A build changes no template, so move the function to a script file, or define it with hooks.expose';

const fromTemplate = (cause: string, isCertain: boolean): Bypass => ({ cause, remedy: REMEDY, isCertain });

/** `folder` is the one that is built, if the config file names it. The site serves it under `base`. */
export function withTemplatesKnown(site: Site, folder: string | undefined, base = '/'): Site {
  function bypassOf(label: string): Bypass | undefined {
    const path = percentDecoded(`/${label}`.replace(/\?.*/s, '').replace(base, '/'));
    if (isTemplate(path)) return fromTemplate(`it is in the template ${label}`, true);
    if (![...site.files.values()].some((file) => file.label === label && file.kind === 'page')) return;
    if (!folder) return fromTemplate('it is inline in a page, which your server may make from a template', false);
    const isThere = (each: string): boolean => existsSync(join(folder, each));
    if ([path, `${path}.html`, `${path}/index.html`].filter(isPage).some(isThere)) return;
    const cause = `it is inline in a page that is no file in ${toPosix(relative('.', folder)) || '.'}/`;
    return fromTemplate(cause, isThere('index.php'));
  }
  return { ...site, bypassOf };
}
