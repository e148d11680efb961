// A bundler's project, as a host. Every plugin is a thin layer over this.
import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { BOOTSTRAP_PATH } from '../../engine/assets.js';
import { refreshTargets } from '../../engine/editor-targets.js';
import { createEngine } from '../../engine/engine.js';
import { aboutLost, describeHooks, withLost, withMissed } from '../../engine/hook-report.js';
import type { Doubt, EditedModule, Edition, Engine, Host, ModuleOptions, Site, SiteFile } from '../../engine/seam.js';
import { importsBootstrap } from '../../rewrite/match/plan.js';
import { withoutQuery } from '../../rewrite/urls.js';
import { byPath, type DiskFile, diskFile, hookFilesIn } from '../disk.js';
import { type GraphOptions, ModuleGraph } from './graph.js';
import type { ProjectSettings } from './options.js';
import { isFile, type Resolve } from './resolve.js';

export interface Bundler extends GraphOptions, Pick<Site, 'hasServerSide'> {
  readonly resolve: Resolve;
  /** It is a dev server. */
  readonly isServing?: boolean;
  readonly tools?: Host['tools'] | undefined;
  /** Pages get the bootstrap from us, so no module need import it. */
  readonly injects?: boolean;
  /** The output is not bundled, so it must not hold a path of this machine. */
  readonly keepsImports?: boolean;
  /** Why no page may run a module, though it is in the bundle. */
  doubtAbout?(path: string): Doubt | undefined;
  /** What is published beside the bundle. */
  published?(): Pick<Site, 'warnings'> & { files: SiteFile[] };
}

export interface Report {
  /** What `check` would print. */
  readonly lines: string[];
  readonly warnings: string[];
  readonly errors: string[];
}

/** A module that the bundler has had from us. */
interface Given {
  /** Those that it was to expose. */
  readonly names: string;
  /** The places of the hooked functions that we could not find in it. */
  readonly lost: string[];
  readonly lacksBootstrap: boolean;
}

const notBundled = (label: string): Doubt => ({
  cause: `the browser's bundle was built without ${label}`,
  remedy: "Import it from the browser's code, or hook a function that is in the bundle",
});

export class Project {
  readonly engine: Engine;
  readonly graph: ModuleGraph;
  /** By real path. */
  private readonly given = new Map<string, Given>();
  /** The labels of the modules that we found, and that the finished build has had no use for. */
  private unbundled = new Set<string>();

  constructor(
    readonly settings: ProjectSettings,
    private readonly bundler: Bundler,
  ) {
    const { tools } = bundler;
    this.engine = createEngine(settings.settings, { site: () => this.site(), ...(tools && { tools }) });
    this.graph = new ModuleGraph(settings.root, this.engine, bundler.resolve, bundler);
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
    this.unbundled = new Set();
    return this.graph.begin(entries, this.settings.moreHookFiles);
  }

  /**
   * Call it once a build has all its modules. A file may be there only for its types or for the server, or for nothing.
   * `cached` are the paths of modules that the bundler may have without having asked us.
   */
  end(cached: string[] = []): void {
    const { hooksFolder, moreHookFiles } = this.settings;
    const hookFiles = Object.values(hookFilesIn(hooksFolder)).map(({ source }) => source);
    const used = new Set([...this.given.keys(), ...cached, ...hookFiles, ...moreHookFiles]);
    this.unbundled = new Set([...this.graph.modules].flatMap(([path, { label }]) => (used.has(path) ? [] : label)));
    this.engine.refresh();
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

  /** `code` is the module as the bundler has it. */
  async rewrite(
    given: string,
    code?: string,
    more?: Pick<ModuleOptions, 'compiledAs' | 'scriptLoadsBy' | 'needsPlainSuper'>,
  ): Promise<EditedModule | undefined> {
    const path = resolve(given);
    if (!this.graph.isOwn(path)) return;
    await this.graph.include(path);
    const [file, edition] = [this.graph.modules.get(path), this.engine.edition()];
    if (!file) return;
    const options = { ...more, code, bootstrap: this.bootstrapFor(edition), isHot: this.isServing };
    const { edited, lost } = edition.renderModule(file, options);
    this.given.set(path, { names: this.namesIn(file), lost, lacksBootstrap: !!edited?.lacksBootstrap });
    return edited;
  }

  /** The bootstrap's text, if it must go ahead of these modules because one of them could not load it. */
  bootstrapAheadOf(paths: string[]): string {
    const isNeeded = paths.some((path) => this.given.get(resolve(withoutQuery(path)))?.lacksBootstrap);
    return isNeeded ? readFileSync(BOOTSTRAP_PATH, 'utf8') : '';
  }

  /** The modules that would now be rewritten otherwise than when the bundler had them. */
  stale(): string[] {
    return [...this.graph.modules].flatMap(([path, file]) =>
      this.given.has(path) && this.given.get(path)?.names !== this.namesIn(file) ? path : [],
    );
  }

  /** The modules with a hooked function that the bundler has not had from us. */
  missed(): string[] {
    return [...this.graph.modules].flatMap(([path, file]) => (!this.given.has(path) && this.namesIn(file) ? path : []));
  }

  /**
   * `faults` are a bundler's own, and count as a wrong hook does. `missed` are the modules that those are about.
   * A dev server goes on, so it has only warnings.
   */
  report(faults: string[] = [], missed: string[] = []): Report {
    const stale = this.stale().map(
      (path) =>
        `${this.graph.labelOf(path)} was bundled without one of its hooks. Build again. If this stays, name the file that adds the hook in the hooks option, and put sitehooks first among the plugins.`,
    );
    const lost = [...this.graph.modules.keys()].flatMap((path) => this.given.get(path)?.lost ?? []);
    const all = [...stale, ...lost.map(aboutLost), ...faults];
    const missedFiles = missed.map((path) => this.graph.labelOf(path));
    const edition = this.engine.edition();
    const { hooks, leftAlone, buildErrors, buildWarnings } = edition.findings(all);
    refreshTargets(edition, this.settings.projectRoot);
    return {
      lines: [...describeHooks(withMissed(withLost(hooks, lost), missedFiles)), ...leftAlone],
      warnings: this.isServing ? [...buildErrors, ...buildWarnings] : buildWarnings,
      errors: this.isServing ? [] : buildErrors,
    };
  }

  private site(): Site {
    const { hooksFolder, projectRoot, warnings } = this.settings;
    const hookFiles = hookFilesIn(hooksFolder, projectRoot);
    const sources = Object.values(hookFiles).map(({ source }) => source);
    const modules = [...this.graph.modules.values()].filter(({ source }) => !sources.includes(source));
    const published = this.bundler.published?.();
    return {
      files: byPath([...Object.values(hookFiles), ...modules, ...(published?.files ?? [])]),
      hookFiles,
      isBundled: true,
      hasServerSide: this.bundler.hasServerSide,
      presenceOf: (label) => ({ doubt: this.unbundled.has(label) ? notBundled(label) : this.doubtAbout(label) }),
      filesImported: (specifier, importer) => this.graph.filesImported(specifier, importer),
      warnings: [...warnings, ...(published?.warnings ?? [])],
      // The bundler follows a page's URLs. We follow only a module's, to its source map.
      fileAt(url, from) {
        const path = join(dirname(from.path), url);
        return from.kind === 'module' && isFile(path) ? diskFile(path, path) : undefined;
      },
    };
  }

  /** The framework's doubt about a module, or about each module that leads to it. */
  private doubtAbout(label: string): Doubt | undefined {
    const { doubtAbout } = this.bundler;
    if (!doubtAbout) return;
    const paths = new Set([resolve(this.settings.root, label)]);
    let found: Doubt | undefined;
    for (const path of paths) {
      const doubt = doubtAbout(path);
      const importers = doubt ? [] : this.graph.importersOf(path);
      if (!doubt && !importers.length) return;
      found ??= doubt;
      for (const importer of importers) paths.add(importer);
    }
    return found;
  }

  private bootstrapFor({ plan }: Edition): string | undefined {
    if (this.bundler.injects) return;
    if (!this.bundler.keepsImports) return BOOTSTRAP_PATH;
    // A browser cannot follow a package's name, unless the project has made sure of that for its own import.
    return importsBootstrap(plan) ? 'sitehooks' : undefined;
  }

  private namesIn(file: SiteFile): string {
    return this.engine.edition().namesIn(file).join('\n');
  }
}
