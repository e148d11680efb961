// The proxy can change whatever passes it, and a build only files. This says what production will get as it is.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { unescape as percentDecoded } from 'node:querystring';
import { isPage, isTemplate } from '../../engine/files.js';
import { pathFrom } from '../../engine/paths.js';
import type { Bypass, Site, SiteFile } from '../../engine/seam.js';
import { MARK } from '../../rewrite/html/scripts.js';
import { withoutQuery } from '../../rewrite/urls.js';

const REMEDY = 'A build changes no template, so move the function to a script file, or define it with hooks.expose';

const fromTemplate = (cause: string, isCertain: boolean): Bypass => ({ cause, remedy: REMEDY, isCertain });

function lacksSnippet(page: SiteFile): boolean {
  const text = page.read().toString('latin1');
  return /<\/head>|<body/i.test(text) && !text.includes(MARK);
}

/** `folder` is the one that is built, if the config file names it. The site serves it under `base`. */
export function withTemplatesKnown(site: Site, folder: string | undefined, base = '/'): Site {
  const pages = [...site.files.values()].filter(({ kind }) => kind === 'page');
  const noFile = `a page that is no file in ${pathFrom('.', folder ?? '.') || '.'}/`;
  const isThere = (path: string): boolean => !!folder && existsSync(join(folder, path));

  function bypassOf(label: string): Bypass | undefined {
    const path = percentDecoded(withoutQuery(`/${label}`).replace(base, '/'));
    if (isTemplate(path)) return fromTemplate(`it is in the template ${label}`, true);
    const isFile = [path, `${path}.html`, `${path}/index.html`].filter(isPage).some(isThere);
    if (isFile || !pages.some((page) => page.label === label)) return;
    return folder
      ? fromTemplate(`it is inline in ${noFile}`, isThere('index.php'))
      : fromTemplate('it is inline in a page, which your server may make from a template', false);
  }

  const warnings = [...(site.warnings ?? [])];
  const [opened] = pages;
  if (folder && opened && bypassOf(opened.label) && lacksSnippet(opened))
    warnings.push(
      `You have opened ${noFile} and has no snippet, so in production it gets no hooks, unless a bundler's plugin brings them. Paste what \`sitehooks init --snippet\` prints into its template's <head>.`,
    );
  return { ...site, bypassOf, warnings };
}
