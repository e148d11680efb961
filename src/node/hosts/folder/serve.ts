// Serves a folder as the build would make it, with every function exposed.
import { statSync } from 'node:fs';
import { pathOfRequest, reply } from '../../dev/http.js';
import { News } from '../../dev/news.js';
import type { DevOptions, Served, Warn } from '../../dev/server.js';
import { DevTools, exposedFunctions } from '../../dev/tools.js';
import { UserError } from '../../engine/errors.js';
import { isWithin, requireFolder } from '../../engine/paths.js';
import { count } from '../../engine/words.js';
import type { DiskFile } from '../disk.js';
import { baseOfJekyll, jekyllBehind } from '../jekyll/index.js';
import { openFolder } from './index.js';
import { findFile, respondWithFile } from './respond.js';

export function serveFolder(folder: string, options: DevOptions, warn: Warn): Served {
  const root = requireFolder(folder, 'site');
  const { config: jekyll } = jekyllBehind(root);
  const hooksFolder = (): string => edition.site.hooksFolder;
  const tools = new DevTools({
    edition: () => edition,
    hooksFolder,
    exposeVendor(label) {
      opened.engine.exposeVendor(label);
      retake();
    },
  });
  const news = new News(warn);
  const open = (base: string) =>
    openFolder(
      folder,
      { ...options, base },
      { tools: tools.scripts, isLive: true, mayFollow: (real) => isWithin(root, real) },
    );

  let takenAt = Date.now();
  let base = options.base ?? baseOfJekyll(jekyll) ?? '/';
  let opened = open(base);
  let edition = opened.edition();
  // Jekyll's `--baseurl` wins over its config, and only the pages show that.
  if (jekyll && !options.base && (edition.impliedBase ?? base) !== base) {
    base = edition.impliedBase ?? base;
    opened = open(base);
    edition = opened.edition();
  }

  function retake(): void {
    try {
      takenAt = Date.now();
      tools.renew();
      opened.engine.refresh();
      edition = opened.edition();
      news.forgetMended();
      news.tell(edition);
      tools.reloadPages();
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      warn([error.message]);
    }
  }

  const isNewer = (file: DiskFile | undefined): boolean =>
    !!file && (statSync(file.source, { throwIfNoEntry: false })?.ctimeMs ?? 0) > takenAt;

  news.tell(edition);
  if (![...edition.site.files.values()].some(({ kind }) => kind === 'page'))
    warn([`${folder} has no HTML page. Give the folder that you publish, or the address of your running site.`]);

  return {
    start: base,
    summary: `${count(exposedFunctions(edition.plan).length, 'function')} of ${folder} exposed.`,
    watched: [root, hooksFolder()],
    onChange: retake,
    respond(request, response) {
      const url = pathOfRequest(request);
      if (url === undefined) return reply(response, 400, 'That address is not valid.');
      const path = url.startsWith(base) ? url.slice(base.length) : undefined;
      // The watcher may not have told us yet, and a page must not be spliced by its old outline.
      if ([findFile(edition.site, path ?? ''), ...Object.values(edition.site.hookFiles)].some(isNewer)) retake();
      if (path !== undefined && tools.handle(path, request, response)) return;
      respondWithFile(request, response, url, edition, { base, spa: options.spa });
    },
  };
}
