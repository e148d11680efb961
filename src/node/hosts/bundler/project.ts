// The one implementation behind every bundler plugin.
// A hook in any module may name a function in any other, so it follows the imports before the first one is rewritten.
import { relative, resolve } from 'node:path';
import { BOOTSTRAP_PATH, carryOver, type EditedModule, editModule, exposuresOf } from '../../engine/edit-module.js';
import { type HookFolder, readHookFolder } from '../../engine/hook-folder.js';
import { describeHooks, reportsOf } from '../../engine/hook-report.js';
import { isWithin, toPosix } from '../../engine/paths.js';
import type { Script } from '../../rewrite/match/catalogue.js';
import { hiddenHooksFaults, planWarnings, tieError, wrongHooks } from '../../rewrite/match/messages.js';
import { type Plan, planExposure } from '../../rewrite/match/plan.js';
import { ignoredBy } from '../folder/site.js';
import { isSourceFile, type Module, readModule, stampOf, textOf } from './modules.js';
import type { Settings } from './options.js';
import { type Resolve, resolveImport } from './resolve.js';

export interface Host {
  readonly resolve: Resolve;
  /** It is a dev server. */
  readonly isServing?: boolean;
  /** Every function of the project's own is to be exposed, for the inspector. */
  readonly exposesAll?: boolean;
  /** Pages get the bootstrap from us, so no module need import it. */
  readonly injects?: boolean;
  /** The output is not bundled, so it must not hold a path of this machine. */
  readonly keepsImports?: boolean;
}

export interface Report {
  /** What `check` would print. */
  readonly lines: string[];
  readonly warnings: string[];
  readonly errors: string[];
}

const OUR_PACKAGE = resolve(BOOTSTRAP_PATH, '..');

export class Project {
  hooks: HookFolder;
  private readonly cache = new Map<string, { stamp: string; module: Module }>();
  private readonly graph = new Map<string, Module>();
  /** Modules that the bundler has shown us, though no import that we follow leads to them. */
  private readonly strays = new Set<string>();
  /** For each module that the bundler has had from us, the names that it exposed. */
  private readonly given = new Map<string, string>();
  private readonly isIgnored: (path: string) => boolean;
  private queue: Promise<unknown> = Promise.resolve();
  private latestPlan: Plan | undefined;

  constructor(
    readonly settings: Settings,
    private readonly host: Host,
  ) {
    this.hooks = readHookFolder(settings.hooksFolder, settings.root);
    this.isIgnored = ignoredBy(settings.ignore);
  }

  get isServing(): boolean {
    return !!this.host.isServing;
  }

  /** For when the bundler is about to ask again for this module, or for all of them. */
  forgetGiven(path?: string): void {
    if (path) this.given.delete(path);
    else this.given.clear();
  }

  /** Reads again whatever has changed. Call it at the start of each build. */
  begin(entries: string[]): Promise<void> {
    return this.inTurn(async () => {
      const { hooksFolder, moreHookFiles, root } = this.settings;
      this.hooks = readHookFolder(hooksFolder, root);
      this.graph.clear();
      this.latestPlan = undefined;
      const importer = resolve(root, 'index.js');
      for (const entry of entries) await this.follow(await resolveImport(entry, importer, root, this.host.resolve));
      for (const path of [...moreHookFiles, ...this.strays]) await this.follow(path);
    });
  }

  /** A workspace's package is the project's own, since its real path is not in node_modules. */
  isOwn(path: string): boolean {
    const isPackage = /[\\/]node_modules[\\/]/.test(path) || isWithin(OUR_PACKAGE, path);
    return isSourceFile(path) && !isPackage && !path.includes('\0') && !this.isIgnored(this.labelOf(path));
  }

  plan(): Plan {
    const exposesAll = (script: Script): boolean =>
      !!this.host.exposesAll && !script.isVendor && !this.hooks.scripts.includes(script);
    const bundled = [...this.graph].filter(([path]) => !this.hooks.sources.includes(path));
    this.latestPlan ??= planExposure(
      [...this.hooks.scripts, ...bundled.flatMap(([, { parts }]) => parts.map(({ script }) => script))],
      { expose: this.settings.expose, exposesAll, hasUnreadScripts: true },
    );
    return this.latestPlan;
  }

  /** The files whose change can change how any module is rewritten. */
  hookFiles(): string[] {
    const adding = [...this.graph].filter(([, { parts }]) => parts.some(({ script }) => script.scan.uses.length));
    return [...this.hooks.sources, ...adding.map(([path]) => path)];
  }

  /** `code` is the module as the bundler has it. `compiledAs` is its file's ending, if another plugin has compiled it. */
  async rewrite(given: string, code?: string, compiledAs = ''): Promise<EditedModule | undefined> {
    const path = resolve(given);
    if (!this.isOwn(path)) return;
    await this.inTurn(async () => {
      if (!this.graph.has(path)) this.strays.add(path);
      if (this.cache.get(path)?.stamp !== stampOf(path)) this.graph.delete(path);
      await this.follow(path);
    });
    const [read, plan] = [this.graph.get(path), this.plan()];
    if (!read) return;
    this.given.set(path, this.namesIn(read));
    const exposures = exposuresOf(read, plan);
    if (!exposures.length) return;
    const module =
      code === undefined || code === read.text ? read : readModule(path + compiledAs, this.labelOf(path), code);
    const carried = module === read ? exposures : carryOver(exposures, read, module);
    if (carried.length < exposures.length && !this.host.exposesAll) this.given.set(path, 'some of them');
    return editModule(path + compiledAs, module, carried, plan, this.bootstrapSpecifier());
  }

  /** The modules that would now be rewritten otherwise than when the bundler had them. */
  stale(): string[] {
    return [...this.graph].flatMap(([path, module]) =>
      this.given.has(path) && this.given.get(path) !== this.namesIn(module) ? path : [],
    );
  }

  /** The modules with a hooked function that the bundler has not had from us. */
  missed(): string[] {
    return [...this.graph].flatMap(([path, module]) => (!this.given.has(path) && this.namesIn(module) ? path : []));
  }

  /** `problems` are a bundler's own, and count as a wrong hook does. */
  report(problems: string[] = []): Report {
    const plan = this.plan();
    const stale = this.stale().map(
      (path) =>
        `${this.labelOf(path)} was bundled without one of its hooks. Build again. If this stays, name the file that adds the hook in the hooks option, and put sitehooks first among the plugins.`,
    );
    const faults = [...this.hooks.faults, ...wrongHooks(plan), ...stale, ...problems];
    const fatal = [...hiddenHooksFaults(plan), ...(this.settings.strict ? faults : tieError(plan).split('\n'))].filter(
      Boolean,
    );
    const unread = [...this.graph.values()].flatMap(({ warnings }) => warnings);
    const warnings = new Set([...this.settings.warnings, ...unread, ...faults, ...planWarnings(plan)]);
    return {
      lines: describeHooks(reportsOf(plan)),
      warnings: [...warnings].filter((each) => !fatal.includes(each)),
      errors: fatal,
    };
  }

  labelOf(path: string): string {
    return toPosix(relative(this.settings.root, path));
  }

  private bootstrapSpecifier(): string | undefined {
    if (this.host.injects) return;
    if (!this.host.keepsImports) return BOOTSTRAP_PATH;
    // A browser cannot follow a package's name, unless the project has made sure of that for its own import.
    const importsUs = [...this.graph.values()].some(({ imports }) => imports.includes('sitehooks'));
    return importsUs ? 'sitehooks' : undefined;
  }

  private namesIn(module: Module): string {
    return exposuresOf(module, this.plan())
      .flatMap(([, names]) => [...names])
      .join('\n');
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.queue.then(work);
    this.queue = done.catch(() => {});
    return done;
  }

  private async follow(path: string | undefined): Promise<void> {
    const stamp = path && !this.graph.has(path) && this.isOwn(path) && stampOf(path);
    if (!path || !stamp) return;
    const known = this.cache.get(path);
    const module = known?.stamp === stamp ? known.module : readModule(path, this.labelOf(path), textOf(path));
    this.cache.set(path, { stamp, module });
    this.graph.set(path, module);
    this.latestPlan = undefined;
    for (const each of module.imports)
      await this.follow(await resolveImport(each, path, this.settings.root, this.host.resolve));
  }
}
