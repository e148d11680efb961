// A WordPress as the engine takes it: its themes' and plugins' scripts, the hook files, and one page for all of its pages.
import { asUrl } from '../../engine/links.js';
import type { HookFiles, Settings, Site, SiteFile } from '../../engine/seam.js';
import { digest } from '../../rewrite/html/digest.js';
import { fileAt } from '../../rewrite/html/scripts.js';
import { byPath, type DiskFile, hookFilesIn } from '../disk.js';
import { hooksFolderOf } from '../hooks-folder.js';
import type { Content } from './content.js';
import type { WordPress } from './install.js';
import { Loading } from './loading.js';

export interface WordPressSite extends Site {
  readonly hookFiles: HookFiles<DiskFile>;
  readonly hooksFolder: string;
  /** The tags that this is given are those that the plugin prints. */
  readonly page: SiteFile;
  readonly loading: Loading;
}

/** Any page may load any of the scripts. It also has an import map and scripts that we cannot see: those of wp-includes. */
function anyPage(files: SiteFile[]): SiteFile {
  const urls = ['//wp-includes/', ...files.flatMap(({ kind, path }) => (kind === 'script' ? asUrl(path) : []))];
  const tags = urls.map((url) => `<script src="${url}"></script>`).join('');
  const bytes = Buffer.from(`<!doctype html><meta charset="utf-8"><body><script type="importmap">{}</script>${tags}`);
  const facts = { size: bytes.length, stamp: digest(bytes) };
  return { path: 'index.html', label: "WordPress's pages", kind: 'page', facts: () => facts, read: () => bytes };
}

export const fileAmong = (files: Site['files'], url: string, from: SiteFile): SiteFile | undefined =>
  files.get(fileAt(url, from.path, files) ?? '');

export function siteOf(wordPress: WordPress, content: Content, { hooks, ignore }: Settings): WordPressSite {
  const { root, contentName } = wordPress;
  const { folder: hooksFolder, warnings } = hooksFolderOf({ site: root, hooks });
  const hookFiles = hookFilesIn(hooksFolder);
  const page = anyPage(content.files);
  const files = byPath([page, ...content.files, ...Object.values(hookFiles)]);
  const loading = new Loading(content, contentName, ignore);
  return {
    files,
    hookFiles,
    hooksFolder,
    page,
    loading,
    hasOtherHooks: true,
    warnings: [...wordPress.warnings, ...warnings],
    fileAt: (url, from) => fileAmong(files, url, from),
    ...loading.forEngine(hookFiles),
  };
}
