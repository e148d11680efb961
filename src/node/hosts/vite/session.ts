// Our part in one run of Vite, whether Vite is the user's or Astro's.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { resolve } from 'node:path';
import type { Plugin, ResolvedConfig, ViteDevServer } from 'vite';
import { pathOfRequest } from '../../dev/http.js';
import { DevTools } from '../../dev/tools.js';
import { OWN_FOLDER } from '../../engine/assets.js';
import { aboutNoInjection } from '../../engine/bundle.js';
import { isWithin } from '../../engine/paths.js';
import { type PageOptions, settingsFor } from '../bundler/options.js';
import { Project } from '../bundler/project.js';
import { printReport } from '../rollup/hooks.js';
import { Bundling } from './bundle.js';
import { isSvelteKit, loggerOf, vitePressIn, withoutDataLoader } from './frameworks.js';
import { Pages } from './pages.js';
import { resolverOf } from './resolver.js';
import { generatedIn, isInput } from './sources.js';
import { doubtAboutPage } from './sveltekit.js';
import { transformHooks } from './transform.js';

export interface Framework {
  entries(config: ResolvedConfig, project: Project): string[] | Promise<string[]>;
  /** With `inject`: some pages never come to us, so our scripts must go in the bundle. */
  hasUnseenPages(config: ResolvedConfig): boolean;
  /** Its entry only begins to fetch the site's code. */
  startsLate?(config: ResolvedConfig): boolean;
  /** It has code that only its server runs. */
  hasServerSide(config: ResolvedConfig): boolean;
  /** The site's base, where Vite's is not that. */
  base?(): string;
  /**
   * A framework may start Vite's dev server within a build, and that server sees too little to judge by.
   * Such a framework's client code is found through its server's build.
   */
  isBuilding?(): boolean;
  /** The pages of the public folder come to us with the others. */
  readonly passesPublicPages?: boolean;
}

/** As much of a plugin hook's `this` as tells whose code is being built. Vite 5 has no environments. */
interface Run {
  readonly environment?: { readonly config: { readonly consumer: string } };
}

export class ViteSession {
  // These are set once Vite has its config, before any other hook runs.
  project!: Project;
  /** The client's, where there is one. */
  config!: ResolvedConfig;
  private base!: string;
  private isServerConfig = false;
  readonly pages = new Pages(() => this.project.engine);
  readonly bundling = new Bundling({
    project: () => this.project,
    whenRead: () => this.changes,
    isOn: () => this.framework.hasUnseenPages(this.config),
    isInput: (path) => isInput(this.config, path),
    options: () => ({
      base: this.project.isServing ? (this.config.server.origin ?? '') + this.base : undefined,
      startsLate: this.framework.startsLate?.(this.config),
    }),
  });
  private readonly tools = new DevTools({
    edition: () => this.project.engine.edition(),
    hooksFolder: () => this.project.settings.hooksFolder,
    exposeVendor: (label) => {
      this.project.engine.exposeVendor(label);
      this.project.forgetGiven();
      this.server?.moduleGraph.invalidateAll();
    },
  });
  private server: ViteDevServer | undefined;
  private lastReport = '';
  /** One at a time, since the project is only half read while a change is taken in. */
  private changes = Promise.resolve();

  constructor(
    private readonly options: PageOptions,
    private readonly framework: Framework,
  ) {}

  isForServer({ environment }: Run): boolean {
    return environment ? environment.config.consumer === 'server' : this.isServerConfig;
  }

  /** Throws if the build must fail. It says nothing that it has just said. */
  report(): void {
    const found = this.project.report(this.bundling.faults());
    const report = { ...found, warnings: [...found.warnings, ...(this.bundling.delivered?.warnings ?? [])] };
    const logger = loggerOf(this.config);
    if (JSON.stringify(report) === this.lastReport) return;
    this.lastReport = JSON.stringify(report);
    printReport(report, {
      info: (text) => logger.info(`[sitehooks]\n${text}`),
      warn: (text) => logger.warn(`[sitehooks] ${text}`),
    });
  }

  /** Call this at the end of a build with `inject`. `why` is the cause, if our scripts have reached nothing. */
  requireInjection(why: string): void {
    if (!this.pages.isAnyReached && !this.bundling.delivered) throw new Error(aboutNoInjection(why));
  }

  plugin(): Plugin {
    const session = this;
    return {
      name: 'sitehooks',
      enforce: 'pre',
      configResolved: (config) => this.configure(config),
      configureServer: (server) => this.serve(server),
      async buildStart() {
        const isWithinBuild = session.framework.isBuilding?.();
        if (session.isForServer(this) && !isWithinBuild) return;
        await session.begin();
        if (session.project.isServing && !isWithinBuild) session.report();
        else session.lastReport = '';
      },
      ...transformHooks(() => this.project),
      closeBundle: () => this.tools.close(),
    };
  }

  private async begin(): Promise<void> {
    const entries = await this.framework.entries(this.config, this.project);
    if (this.options.inject) this.pages.begin(this.config.publicDir || undefined, !!this.framework.passesPublicPages);
    await this.project.begin(entries);
  }

  private configure(config: ResolvedConfig): void {
    const isServing = config.command === 'serve';
    const injects = !!this.options.inject;
    const isSameKind = this.project?.isServing === isServing;
    this.isServerConfig = !!config.build.ssr;
    // Nuxt gives this one plugin to two dev servers, and the second is for the server's code.
    if (isSameKind && isServing && this.isServerConfig) return;
    this.config = config;
    // Astro runs Vite several times in one build, and what the first run has read must count in the last.
    if (isSameKind) return;
    this.base = this.framework.base?.() ?? config.base;
    const found = settingsFor(config.root, this.options, this.base);
    const ignore = [...found.settings.ignore, ...generatedIn(config, found.projectRoot)];
    this.project = new Project(
      { ...found, settings: { ...found.settings, ignore } },
      {
        resolve: resolverOf(config),
        isServing,
        tools: isServing && injects ? this.tools.scripts : undefined,
        published: () => this.pages.published(),
        injects,
        hasServerSide: this.framework.hasServerSide(config),
        ...(isSvelteKit(config) && { doubtAbout: (path) => doubtAboutPage(path, resolve(config.root)) }),
        ...(vitePressIn(config) && { compilesMarkdown: true, browserPart: withoutDataLoader }),
      },
    );
  }

  /** Says whether the request was one of ours. */
  private respond(request: IncomingMessage, response: ServerResponse): boolean {
    const url = pathOfRequest(request) ?? '';
    // A middleware ahead of ours may have taken the base off already.
    const path = url.startsWith(this.base) ? url.slice(this.base.length) : url.slice(1);
    return path.startsWith(`${OWN_FOLDER}/`) && this.tools.handle(path, request, response);
  }

  private serve(server: ViteDevServer): void {
    if (server.config.build.ssr && server.config !== this.config) return;
    this.server = server;
    const { hooksFolder, moreHookFiles } = this.project.settings;
    if (this.options.inject)
      server.middlewares.use((request, response, next) => this.respond(request, response) || next());
    server.watcher.add([hooksFolder, ...moreHookFiles]);
    server.watcher.on('all', (_event, path) => {
      const isHookFile = isWithin(hooksFolder, path);
      if (!isHookFile && !this.project.graph.isOwn(path)) return;
      this.changes = this.changes
        .then(() => this.onChange(server, path, isHookFile))
        .catch((error) => this.config.logger.error(`[sitehooks] ${error.message}`));
    });
  }

  /** A new hook in one file changes how another is rewritten. */
  private async onChange(server: ViteDevServer, path: string, isHookFile: boolean): Promise<void> {
    await this.begin();
    this.bundling.forget(server);
    const isStale = this.project.stale().some((each) => each !== path);
    if (isStale) server.moduleGraph.invalidateAll();
    if (isStale || this.project.stale().length) this.project.forgetGiven(isStale ? undefined : path);
    if (isStale || isHookFile) {
      this.tools.renew();
      this.project.engine.refresh();
      server.ws.send({ type: 'full-reload' });
      this.tools.reloadPages();
    }
    this.report();
  }
}
