// What each dev server gives its pages: the inspector, news of changes, the exposed functions, and saving a hook.

import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import {
  DEV_PATHS,
  type DevSession,
  type ExposedFunction,
  type KnownFunctions,
  type ParameterName,
  type SavedFiles,
  type SkippedFile,
  TOKEN_HEADER,
} from '../../shared/dev-protocol.js';
import { OWN_FOLDER, readAsset } from '../engine/assets.js';
import { UserError } from '../engine/errors.js';
import type { Edition } from '../engine/seam.js';
import { exposedIn, type Plan } from '../rewrite/match/plan.js';
import type { Script } from '../rewrite/match/script.js';
import { locationOf } from '../rewrite/match/verdict.js';
import type { Definition } from '../rewrite/scan/types.js';
import { isLoopbackHost, reply } from './http.js';
import { mayBeOwnFile, ownFileAt } from './own-files.js';
import { parseFileRequest, parseHandlerQuestion, parseHookRequest } from './requests.js';
import { saveHook } from './save-hook.js';
import { saveJourney } from './save-journey.js';
import { skippedFilesOf, skippedIn, skippedVendorsIn, unseenIn } from './skipped.js';

const MAX_HOOK_BYTES = 64 * 1024;
/** With its journey. */
const MAX_REQUEST_BYTES = 1024 * 1024;

const JSON_TYPE = 'application/json';

class TooLarge extends UserError {}

export interface DevSite {
  edition(): Edition;
  /** Where a saved hook goes. */
  hooksFolder(): string;
  /** From the next edition on. The page reloads once this has settled. */
  exposeVendor(label: string): void | Promise<void>;
}

/** A minifier's names would be worse than none. */
const parametersOf = ({ isMinified }: Script, { parameters }: Definition): ParameterName[] | undefined =>
  isMinified && parameters.every(({ name }) => name.length <= 2)
    ? undefined
    : parameters.map(({ name, path, isRest }) => [name, path, isRest]);

/** A file that the owner has `asked` for no longer counts as a vendor's, so Find does not fold it away. */
export function exposedFunctions(plan: Plan, asked?: ReadonlySet<string>): ExposedFunction[] {
  const { scripts } = plan.catalogue;
  const wanted = new Set(
    scripts.flatMap((each) => (each.files.some((file) => asked?.has(file)) ? [each, ...(each.originals ?? [])] : [])),
  );
  return scripts.flatMap((script) =>
    [...exposedIn(script, plan)].flatMap(([definition, names]) =>
      [...names].map(
        (name): ExposedFunction => [
          name,
          locationOf({ script, definition }),
          !!script.isVendor && !wanted.has(script),
          parametersOf(script, definition),
        ],
      ),
    ),
  );
}

const doubtsIn = ({ judged }: Plan): KnownFunctions['doubts'] =>
  judged
    .filter(({ verdict }) => verdict.status === 'wrong' || verdict.isDoubtful)
    .map(({ use, verdict }) => [use.name, `"${use.name}" ${verdict.message}`]);

export class DevTools {
  private version = randomUUID();
  /** Only a page of ours can read it, since it is inside our script. */
  private readonly token = randomUUID();
  /** Each with the version that it has, if it has said. */
  private readonly pages = new Map<ServerResponse, string | null>();
  private readonly exposedVendors = new Set<string>();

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
    const isFor = (name: keyof typeof DEV_PATHS): boolean => path === `${OWN_FOLDER}/${DEV_PATHS[name]}`;
    if (isFor('changes')) this.follow(request, response);
    else if (isFor('functions')) reply(response, 200, JSON.stringify(this.knownFunctions()), JSON_TYPE);
    else if (isFor('save')) this.answer(request, response, (body) => this.save(body));
    else if (isFor('handlers')) this.answer(request, response, (body) => this.locate(body));
    else if (isFor('expose')) this.answer(request, response, (body) => this.expose(body));
    else return this.sendOwnFile(path, response);
    return true;
  }

  private knownFunctions(): KnownFunctions {
    const edition = this.site.edition();
    const functions = exposedFunctions(edition.plan, this.exposedVendors);
    return { functions, skipped: skippedIn(edition), unseen: unseenIn(edition), doubts: doubtsIn(edition.plan) };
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

  private async answer(
    request: IncomingMessage,
    response: ServerResponse,
    work: (body: string) => object | Promise<object>,
  ): Promise<void> {
    if (!this.isFromOurPage(request))
      return reply(response, 403, 'The server takes this only from its own page, on localhost. Reload the page.');
    if (!(Number(request.headers['content-length']) <= MAX_REQUEST_BYTES))
      return reply(response, 413, 'Your steps are too long to save. Do them again in a new tab.');
    try {
      reply(response, 200, JSON.stringify(await work(await text(request))), JSON_TYPE);
    } catch (error) {
      const status = error instanceof TooLarge ? 413 : error instanceof UserError ? 400 : 500;
      reply(response, status, (error as Error).message);
    }
  }

  private save(body: string): SavedFiles {
    const asked = parseHookRequest(body);
    if (JSON.stringify({ ...asked, steps: [] }).length > MAX_HOOK_BYTES)
      throw new TooLarge(`A hook may have ${MAX_HOOK_BYTES / 1024} KB. Tick fewer values.`);
    const folder = this.site.hooksFolder();
    return { file: saveHook(asked, folder), ...saveJourney(asked, folder) };
  }

  private locate(body: string): (SkippedFile | null)[] {
    return skippedFilesOf(parseHandlerQuestion(body), this.site.edition());
  }

  private async expose(body: string): Promise<object> {
    const { file } = parseFileRequest(body);
    const isKnown =
      this.exposedVendors.has(file) || skippedVendorsIn(this.site.edition()).some(({ files }) => files.includes(file));
    if (!isKnown)
      throw new UserError(`${file} is no skipped file that this server can expose. Reload the page, and record again.`);
    this.exposedVendors.add(file);
    await this.site.exposeVendor(file);
    return {};
  }
}
