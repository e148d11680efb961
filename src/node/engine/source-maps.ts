// Finds the source map of one of a site's scripts: linked, inline, or beside it.

import { readSiteFile, type Site, type SiteFile } from '../hosts/folder/site.js';
import { fileAt, isRemote } from '../rewrite/html/scripts.js';
import { findMapUrl, inlineMapIn } from '../rewrite/shift-map.js';
import { decodeScript } from './encoding.js';

/** Hugo adds this to a script's name after it has named the map. */
const FINGERPRINT = /\.[\da-f]{32,}(?=\.js$)/;

export interface FoundMap {
  readonly json: string;
  /** Left out for an inline map. */
  readonly file?: SiteFile;
}

export function findMap(code: string, path: string, { files }: Site): FoundMap | undefined {
  const { url = '' } = findMapUrl(code) ?? {};
  const json = inlineMapIn(url);
  if (json !== undefined) return { json };
  const linked = url && !isRemote(url) ? fileAt(url, path, files) : undefined;
  const file = files.get(linked ?? `${path}.map`) ?? files.get(`${path.replace(FINGERPRINT, '')}.map`);
  return file && { file, json: decodeScript(readSiteFile(file)).text };
}
