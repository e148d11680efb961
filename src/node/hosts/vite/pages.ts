// Adds our scripts to the pages that Vite or Astro makes, and serves them in the dev server.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { pathOfRequest, reply } from '../../dev/http.js';
import { ownFileAt } from '../../dev/own-files.js';
import { aboutSkipped, DevTools } from '../../dev/tools.js';
import { type Payloads, preparePayloads } from '../../engine/payload.js';
import { outlinePage } from '../../rewrite/html/outline.js';
import { editPage } from '../../rewrite/html/page.js';
import { untouchableKind } from '../../rewrite/html/untouchable.js';
import type { Project } from '../bundler/project.js';

export class Pages {
  readonly tools: DevTools;

  /** `base` is the bundler's: a path, an address, or `./` for URLs that are relative to each page. */
  constructor(
    private readonly project: Project,
    private readonly base: string,
  ) {
    const skipped = (): string[] =>
      aboutSkipped(['node_modules'], "packages are not rewritten. Hook the project's own caller.");
    this.tools = new DevTools({ plan: () => project.plan(), hooksFolder: () => project.settings.hooksFolder, skipped });
  }

  /** `path` is the page's, within the site. */
  withOurScripts(html: string, path: string): string {
    const outline = outlinePage(html);
    if (untouchableKind(path, outline)) return html;
    const usedEarly = this.project
      .plan()
      .catalogue.scripts.flatMap(({ scan }) => (scan.isModule ? [] : scan.addonsUsed));
    const payload = this.payloads().forPage(path, usedEarly);
    return editPage(html, outline, {
      payload,
      rewriteInline: (code) => code,
      renewalsAt: () => undefined,
      asRead: (text) => text,
    }).text;
  }

  /** What those scripts ask for, by its path in the site. */
  files(): Map<string, Buffer> {
    const hookFiles = Object.values(this.project.hooks.files).map(({ path, bytes }) => [path, bytes] as const);
    return new Map([...this.payloads().ownFiles, ...hookFiles]);
  }

  /** Says whether the request was one of ours. */
  serve(request: IncomingMessage, response: ServerResponse): boolean {
    const url = pathOfRequest(request) ?? '';
    // A middleware ahead of ours may have taken the base off already.
    const path = url.startsWith(this.base) ? url.slice(this.base.length) : url.slice(1);
    if (!path.startsWith('sitehooks/')) return false;
    const own = ownFileAt(path, this.payloads().ownFiles, this.project.hooks.files);
    if (own) reply(response, 200, own.bytes, own.type);
    return !!own || this.tools.handle(path, request, response);
  }

  private payloads(): Payloads {
    const { project } = this;
    const { defer, addons } = project.settings;
    const base = this.base.startsWith('.') ? undefined : this.base || undefined;
    const delivery = project.isServing ? { base, tools: this.tools.scripts() } : { base, defer, addons };
    return preparePayloads({ hookFiles: project.hooks.files, handlings: project.plan().handlings }, delivery);
  }
}
