// A bundler's project, as a host. Every plugin is a thin layer over this.
import { dirname, join, resolve } from 'node:path';
import { BOOTSTRAP_PATH } from '../../engine/assets.js';
import { createEngine } from '../../engine/engine.js';
import { describeHooks } from '../../engine/hook-report.js';
import type { EditedModule, Edition, Engine, Host, Site, SiteFile } from '../../engine/seam.js';
import { byPath, type DiskFile, diskFile, hookFilesIn } from '../disk.js';
import { type BrowserPart, ModuleGraph } from './graph.js';
import type { ProjectSettings } from './options.js';
import { isFile, type Resolve } from './resolve.js';

export interface Bundler {
  readonly resolve: Resolve;
  /** It is a dev server. */
  readonly isServing?: boolean;
  readonly tools?: Host['tools'] | undefined;
  /** Pages get the bootstrap from us, so no module need import it. */
  readonly injects?: boolean;
  /** The output is not bundled, so it must not hold a path of this machine. */
  readonly keepsImports?: boolean;
  readonly browserPart?: BrowserPart;
  /** What is published beside the bundle. */
  published?(): Pick<Site, 'warnings'> & { files: SiteFile[] };
}

export interface Report {
  /** What `check` would print. */
  readonly lines: string[];
  readonly warnings: string[];
  readonly errors: string[];
}

export class Project {
  readonly engine: Engine;
  readonly graph: ModuleGraph;
  /** For each module that the bundler has had from us, the names that it exposed. */
  private readonly given = new Map<string, string>();

  constructor(
    readonly settings: ProjectSettings,
    private readonly bundler: Bundler,
  ) {
    const { tools } = bundler;
    this.engine = createEngine(settings.settings, { site: () => this.site(), ...(tools && { tools }) });
    this.graph = new ModuleGraph(settings.root, this.engine, bundler.resolve, bundler.browserPart);
  }

  get isServing(): boolean {
    return !!this.bundler.isServing;
  }

  /** For when the bundler is about to ask again for this module, or for all of them. */
  forgetGiven(path?: string): void {
    if (path) this.given.delete(path);
    else this.given.clear();
  }

  /** Reads again whatever has changed. Call it at the start of each build. */
  begin(entries: string[]): Promise<void> {
    return this.graph.begin(entries, this.settings.moreHookFiles);
  }

  /** The files whose change can change how any module is rewritten. */
  hookFiles(): string[] {
    const { site, plan } = this.engine.edition();
    const adding = new Set(plan.catalogue.scripts.flatMap(({ scan, files }) => (scan.uses.length ? files : [])));
    const modules = [...this.graph.modules.values()].filter(({ label }) => adding.has(label));
    return [
      ...new Set(
        [...Object.values(site.hookFiles as Record<string, DiskFile>), ...modules].map(({ source }) => source),
      ),
    ];
  }

  /** `code` is the module as the bundler has it. `compiledAs` is its file's ending, if another plugin has compiled it. */
  async rewrite(given: string, code?: string, compiledAs?: string): Promise<EditedModule | undefined> {
    const path = resolve(given);
    if (!this.graph.isOwn(path)) return;
    await this.graph.include(path);
    const [file, edition] = [this.graph.modules.get(path), this.engine.edition()];
    if (!file) return;
    const { edited, isWhole } = edition.renderModule(file, { code, compiledAs, bootstrap: this.bootstrapFor(edition) });
    this.given.set(path, isWhole ? this.namesIn(file) : 'some of them');
    return edited;
  }

  /** The modules that would now be rewritten otherwise than when the bundler had them. */
  stale(): string[] {
    return [...this.graph.modules].flatMap(([path, file]) =>
      this.given.has(path) && this.given.get(path) !== this.namesIn(file) ? path : [],
    );
  }

  /** The modules with a hooked function that the bundler has not had from us. */
  missed(): string[] {
    return [...this.graph.modules].flatMap(([path, file]) => (!this.given.has(path) && this.namesIn(file) ? path : []));
  }

  /** `faults` are a bundler's own, and count as a wrong hook does. A dev server goes on, so it has only warnings. */
  report(faults: string[] = []): Report {
    const stale = this.stale().map(
      (path) =>
        `${this.graph.labelOf(path)} was bundled without one of its hooks. Build again. If this stays, name the file that adds the hook in the hooks option, and put sitehooks first among the plugins.`,
    );
    const { hooks, leftAlone, buildErrors, buildWarnings } = this.engine.edition().findings([...stale, ...faults]);
    return {
      lines: [...describeHooks(hooks), ...leftAlone],
      warnings: this.isServing ? [...buildErrors, ...buildWarnings] : buildWarnings,
      errors: this.isServing ? [] : buildErrors,
    };
  }

  private site(): Site {
    const { hooksFolder, root, warnings } = this.settings;
    const hookFiles = hookFilesIn(hooksFolder, root);
    const sources = Object.values(hookFiles).map(({ source }) => source);
    const modules = [...this.graph.modules.values()].filter(({ source }) => !sources.includes(source));
    const published = this.bundler.published?.();
    return {
      files: byPath([...Object.values(hookFiles), ...modules, ...(published?.files ?? [])]),
      hookFiles,
      isBundled: true,
      filesImported: (specifier, importer) => this.graph.filesImported(specifier, importer),
      warnings: [...warnings, ...(published?.warnings ?? [])],
      // The bundler follows a page's URLs. We follow only a module's, to its source map.
      fileAt(url, from) {
        const path = join(dirname(from.path), url);
        return from.kind === 'module' && isFile(path) ? diskFile(path, path) : undefined;
      },
    };
  }

  private bootstrapFor({ plan }: Edition): string | undefined {
    if (this.bundler.injects) return;
    if (!this.bundler.keepsImports) return BOOTSTRAP_PATH;
    // A browser cannot follow a package's name, unless the project has made sure of that for its own import.
    return plan.catalogue.scripts.some(({ scan }) => scan.imports.includes('sitehooks')) ? 'sitehooks' : undefined;
  }

  private namesIn(file: SiteFile): string {
    return this.engine.edition().namesIn(file).join('\n');
  }
}
