// Our part in one run of a bundler whose pages we never see. With `inject`, all that we bring is one module.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { isLoopbackHost, pathOfRequest } from '../../dev/http.js';
import { type DevSite, DevTools } from '../../dev/tools.js';
import { OWN_FOLDER } from '../../engine/assets.js';
import { aboutNoInjection } from '../../engine/bundle.js';
import type { BundleModule, BundleOptions, SiteFile } from '../../engine/seam.js';
import { diskFile } from '../disk.js';
import { attachToServers } from './attach.js';
import type { ProjectSettings } from './options.js';
import { type Bundler, Project, type Report } from './project.js';

export interface BundleHost
  extends Pick<Bundler, 'resolve' | 'browserPart' | 'hasServerSide'>,
    Pick<BundleOptions, 'inspectorModule' | 'startsLate'> {
  readonly isServing: boolean;
  readonly injects: boolean;
  /** A path that the dev server answers under. */
  readonly base: string;
  /** Folders whose files are published as they are. */
  readonly publicFolders?: string[] | undefined;
  entries(project: Project): Promise<string[]>;
  /** Has the dev server build again, though no file has changed. It settles once a page may safely load. */
  rebuild(): void | Promise<void>;
}

/** One dev server may have several compilers, and each has its own tools. */
const basesInUse = new Set<string>();

function freeBase(wanted: string): string {
  let base = wanted;
  while (basesInUse.has(base)) base += '_/';
  basesInUse.add(base);
  return base;
}

const scriptsIn = (folder: string): SiteFile[] =>
  globSync('**/*.{js,mjs}', { cwd: folder }).map((path) => diskFile(join(folder, path), path, { isFixed: true }));

export class BundleSession {
  readonly project: Project;
  private readonly tools: DevTools | undefined;
  private readonly base: string;
  private readonly detach: (() => void) | undefined;
  private published: SiteFile[] = [];
  /** Our module, as the bundler last had it. */
  private given: BundleModule | undefined;
  /** Our module's text does not show that, and yet pages must reload. */
  private hasNewVendor = false;
  private lastReport = '';

  constructor(
    settings: ProjectSettings,
    private readonly host: BundleHost,
  ) {
    const site: DevSite = {
      edition: () => this.project.engine.edition(),
      hooksFolder: () => settings.hooksFolder,
      exposeVendor: (label) => {
        this.project.engine.exposeVendor(label);
        this.hasNewVendor = true;
        return host.rebuild();
      },
    };
    this.tools = host.isServing && host.injects ? new DevTools(site) : undefined;
    this.project = new Project(settings, {
      ...host,
      tools: this.tools?.scripts,
      published: () => ({ files: this.published }),
    });
    this.base = this.tools ? freeBase(host.base) : host.base;
    this.detach = this.tools && attachToServers((request, response) => this.respond(request, response));
  }

  /** Reads again whatever has changed. */
  async begin(): Promise<void> {
    this.published = this.host.publicFolders?.flatMap(scriptsIn) ?? [];
    await this.project.begin(await this.host.entries(this.project));
  }

  /** Whether the bundler has had our module, and it would now be another. */
  isModuleStale(): boolean {
    return !!this.given && (this.hasNewVendor || this.given.code !== this.currentModule().code);
  }

  /** The text of our module, for the bundler. */
  module(): string {
    if (this.tools && this.isModuleStale()) {
      this.tools.renew();
      this.project.engine.refresh();
    }
    this.hasNewVendor = false;
    this.given = this.currentModule();
    return this.given.code;
  }

  /** Call it once the bundle can be served. Only a page with an older module of ours reloads. */
  reloadPages(): void {
    this.tools?.reloadPages();
  }

  /** `whyUnreached` is for when no entry has our module. A dev server says nothing that it has just said. */
  report(whyUnreached: string, { hasEntries = true, faults = [] as string[], missed = [] as string[] } = {}): Report {
    const { lines, warnings, errors } = this.project.report(faults, missed);
    const { injects, isServing } = this.host;
    const unreached = injects && !(hasEntries && this.given) && !isServing ? [aboutNoInjection(whyUnreached)] : [];
    const report = {
      lines: unreached.length ? [] : lines,
      warnings: [...warnings, ...(injects ? this.currentModule().warnings : [])],
      errors: [...errors, ...unreached],
    };
    const isRepeat = isServing && JSON.stringify(report) === this.lastReport;
    this.lastReport = JSON.stringify(report);
    return isRepeat ? { lines: [], warnings: [], errors: [] } : report;
  }

  close(): void {
    if (this.tools) basesInUse.delete(this.base);
    this.detach?.();
    this.tools?.close();
  }

  private currentModule(): BundleModule {
    return this.project.engine.edition().bundleModule({ ...this.host, base: this.base });
  }

  /** We come ahead of the server's own check of the host, so we leave any other name to it. */
  private respond(request: IncomingMessage, response: ServerResponse): boolean {
    const url = pathOfRequest(request) ?? '';
    const isOurs = url.startsWith(`${this.base}${OWN_FOLDER}/`) && isLoopbackHost(request.headers.host);
    return isOurs && !!this.tools?.handle(url.slice(this.base.length), request, response);
  }
}

/** For a framework that gives a plugin no logger. */
export const CONSOLE_LOGGER = {
  info: (text: string): void => console.log(`[sitehooks]\n${text}`),
  warn: (text: string): void => console.warn(`[sitehooks] ${text}`),
};
