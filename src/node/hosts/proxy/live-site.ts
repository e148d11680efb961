// What we have seen of a running site: the page that was last opened, what it has loaded, and the local hook files.
import type { FileKind, HookFiles, Site, SiteFile } from '../../engine/seam.js';
import { digest } from '../../rewrite/html/digest.js';
import { byPath, hookFilesIn } from '../disk.js';
import type { HooksFolder } from '../hooks-folder.js';
import { isAddressOf } from './origins.js';

export interface LiveFile extends SiteFile {
  /** As the site knows it. */
  readonly url: URL;
}

export const pathOf = (url: URL): string => url.pathname + url.search;

export function liveFile(url: URL, kind: FileKind, bytes: Buffer, more?: Partial<SiteFile>): LiveFile {
  const facts = { size: bytes.length, stamp: digest(bytes) };
  const label = url.pathname.slice(1).replace(/(^|\/)$/, kind === 'page' ? '$1index.html' : '$1');
  return {
    url,
    kind,
    label,
    path: kind === 'page' ? label : pathOf(url),
    facts: () => facts,
    read: () => bytes,
    ...more,
  };
}

export class LiveSite {
  private readonly files = new Map<string, LiveFile>();
  /** From the path that a page names to the one that the site has sent us on to. */
  private readonly redirects = new Map<string, string>();
  private hookFiles: HookFiles;
  private warnings: string[];
  readonly hooksFolder: string;

  /** `onChange` is called whenever the site is no longer as it was last given. */
  constructor(
    private readonly origin: URL,
    private readonly findHooks: () => HooksFolder,
    private readonly onChange: () => void,
  ) {
    ({ folder: this.hooksFolder, warnings: this.warnings } = findHooks());
    this.hookFiles = hookFilesIn(this.hooksFolder);
  }

  rereadHooks(): void {
    this.warnings = this.findHooks().warnings;
    this.hookFiles = hookFilesIn(this.hooksFolder);
    this.onChange();
  }

  /** Another page's functions, or those of a bundle that has since been renamed, would only make names ambiguous. */
  beginPage(): void {
    this.files.clear();
    this.redirects.clear();
    this.onChange();
  }

  /** Gives the file as the site has it, if it has these very bytes there. */
  twinOf(file: LiveFile): LiveFile | undefined {
    const known = this.files.get(file.path);
    return known?.facts().stamp === file.facts().stamp ? known : undefined;
  }

  add(file: LiveFile): LiveFile {
    const twin = this.twinOf(file);
    if (twin) return twin;
    this.files.set(file.path, file);
    this.onChange();
    return file;
  }

  has(url: URL): boolean {
    return this.files.has(pathOf(url)) || this.redirects.has(pathOf(url));
  }

  addRedirect(from: URL, to: LiveFile): void {
    if (pathOf(from) === to.path) return;
    this.redirects.set(pathOf(from), to.path);
    this.onChange();
  }

  /** Gives nothing for an address on any other origin, which we never ask. */
  urlAt(given: string, from: URL, baseHref = ''): URL | undefined {
    const base = URL.canParse(baseHref, from.href) ? new URL(baseHref, from) : from;
    const url = URL.canParse(given, base.href) ? new URL(given, base) : undefined;
    return url && isAddressOf(this.origin, url) ? new URL(this.origin.origin + pathOf(url)) : undefined;
  }

  asSite(): Site {
    const { hookFiles, warnings } = this;
    const redirects = new Map(this.redirects);
    const files = new Map<string, SiteFile>([...this.files, ...byPath(Object.values(hookFiles))]);
    const fileAt: Site['fileAt'] = (given, from, baseHref) => {
      const url = this.urlAt(given, (from as Partial<LiveFile>).url ?? this.origin, baseHref);
      return url && files.get(redirects.get(pathOf(url)) ?? pathOf(url));
    };
    return { files, hookFiles, fileAt, warnings, isPartial: true };
  }
}
