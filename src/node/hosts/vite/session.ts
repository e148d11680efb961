// Our part in one run of Vite, whether Vite is the user's or Astro's.
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Plugin, ResolvedConfig, ViteDevServer } from 'vite';
import { pathOfRequest } from '../../dev/http.js';
import { DevTools } from '../../dev/tools.js';
import { OWN_FOLDER } from '../../engine/assets.js';
import { isWithin } from '../../engine/paths.js';
import { type PageOptions, settingsFor } from '../bundler/options.js';
import { Project } from '../bundler/project.js';
import { printReport } from '../rollup/hooks.js';
import { Pages } from './pages.js';
import { transformHooks } from './transform.js';

export interface Framework {
  entries(config: ResolvedConfig): string[];
  /** The site's base, where Vite's is not that. */
  base?(): string;
  /** A framework may start Vite's dev server within a build, and that server sees too little to judge by. */
  isBuilding?(): boolean;
  /** The pages of the public folder come to us with the others. */
  readonly passesPublicPages?: boolean;
}

export class ViteSession {
  // These are set once Vite has its config, before any other hook runs.
  project!: Project;
  private config!: ResolvedConfig;
  private base!: string;
  readonly pages = new Pages(() => this.project.engine);
  private readonly tools = new DevTools({
    edition: () => this.project.engine.edition(),
    hooksFolder: () => this.project.settings.hooksFolder,
  });
  private lastReport = '';

  constructor(
    private readonly options: PageOptions,
    private readonly framework: Framework,
  ) {}

  /** Throws if the build must fail. It says nothing that it has just said. */
  report(): void {
    const report = this.project.report();
    const { logger } = this.config;
    if (JSON.stringify(report) === this.lastReport) return;
    this.lastReport = JSON.stringify(report);
    printReport(report, {
      info: (text) => logger.info(`[sitehooks]\n${text}`),
      warn: (text) => logger.warn(`[sitehooks] ${text}`),
    });
  }

  plugin(): Plugin {
    const session = this;
    return {
      name: 'sitehooks',
      enforce: 'pre',
      configResolved: (config) => this.configure(config),
      configureServer: (server) => this.serve(server),
      async buildStart() {
        await session.begin();
        if (session.project.isServing && !session.framework.isBuilding?.()) session.report();
        else session.lastReport = '';
      },
      ...transformHooks(() => this.project),
      closeBundle: () => this.tools.close(),
    };
  }

  private begin(): Promise<void> {
    if (this.options.inject) this.pages.begin(this.config.publicDir || undefined, !!this.framework.passesPublicPages);
    return this.project.begin(this.framework.entries(this.config));
  }

  private configure(config: ResolvedConfig): void {
    const isServing = config.command === 'serve';
    const injects = !!this.options.inject;
    this.config = config;
    // Astro runs Vite several times in one build, and what the first run has read must count in the last.
    if (this.project?.isServing === isServing) return;
    this.base = this.framework.base?.() ?? config.base;
    this.project = new Project(settingsFor(config.root, this.options, this.base), {
      resolve: config.createResolver(),
      isServing,
      tools: isServing && injects ? this.tools.scripts : undefined,
      published: () => this.pages.published(),
      injects,
    });
  }

  /** Says whether the request was one of ours. */
  private respond(request: IncomingMessage, response: ServerResponse): boolean {
    const url = pathOfRequest(request) ?? '';
    // A middleware ahead of ours may have taken the base off already.
    const path = url.startsWith(this.base) ? url.slice(this.base.length) : url.slice(1);
    return path.startsWith(`${OWN_FOLDER}/`) && this.tools.handle(path, request, response);
  }

  private serve(server: ViteDevServer): void {
    const { hooksFolder, moreHookFiles } = this.project.settings;
    if (this.options.inject)
      server.middlewares.use((request, response, next) => this.respond(request, response) || next());
    server.watcher.add([hooksFolder, ...moreHookFiles]);
    server.watcher.on('all', (_event, path) => {
      const isHookFile = isWithin(hooksFolder, path);
      if (isHookFile || this.project.graph.isOwn(path))
        this.onChange(server, path, isHookFile).catch((error) =>
          this.config.logger.error(`[sitehooks] ${error.message}`),
        );
    });
  }

  /** A new hook in one file changes how another is rewritten. */
  private async onChange(server: ViteDevServer, path: string, isHookFile: boolean): Promise<void> {
    await this.begin();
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
