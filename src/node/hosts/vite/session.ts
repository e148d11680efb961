// Our part in one run of Vite, whether Vite is the user's or Astro's.
import type { Plugin, ResolvedConfig, ViteDevServer } from 'vite';
import { isWithin } from '../../engine/paths.js';
import { type PageOptions, settingsFor } from '../bundler/options.js';
import { Project } from '../bundler/project.js';
import { printReport, transformModule } from '../rollup/hooks.js';
import { Pages } from './pages.js';

export interface Framework {
  entries(config: ResolvedConfig): string[];
  /** The site's base, where Vite's is not that. */
  base?(): string;
}

export class ViteSession {
  // These are set once Vite has its config, before any other hook runs.
  project!: Project;
  pages!: Pages;
  private config!: ResolvedConfig;
  private lastReport = '';

  constructor(
    private readonly options: PageOptions,
    private readonly framework: Framework,
  ) {}

  /** Throws if the build must fail. The dev server goes on, and says only what is new. */
  report(): void {
    const report = this.project.report();
    const { logger } = this.config;
    if (JSON.stringify(report) === this.lastReport && this.project.isServing) return;
    this.lastReport = JSON.stringify(report);
    const lenient = { ...report, warnings: [...report.errors, ...report.warnings], errors: [] };
    printReport(this.project.isServing ? lenient : report, {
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
        if (session.project.isServing) session.report();
      },
      transform(code, id, options) {
        // Astro's files are rewritten as they are loaded, since its own plugin compiles them ahead of ours.
        const isForPage = !options?.ssr && !id.endsWith('.astro');
        return isForPage ? transformModule(session.project, this, code, id) : undefined;
      },
      closeBundle: () => this.pages.tools.close(),
    };
  }

  private begin(): Promise<void> {
    return this.project.begin(this.framework.entries(this.config));
  }

  private configure(config: ResolvedConfig): void {
    const isServing = config.command === 'serve';
    const injects = !!this.options.inject;
    this.config = config;
    // Astro runs Vite several times in one build, and what the first run has read must count in the last.
    if (this.project?.isServing === isServing) return;
    this.project = new Project(settingsFor(config.root, this.options), {
      resolve: config.createResolver(),
      isServing,
      exposesAll: isServing && injects,
      injects,
    });
    this.pages = new Pages(this.project, this.framework.base?.() ?? config.base);
  }

  private serve(server: ViteDevServer): void {
    const { hooksFolder, moreHookFiles } = this.project.settings;
    if (this.options.inject)
      server.middlewares.use((request, response, next) => this.pages.serve(request, response) || next());
    server.watcher.add([hooksFolder, ...moreHookFiles]);
    server.watcher.on('all', (_event, path) => {
      const isHookFile = isWithin(hooksFolder, path);
      if (isHookFile || this.project.isOwn(path))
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
    if (isStale || isHookFile) server.ws.send({ type: 'full-reload' });
    this.report();
  }
}
