// Serves a folder as the build would make it, with every function exposed.
import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { pathOfRequest, reply } from '../../dev/http.js';
import { ownFileAt } from '../../dev/own-files.js';
import type { DevOptions, Served } from '../../dev/server.js';
import { aboutSkipped, aboutVendorFiles, DevTools, exposedFunctions } from '../../dev/tools.js';
import { UserError } from '../../engine/errors.js';
import { requireFolder } from '../../engine/paths.js';
import { SurveyCache } from '../../engine/survey.js';
import { count, warn } from '../../engine/terminal.js';
import { findFile, respondWithFile } from './respond.js';
import type { SiteFile } from './site.js';
import { takeSnapshot } from './snapshot.js';

/** A hook that is saved to Jekyll's copy would be gone at its next build. */
function jekyllSourceHooks(root: string): string | undefined {
  const folder = join(dirname(root), 'assets/js');
  return basename(root) === '_site' && existsSync(join(folder, 'post-hooks.js')) ? folder : undefined;
}

export function serveFolder(folder: string, given: DevOptions): Served {
  const root = requireFolder(folder, 'site');
  const options = { ...given, base: given.base ?? '/', hooks: given.hooks ?? jekyllSourceHooks(root) };
  const cache = new SurveyCache();
  const hooksFolder = (): string => snapshot.survey.site.hooksFolder ?? 'hooks';
  const skipped = (): string[] => [
    ...aboutVendorFiles(snapshot.plan),
    ...aboutSkipped(snapshot.survey.unreadFiles, 'not read. The terminal says why, unless --ignore names it.'),
  ];
  const tools = new DevTools({ plan: () => snapshot.plan, hooksFolder, skipped });
  let snapshot = takeSnapshot(folder, options, cache, tools);

  function retake(): void {
    const said = snapshot.warnings;
    try {
      tools.renew();
      snapshot = takeSnapshot(folder, options, cache, tools);
      warn(snapshot.warnings.filter((warning) => !said.includes(warning)));
      tools.reloadPages();
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      warn([error.message]);
    }
  }

  const isNewer = (file: SiteFile | undefined): boolean =>
    !!file && (statSync(file.source, { throwIfNoEntry: false })?.ctimeMs ?? 0) > snapshot.takenAt;

  warn(snapshot.warnings);
  if (!snapshot.survey.outlines.size)
    warn([`${folder} has no HTML page. Give the folder that you publish, or the address of your running site.`]);

  return {
    start: options.base,
    summary: `${count(exposedFunctions(snapshot.plan).length, 'function')} of ${folder} exposed.`,
    watched: [root, hooksFolder()],
    onChange: retake,
    respond(request, response) {
      const url = pathOfRequest(request);
      if (url === undefined) return reply(response, 400, 'That address is not valid.');
      const path = url.startsWith(options.base) ? url.slice(options.base.length) : undefined;
      if (path !== undefined && tools.handle(path, request, response)) return;
      // The watcher may not have told us yet, and a page must not be spliced by its old outline.
      if ([findFile(snapshot, path ?? ''), ...Object.values(snapshot.survey.site.hookFiles)].some(isNewer)) retake();
      const own = path && ownFileAt(path, snapshot.output.ownFiles, snapshot.output.hookFiles);
      if (own) reply(response, 200, own.bytes, own.type);
      else respondWithFile(request, response, url, snapshot, options);
    },
  };
}
