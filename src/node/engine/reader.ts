// Reads a site's files, and keeps what it has learnt from each until that file changes.
import { digest } from '../rewrite/html/digest.js';
import { takeApart } from '../rewrite/insertions.js';
import { decodeScript } from './encoding.js';
import { FileCache } from './file-cache.js';
import { type Module, readModule } from './modules.js';
import { type Page, readPage } from './pages.js';
import { type Reading, readScript, type ScriptText } from './reading.js';
import type { Site, SiteFile } from './seam.js';
import { findMap } from './source-maps.js';

export interface Entry {
  /** The same for copies of one script. */
  readonly key: string;
  readonly reading: Reading;
  /** It holds an earlier build's insertions. */
  readonly wasBuilt: boolean;
}

/** `copies` has what was read in this pass, by key. With `keys`, only the functions that may have those names are kept. */
export function readEntry(text: ScriptText, code: string, copies?: Map<string, Reading>, keys?: Set<string>): Entry {
  // What a bundler is given is the author's text, whatever it holds.
  const parts = text.language ? { source: code, insertions: [] } : takeApart(code);
  const key = `${typeof text.at}${text.isModule}${text.language}${digest(parts.source)}`;
  const reading = copies?.get(key) ?? readScript(text, parts, keys);
  copies?.set(key, reading);
  return { key, reading, wasBuilt: parts.insertions.length > 0 };
}

export class Reader {
  /** For the scripts of which every function has been read. */
  readonly entries = new WeakMap<ScriptText, Entry>();
  private readonly pages = new FileCache<Page>();
  private readonly scripts = new FileCache<ScriptText>();
  private readonly modules = new FileCache<Module>();

  page(file: SiteFile, inlineCode?: Map<string, string>): Page {
    return this.pages.get(file.path, `${file.facts().stamp} ${file.charset}`, () => readPage(file, inlineCode));
  }

  /** `legacyEncoding` is that of the site's pages, if it is not Unicode. */
  script(file: SiteFile, site: Site, isModule: boolean | undefined, legacyEncoding: string | undefined): ScriptText {
    const mapStamp = site.files.get(`${file.path}.map`)?.facts().stamp;
    return this.scripts.get(file.path, `${file.facts().stamp} ${mapStamp} ${isModule} ${legacyEncoding}`, () => ({
      at: file.path,
      label: file.label,
      isModule,
      read: () => decodeScript(file.read(), file.charset ?? legacyEncoding).text,
      findMap: (code) => findMap(code, file, site)?.json,
    }));
  }

  module(file: SiteFile): Module {
    return this.modules.get(file.path, file.facts().stamp, () =>
      readModule(file.path, file.label, decodeScript(file.read()).text),
    );
  }

  entry(text: ScriptText): Entry {
    const entry = this.entries.get(text) ?? readEntry(text, text.read());
    this.entries.set(text, entry);
    return entry;
  }
}
