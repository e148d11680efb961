// Finds the source map of one of a site's scripts: linked, inline, or beside it.
import { isRemote } from '../rewrite/html/scripts.js';
import { findMapUrl, inlineMapIn } from '../rewrite/maps/map-url.js';
import { damageIn } from '../rewrite/maps/read-map.js';
import { decodeScript } from './encoding.js';
import type { Site, SiteFile } from './seam.js';

/** Hugo adds this to a script's name after it has named the map. */
const FINGERPRINT = /\.[\da-f]{32,}(?=\.js$)/;

export interface FoundMap {
  readonly json: string;
  /** Left out for an inline map. */
  readonly file?: SiteFile;
}

export function findMap(code: string, script: SiteFile, site: Site): FoundMap | undefined {
  const { url = '' } = findMapUrl(code) ?? {};
  const json = inlineMapIn(url);
  if (json !== undefined) return { json };
  const linked = url && !isRemote(url) ? site.fileAt(url, script) : undefined;
  const beside = (path: string): SiteFile | undefined => site.files.get(`${path}.map`);
  const file = linked ?? beside(script.path) ?? beside(script.path.replace(FINGERPRINT, ''));
  return file && { file, json: decodeScript(file.read()).text };
}

/** A site is surveyed again at each change, and most of its files are then the same. */
const faults = new WeakMap<SiteFile, string | undefined>();

export function faultInMapOf(code: string, script: SiteFile, site: Site): string | undefined {
  if (!faults.has(script)) {
    const found = findMap(code, script, site);
    faults.set(script, found && damageIn(found.json));
  }
  return faults.get(script);
}
