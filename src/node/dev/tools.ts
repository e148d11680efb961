// What each dev server gives its pages: the inspector, news of changes, the exposed functions, and saving a hook.

import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import {
  DEV_PATHS,
  type DevSession,
  type ExposedFunction,
  type KnownFunctions,
  type SavedFiles,
  TOKEN_HEADER,
} from '../../shared/dev-protocol.js';
import { OWN_FOLDER, readAsset } from '../engine/assets.js';
import { UserError } from '../engine/errors.js';
import type { Edition } from '../engine/seam.js';
import { exposedIn, type Plan } from '../rewrite/match/plan.js';
import type { Script } from '../rewrite/match/script.js';
import { locationOf } from '../rewrite/match/verdict.js';
import { parseHookRequest } from './hook-request.js';
import { isLoopbackHost, reply } from './http.js';
import { mayBeOwnFile, ownFileAt } from './own-files.js';
import { saveHook } from './save-hook.js';
import { saveJourney } from './save-journey.js';

const MAX_HOOK_BYTES = 64 * 1024;
/** With its journey. */
const MAX_REQUEST_BYTES = 1024 * 1024;

export interface DevSite {
  edition(): Edition;
  /** Where a saved hook goes. */
  hooksFolder(): string;
}

/** Each exposed function's name, its `file:line`, and whether it is a vendor's. */
export function exposedFunctions(plan: Plan): ExposedFunction[] {
  return plan.catalogue.scripts.flatMap((script) =>
    [...exposedIn(script, plan)].flatMap(([definition, names]) =>
      [...names].map((name): ExposedFunction => [name, locationOf({ script, definition }), !!script.isVendor]),
    ),
  );
}

const MAX_NAMED_FILES = 8;

function aboutSkipped(files: string[], why: string): string[] {
  const named = [...new Set(files)].slice(0, MAX_NAMED_FILES).join(', ');
  const more = files.length > MAX_NAMED_FILES ? ` and ${files.length - MAX_NAMED_FILES} more` : '';
  return files.length ? [`${named}${more}: ${why}`] : [];
}

/** Sentences on what is not exposed, and how to expose it. */
function skippedIn({ site, plan: { catalogue, exposesAll }, unreadFiles }: Edition): string[] {
  const isSkipped = (script: Script): boolean => !!script.isVendor && !script.isOriginal && !exposesAll?.(script);
  const vendors = catalogue.scripts.filter(isSkipped).map((script) => script.files[0] as string);
  const remedy = site.isBundled ? 'Name it in "expose"' : 'Run sitehooks dev with --vendor';
  return [
    ...aboutSkipped(
      site.isBundled ? ['node_modules'] : [],
      "packages are not rewritten. Hook the project's own caller.",
    ),
    ...aboutSkipped(vendors, `skipped as vendor or minified code. ${remedy} to see all of it.`),
    ...aboutSkipped(unreadFiles, 'not read. The terminal says why, unless --ignore names it.'),
  ];
}

export class DevTools {
  private version = randomUUID();
  /** Only a page of ours can read it, since it is inside our script. */
  private readonly token = randomUUID();
  /** Each with the version that it has, if it has said. */
  private readonly pages = new Map<ServerResponse, string | null>();

  constructor(private readonly site: DevSite) {}

  /** The scripts that each page gets, by their names. */
  readonly scripts = (shipped: ReadonlySet<string>): Map<string, string> => {
    const session: DevSession = { version: this.version, token: this.token, addons: [...shipped] };
    return new Map([
      ['inspector', readAsset('dist/inspector.js')],
      ['dev', `{const sitehooksDev=${JSON.stringify(session)};${readAsset('dist/dev.js')}}`],
    ]);
  };

  /** Call this before the scripts are made again, and `reloadPages` after. */
  renew(): void {
    this.version = randomUUID();
  }

  reloadPages(): void {
    for (const page of this.pages.keys()) this.tell(page);
  }

  close(): void {
    for (const page of this.pages.keys()) page.end();
  }

  /** `path` starts under the site's base. Says whether the request was one of ours. */
  handle(path: string, request: IncomingMessage, response: ServerResponse): boolean {
    if (path === `${OWN_FOLDER}/${DEV_PATHS.changes}`) this.follow(request, response);
    else if (path === `${OWN_FOLDER}/${DEV_PATHS.save}`) this.save(request, response);
    else if (path === `${OWN_FOLDER}/${DEV_PATHS.functions}`) {
      const edition = this.site.edition();
      const known: KnownFunctions = { functions: exposedFunctions(edition.plan), skipped: skippedIn(edition) };
      reply(response, 200, JSON.stringify(known), 'application/json');
    } else return this.sendOwnFile(path, response);
    return true;
  }

  private sendOwnFile(path: string, response: ServerResponse): boolean {
    const own = mayBeOwnFile(path) && ownFileAt(path, this.site.edition());
    if (own) reply(response, 200, own.bytes, own.type);
    return !!own;
  }

  private tell(page: ServerResponse): void {
    page.write(`data: ${this.version}\n\n`);
    const had = this.pages.get(page);
    if (!had || had === this.version) return;
    // A service worker that stores each answer passes none on until it has ended.
    this.pages.delete(page);
    page.end();
  }

  private follow({ url = '' }: IncomingMessage, page: ServerResponse): void {
    this.pages.set(page, new URLSearchParams(url.split('?')[1]).get('version'));
    page.writeHead(200, { 'content-type': 'text/event-stream' }).on('close', () => this.pages.delete(page));
    this.tell(page);
  }

  private isFromOurPage({ method, headers }: IncomingMessage): boolean {
    const host = headers.host ?? String(headers[':authority']);
    const isOwnOrigin = ['http', 'https'].some((scheme) => headers.origin === `${scheme}://${host}`);
    return method === 'POST' && isLoopbackHost(host) && isOwnOrigin && headers[TOKEN_HEADER] === this.token;
  }

  private async save(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (!this.isFromOurPage(request))
      return reply(response, 403, "A hook is saved only from this server's own page, on localhost. Reload the page.");
    if (!(Number(request.headers['content-length']) <= MAX_REQUEST_BYTES))
      return reply(response, 413, 'Your steps are too long to save. Do them again in a new tab.');
    try {
      const asked = parseHookRequest(await text(request));
      if (JSON.stringify({ ...asked, steps: [] }).length > MAX_HOOK_BYTES)
        return reply(response, 413, `A hook may have ${MAX_HOOK_BYTES / 1024} KB. Tick fewer values.`);
      const folder = this.site.hooksFolder();
      const saved: SavedFiles = { file: saveHook(asked, folder), ...saveJourney(asked, folder) };
      reply(response, 200, JSON.stringify(saved), 'application/json');
    } catch (error) {
      reply(response, error instanceof UserError ? 400 : 500, (error as Error).message);
    }
  }
}
