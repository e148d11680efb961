// The finished pages that Vite or Astro makes, and the files that are published beside them.
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import type { Engine, SiteFile } from '../../engine/seam.js';
import { firstOf } from '../../engine/words.js';
import { digest } from '../../rewrite/html/digest.js';
import { diskFile } from '../disk.js';

/** `path` is the page's, within the site. */
export function pageOf(path: string, bytes: Buffer, charset?: string): SiteFile {
  const facts = { size: bytes.length, stamp: digest(bytes) };
  return { path, label: path, kind: 'page', charset, facts: () => facts, read: () => bytes };
}

export class Pages {
  /** Some page has been given our scripts, or has the snippet. */
  isAnyReached = false;
  private readonly pages = new Map<string, SiteFile>();
  private copied: SiteFile[] = [];
  private warnings: string[] = [];

  constructor(private readonly engine: () => Engine) {}

  /** The bundler copies what is in `publicFolder`, and shows us none of it. `passesPages` if we meet its pages later. */
  begin(publicFolder: string | undefined, passesPages: boolean): void {
    const paths = publicFolder ? globSync('**/*.{js,mjs,html,htm}', { cwd: publicFolder }) : [];
    const files = paths.map((path) => diskFile(join(publicFolder ?? '', path), path, { isFixed: true }));
    const isMissed = (file: SiteFile): boolean =>
      file.kind === 'page' && !this.engine().isIgnored(file.label) && !!this.engine().linksOf(file).isWholePage;
    const missed = passesPages ? [] : files.filter(isMissed).map(({ label }) => label);
    const warning = `${firstOf(missed, 'page')} is in the public folder, which Vite copies as it is, so it gets no scripts of ours. Make it one of Vite's inputs, or name it in "ignore".`;
    this.pages.clear();
    this.copied = files.filter(({ kind }) => kind === 'script');
    this.warnings = missed.length ? [warning] : [];
    this.engine().refresh();
  }

  published(): { files: SiteFile[]; warnings: string[] } {
    return { files: [...this.copied, ...this.pages.values()], warnings: this.warnings };
  }

  /** Gives the page as the site has it. */
  add(page: SiteFile): SiteFile {
    const known = this.pages.get(page.path);
    if (known?.facts().stamp === page.facts().stamp) return known;
    this.pages.set(page.path, page);
    this.engine().refresh();
    return page;
  }

  /** Gives nothing for a page that stays as it is. */
  withOurScripts(page: SiteFile): Buffer | undefined {
    const file = this.add(page);
    const { outcome, bytes } = this.engine().edition().renderPage(file) ?? {};
    this.isAnyReached ||= outcome === 'given' || outcome === 'has its own';
    return bytes;
  }

  /** What those scripts ask for, by its path in the site. */
  files(): Map<string, Buffer> {
    const { ownFiles, site, render } = this.engine().edition();
    const hookFiles = Object.values(site.hookFiles).map((file) => [file.path, render(file) ?? file.read()] as const);
    return new Map([...ownFiles, ...hookFiles]);
  }
}
