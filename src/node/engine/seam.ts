// All that passes between the engine and a host: a folder, the proxy, or a bundler.
// A host says where pages and scripts come from, and where they go. It decides nothing about hooks, names or warnings.
import type MagicString from 'magic-string';
import type { PolicyEdits } from '../rewrite/html/csp.js';
import type { Insertion } from '../rewrite/insertions.js';
import type { Plan } from '../rewrite/match/plan.js';
import type { Verdict } from '../rewrite/match/verdict.js';
import type { SetAfterSuper } from '../rewrite/scan/types.js';

/** What a user may set. `resolveSettings` makes `Settings` of them. */
export interface Options {
  /** The folder of the hook files. A host looks for it where this is left out. */
  readonly hooks?: string | undefined;
  /** Where the site is served, as `/docs/`. Without it, our URLs are relative to each page. */
  readonly base?: string | undefined;
  readonly expose?: string[] | undefined;
  readonly ignore?: string[] | undefined;
  readonly addons?: string[] | undefined;
  readonly defer?: boolean | undefined;
  readonly strict?: boolean | undefined;
  /** With the inspector, expose vendor code too. */
  readonly vendor?: boolean | undefined;
  /** The name of the site's theme, whose scripts count as the site's own even where they are minified. */
  readonly theme?: string | undefined;
  /** For `hooks.configure`. */
  readonly configure?: object | undefined;
}

export interface Settings extends Options {
  readonly expose: string[];
  readonly ignore: string[];
  readonly addons: string[];
  readonly defer: boolean;
  readonly strict: boolean;
}

export type FileKind =
  | 'page'
  /** A browser runs it as it is. */
  | 'script'
  /** Only a bundler can run it, or a bundler is about to. */
  | 'module'
  /** A server makes pages of it, so it may hold scripts that we cannot read. */
  | 'template'
  | 'other';

export interface SiteFile {
  /** Its key in the site. For a published file, that is its path there, with forward slashes. */
  readonly path: string;
  /** What messages and `ignore` call it. */
  readonly label: string;
  readonly kind: FileKind;
  /** The encoding that a server has declared for it. */
  readonly charset?: string | undefined;
  /** The host knows that browsers open it as a page, though it may look like a fragment. */
  readonly isOpenedAsPage?: boolean;
  /** The host cannot change it, so no hook may count on that. */
  readonly isFixed?: boolean;
  /** The stamp differs once the content does. Until then, what was read of the file is used again. */
  facts(): { readonly size: number; readonly stamp: string };
  read(): Buffer;
}

export type HookPhase = 'init' | 'pre' | 'post';
export type HookFiles<File = SiteFile> = Partial<Record<HookPhase, File>>;

export interface Doubt {
  /** It follows "since". */
  readonly cause: string;
  /** A sentence, with no full stop. */
  readonly remedy: string;
}

/** Why pages may run a file as it is, whatever a build makes of it. */
export interface Bypass extends Doubt {
  readonly isCertain: boolean;
}

/** Whether visitors' pages load a file at all. */
export interface Presence {
  /** Why they may not. */
  readonly doubt?: Doubt | undefined;
  /** What the host has taken for granted. It follows "while". */
  readonly condition?: string | undefined;
}

export interface Site {
  /** By path, with the hook files. */
  readonly files: ReadonlyMap<string, SiteFile>;
  readonly hookFiles: HookFiles;
  /** The file that a URL in `from` means. `baseHref` is that of a page's `<base>`. */
  fileAt(url: string, from: SiteFile, baseHref?: string): SiteFile | undefined;
  /** A bundler gives us its modules, so its pages' scripts are among those. Packages stay out of sight. */
  readonly isBundled?: boolean;
  /** For a bundler: the labels of the modules that an import means. A package has none, and a doubtful import no answer. */
  readonly filesImported?: ((specifier: string, importer: string) => string[] | undefined) | undefined;
  /** For a host that serves copies in place of files: why pages may get the file with this label as it is. */
  readonly bypassOf?: ((label: string) => Bypass | undefined) | undefined;
  /** For a host that has scripts and cannot see the pages that load them. */
  readonly presenceOf?: ((label: string) => Presence) | undefined;
  /** Its scripts use another system's `addAction` and `addFilter`, so a build does not take those words for a hook. */
  readonly hasOtherHooks?: boolean;
  /** A framework runs some of the same modules on its server. */
  readonly hasServerSide?: boolean | undefined;
  /** Only one page is in sight, with its scripts. */
  readonly isPartial?: boolean;
  /** What the host could not give us, and why. */
  readonly warnings?: string[];
}

export type OnProgress = (done: number, total: number) => void;

export interface Host {
  /** The site as it is now. */
  site(): Site;
  /** A dev server's own scripts, by name. Each page gets them, and every function is then exposed for the inspector. */
  tools?(shipped: ReadonlySet<string>): Map<string, string>;
  /** Nothing is built, so every function is read, also in the sources that only a bundler can run. */
  readonly onlyReports?: boolean;
  /** Gives a listener for one long step. */
  readonly progress?: ((step: string) => OnProgress) | undefined;
}

export interface HookReport {
  readonly target: string;
  readonly call: string;
  readonly file: string | undefined;
  readonly line: number;
  readonly status: Verdict['status'];
  readonly reach: NonNullable<Verdict['reach']> | null;
  readonly definedAt: string[];
  readonly suggestion: string | null;
  readonly message: string;
}

/** All that there is to say of a site. The first three are what `check` gives. */
export interface Findings {
  readonly hooks: HookReport[];
  /** What fails a check, apart from the hooks that are wrong. */
  readonly faults: string[];
  readonly warnings: string[];
  /** What stops a build under these settings. A dev server warns of these too, and goes on. */
  readonly buildErrors: string[];
  /** Every other fault, warning and doubtful hook, as a sentence. */
  readonly buildWarnings: string[];
  /** The pages that may have no script of ours, in a sentence for each kind. */
  readonly leftAlone: string[];
}

export interface RenderOptions {
  /** The Content Security Policies in the page's headers. */
  readonly policies?: string[];
}

export interface RenderedPage extends PolicyEdits {
  /** Whether it was given our scripts, or why not. */
  readonly outcome: 'given' | 'has its own' | 'fragment' | 'left alone';
  /** Left out for a page that stays as it is. */
  readonly bytes: Buffer | undefined;
  /** The new digests of the site's own inline scripts that changed. */
  readonly changedInline: string[];
  /** The scripts whose `integrity` it has renewed, each with the bytes that it must now have. */
  readonly promised: Map<SiteFile, Buffer>;
}

export interface ModuleOptions {
  /** The module as the bundler has it, if another plugin may have changed it. */
  readonly code?: string | undefined;
  /** Its file's ending, if another plugin has compiled it. */
  readonly compiledAs?: string | undefined;
  /** What a rewritten module imports to get the bootstrap, if anything. */
  readonly bootstrap?: string | undefined;
  /** How a module that is no ES module may load the bootstrap. An `import` would make it one, and strict. */
  readonly scriptLoadsBy?: 'import' | 'require' | undefined;
  /** A dev server may put a new version of it into a running page. */
  readonly isHot?: boolean | undefined;
  /** What its TypeScript compiler would set too early, unless `super(…)` is a statement of the constructor itself. */
  readonly needsPlainSuper?: SetAfterSuper[] | undefined;
}

export interface EditedModule {
  readonly output: MagicString;
  readonly insertions: Insertion[];
  /** It had no way to load the bootstrap, so the host must put that ahead of it. */
  readonly lacksBootstrap?: boolean;
  /** What its compiler or its bundler may cost its hooks, for the host to print. */
  readonly warnings: string[];
}

export interface BundleOptions {
  /** Where a dev server answers for `sitehooks/…`, as `/docs/`. Default `/`. */
  readonly base?: string | undefined;
  /** The entry only begins to fetch the site's code, as a router does. Loading then lasts until that has come. */
  readonly startsLate?: boolean | undefined;
  /**
   * An expression for the URL at which the host publishes `sitehooks/inspector.js` of `ownFiles`.
   * Without it, the module imports that file on demand, and the bundler makes a chunk of it.
   */
  readonly inspectorUrl?: string | undefined;
  /** What it then imports, where the bundler cannot import a path of this machine. */
  readonly inspectorModule?: string | undefined;
}

/** All that our tags would bring, as one module for a host to put ahead of the site's client code. */
export interface BundleModule {
  /** It exports nothing, is good as strict or sloppy code, and does nothing outside a page or when it runs again. */
  readonly code: string;
  /** An inline script for each page's head. Only a site that hooks a function of its own inline scripts needs one. */
  readonly ahead: string | undefined;
  /** The add-ons that it brings. */
  readonly addons: string[];
  /** For the host to print with the findings. */
  readonly warnings: string[];
}

/** The site at one moment, with its plan. Nothing in it changes: a host asks for another when a file does. */
export interface Edition {
  readonly site: Site;
  readonly plan: Plan;
  /** The scripts that are ignored, too large, or do not parse. */
  readonly unreadFiles: string[];
  /** What could not be read, and why. These are among the findings too. */
  readonly readingWarnings: string[];
  /** The path that the site's own URLs put it under, if any start with a slash. */
  readonly impliedBase: string | undefined;
  /** `faults` are the host's own, and count as a wrong hook does. */
  findings(faults?: string[]): Findings;
  /** Gives nothing for a page that is ignored or cannot be read. */
  renderPage(file: SiteFile, options?: RenderOptions): RenderedPage | undefined;
  /** A page's, a script's or a source map's new bytes. Gives nothing for a file that stays as it is. */
  render(file: SiteFile, options?: RenderOptions): Buffer | undefined;
  /** `lost` has the place of each hooked function that a compiler has left beyond recognition. */
  renderModule(file: SiteFile, options: ModuleOptions): { edited: EditedModule | undefined; lost: string[] };
  /** The second way to deliver, for pages that a host never sees. */
  bundleModule(options: BundleOptions): BundleModule;
  /** The names under which a module's functions are exposed. */
  namesIn(file: SiteFile): string[];
  /** The encoding that a page or a script is read in. */
  encodingOf(file: SiteFile): string;
  /** The files of ours that pages load, by their path in the site. */
  readonly ownFiles: ReadonlyMap<string, Buffer>;
}

/** What a file leads to, for a host that finds its site by following links. */
export interface Links {
  /** A page's scripts, a script's source map, or a module's imports, as they are written. An import may be a glob. */
  readonly urls: string[];
  readonly baseHref?: string | undefined;
  /** It is a page that would get our scripts: no fragment, and none that must be left alone. */
  readonly isWholePage?: boolean;
}

export interface Engine {
  readonly settings: Settings;
  isIgnored(label: string): boolean;
  linksOf(file: SiteFile): Links;
  /** The same one, until `refresh` is called. */
  edition(): Edition;
  /** From now on a dev server exposes this vendor file's functions too. */
  exposeVendor(label: string): void;
  /** Says that the site may have changed. Only the files whose stamps differ are read again. */
  refresh(): void;
}
