// A script that changes under a name which promised that it never would is served stale.
import { basename } from 'node:path';
import type { Site } from './seam.js';

const CONTENT_HASH = /(^|[.-])([\da-f]{8,}|(?=[\w-]*[A-Z\d])(?![A-Z]?[a-z]+\d*\.)[\w-]{8})(\.[a-z]+)*\.[cm]?js$/;
const WORKER_FILE = /(^|[/._-])(sw|ngsw|service-?worker|precache|workbox)([._-][^/]*)?\.(js|json)$|\.appcache$/i;
const REMEDY = 'so visitors may keep the old copy. Rewrite before hashing, with sitehooks/esbuild or sitehooks/vite';

export function cacheWarnings(site: Site, changed: string[]): string[] {
  if (!changed.length) return [];
  const workers = [...site.files.values()]
    .filter(({ path }) => WORKER_FILE.test(path))
    .map((file) => ({ file, text: file.read().toString() }));
  return changed.flatMap((path) => {
    const worker = workers.find(({ file, text }) => file.path !== path && text.includes(basename(path)));
    const compressed = ['.gz', '.br'].map((ending) => path + ending).filter((copy) => site.files.has(copy));
    return [
      ...(CONTENT_HASH.test(basename(path)) ? [`${path} changed, but its name has a content hash, ${REMEDY}.`] : []),
      ...(worker
        ? [`${path} changed, but the service worker's manifest ${worker.file.path} lists it, ${REMEDY}.`]
        : []),
      ...compressed.map((copy) => `${path} changed, and ${copy} did not. Compress after this build.`),
    ];
  });
}
