// Under `dev`, one page of a running WordPress is in sight. A build sees every theme and plugin, and names must suit both.
import { unescape as percentDecoded } from 'node:querystring';
import type { Site, SiteFile } from '../../engine/seam.js';
import { byPath } from '../disk.js';
import { type Content, contentReader } from './content.js';
import { BUILT_FOLDER, findWordPressWithPlugin } from './install.js';
import { Loading } from './loading.js';
import { fileAmong } from './site.js';

/** The file on disk that a served one is, or is our copy of. WordPress may be under any path. */
function originalOf({ label }: SiteFile, onDisk: Map<string, SiteFile>): SiteFile | undefined {
  const steps = percentDecoded(label).replace(`${BUILT_FOLDER}/`, '').split('/');
  return steps.map((_, dropped) => onDisk.get(steps.slice(dropped).join('/'))).find(Boolean);
}

/** What it gives labels a live site's scripts as a build does, and adds those that the page has not loaded. */
export function wordPressView(folder: string, ignore?: string[]): (live: Site) => Site {
  const wordPress = findWordPressWithPlugin(folder);
  if (!wordPress) return (live) => live;
  const readContent = contentReader(wordPress);
  let latest: { page: SiteFile | undefined; content: Content; loading: Loading } | undefined;

  return (live) => {
    // The site changes with each script that a page loads, and the disk is looked at once for the page.
    const page = [...live.files.values()].find(({ kind }) => kind === 'page');
    if (!latest || latest.page !== page) {
      const content = readContent();
      latest = { page, content, loading: new Loading(content, wordPress.contentName, ignore) };
    }
    const { content, loading } = latest;
    const onDisk = byPath<SiteFile>(content.files);
    const unloaded = new Map(onDisk);
    const served = [...live.files.values()].map((file) => {
      const original = file.kind === 'script' ? originalOf(file, onDisk) : undefined;
      if (!original) return file;
      unloaded.delete(original.path);
      return { ...file, label: original.label };
    });
    return {
      ...live,
      files: new Map([...unloaded, ...byPath(served)]),
      fileAt: (url, from, baseHref) =>
        onDisk.get(from.path) === from ? fileAmong(onDisk, url, from) : live.fileAt(url, from, baseHref),
      ...loading.forEngine(live.hookFiles),
    };
  };
}
