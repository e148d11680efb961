// A project's own modules. A hook in any of them may name a function in any other, so we follow the imports from the
// entry points before the bundler asks for the first one.
import { dirname, resolve } from 'node:path';
import { globSync } from 'tinyglobby';
import { BOOTSTRAP_PATH } from '../../engine/assets.js';
import { kindOf } from '../../engine/files.js';
import { isWithin, pathFrom } from '../../engine/paths.js';
import type { Engine } from '../../engine/seam.js';
import { MARKDOWN_FILE } from '../../rewrite/scan/sources.js';
import { type DiskFile, diskFile } from '../disk.js';
import { AS_ASSET, AS_WORKER, isFile, type Resolve, resolveImport } from './resolve.js';

const OUR_PACKAGE = dirname(BOOTSTRAP_PATH);

/** What a framework may do with its files. */
export interface GraphOptions {
  /** It makes a component of each Markdown file, as VitePress does. */
  readonly compilesMarkdown?: boolean;
  /** A framework may take server code out of a module. Gives the text with that code blanked, so that nothing moves. */
  readonly browserPart?: (path: string, text: string) => string;
}

export class ModuleGraph {
  /** By real path. */
  readonly modules = new Map<string, DiskFile>();
  /** Modules that the bundler has shown us, though no import that we follow leads to them. */
  private readonly strays = new Set<string>();
  /** What a worker runs. No hook runs there, so such a module counts only if a page's import leads to it too. */
  private readonly inWorkers = new Set<string>();
  /** By the importer's label: the real path that each of its imports has led to. */
  private readonly imports = new Map<string, Map<string, string | undefined>>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly root: string,
    private readonly engine: Engine,
    private readonly resolve: Resolve,
    private readonly options: GraphOptions = {},
  ) {}

  labelOf(path: string): string {
    return pathFrom(this.root, path);
  }

  /** A workspace's package is the project's own, since its real path is not in node_modules. */
  isOwn(path: string): boolean {
    return this.isProjectCode(path) && !path.includes('\0') && !this.engine.isIgnored(this.labelOf(path));
  }

  filesImported(specifier: string, importer: string): string[] | undefined {
    if (AS_ASSET.test(specifier)) return [];
    const path = this.imports.get(importer)?.get(specifier);
    return path ? [path].filter((each) => this.isProjectCode(each)).map((each) => this.labelOf(each)) : undefined;
  }

  /** Those of the project's modules that import it. */
  importersOf(path: string): string[] {
    const importsIt = ({ label }: DiskFile): boolean => [...(this.imports.get(label)?.values() ?? [])].includes(path);
    return [...this.modules].flatMap(([importer, file]) => (importsIt(file) ? importer : []));
  }

  /** Starts again, from the bundler's entry points and from some real paths. */
  begin(entries: string[], paths: string[]): Promise<void> {
    return this.inTurn(async () => {
      this.modules.clear();
      this.inWorkers.clear();
      this.imports.clear();
      this.engine.refresh();
      for (const entry of entries) await this.followImport(entry, resolve(this.root, 'index.js'));
      for (const path of [...paths, ...this.strays]) await this.follow(path);
    });
  }

  /** For a module that the bundler is asking for. It is read again if it has changed. */
  include(path: string): Promise<void> {
    return this.inTurn(async () => {
      const known = this.modules.get(path);
      if (!known && this.inWorkers.has(path)) return;
      if (!known) this.strays.add(path);
      else if (!isFile(path) || known.facts().stamp !== diskFile(path, path).facts().stamp) {
        this.modules.delete(path);
        this.engine.refresh();
      }
      await this.follow(path);
    });
  }

  private isProjectCode(path: string): boolean {
    if (/[\\/]node_modules[\\/]/.test(path) || isWithin(OUR_PACKAGE, path)) return false;
    return MARKDOWN_FILE.test(path)
      ? !!this.options.compilesMarkdown
      : ['script', 'module', 'page'].includes(kindOf(path));
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.queue.then(work);
    this.queue = done.catch(() => {});
    return done;
  }

  private async followImport(specifier: string, importer: string): Promise<void> {
    if (AS_WORKER.test(specifier)) return this.followInWorker(specifier, importer);
    const isGlob = specifier.startsWith('.') && /[*{]/.test(specifier);
    for (const each of isGlob ? globSync(specifier, { cwd: dirname(importer), absolute: true }) : [specifier]) {
      const path = await resolveImport(each, importer, this.root, this.resolve);
      const label = this.labelOf(importer);
      this.imports.set(label, (this.imports.get(label) ?? new Map()).set(each, path));
      this.engine.refresh();
      await this.follow(path);
    }
  }

  private async followInWorker(specifier: string, importer: string): Promise<void> {
    const path = await resolveImport(specifier.replace(AS_WORKER, ''), importer, this.root, this.resolve);
    if (!path || this.inWorkers.has(path) || !this.isOwn(path)) return;
    this.inWorkers.add(path);
    for (const each of this.engine.linksOf(this.fileAt(path)).urls) await this.followInWorker(each, path);
  }

  private fileAt(path: string): DiskFile {
    const whole = diskFile(path, path, { label: this.labelOf(path), kind: 'module' });
    const { browserPart } = this.options;
    return browserPart ? { ...whole, read: () => Buffer.from(browserPart(path, `${whole.read()}`)) } : whole;
  }

  private async follow(path: string | undefined): Promise<void> {
    if (!path || this.modules.has(path) || !this.isOwn(path) || !isFile(path)) return;
    const file = this.fileAt(path);
    const { urls } = this.engine.linksOf(file);
    this.modules.set(path, file);
    this.engine.refresh();
    for (const each of urls) await this.followImport(each, path);
  }
}
