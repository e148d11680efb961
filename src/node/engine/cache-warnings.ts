// A script that changes under a name which promised that it never would is served stale.
import { basename } from 'node:path';
import type { Site } from './seam.js';

const CONTENT_HASH = /(^|[.-])([\da-f]{8,}|(?=[\w-]*[A-Z\d])(?![A-Z]?[a-z]+\d*\.)[\w-]{8})(\.[a-z]+)*\.[cm]?js$/;
/** Turbopack's hashes may look like words, but all that Next.js puts in these folders is cached for good. */
const NEXT_CHUNK = /(^|\/)(_next\/static|static\/(immutable\/)?chunks)\//;
const WORKER_FILE = /(^|[/._-])(sw|ngsw|service-?worker|precache|workbox)([._-][^/]*)?\.(js|json)$|\.appcache$/i;
/** Angular's run time sets this attribute on the app's element. */
const ANGULAR_MARK = '"ng-version"';

interface Remedies {
  readonly forHash: string;
  readonly forWorker: string;
}

const rewriteWith = (plugin: string): Remedies => ({
  forHash: `Rewrite before hashing, with ${plugin}`,
  forWorker: `Rewrite before hashing, with ${plugin}`,
});

/** Angular loads no plugin, and no option of its takes the hash out of a lazy chunk's name. */
const FOR_ANGULAR: Remedies = {
  forHash: 'Have your server send it with Cache-Control: no-cache',
  forWorker: 'Make the manifest again after this build, with npx ngsw-config <folder> ngsw-config.json',
};

const isAngular = ({ files }: Site): boolean =>
  [...files.values()].some(
    (file) => /(^|\/)(main|chunk|vendor)[^/]*\.js$/.test(file.path) && file.read().includes(ANGULAR_MARK),
  );

export function cacheWarnings(site: Site, changed: string[]): string[] {
  // A host with a bypass serves each copy under a URL of its own.
  if (!changed.length || site.bypassOf) return [];
  const workers = [...site.files.values()]
    .filter(({ path }) => WORKER_FILE.test(path))
    .map((file) => ({ file, text: file.read().toString() }));
  let usual: Remedies | undefined;

  function stale(path: string, cause: string, remedy: keyof Remedies): string {
    usual ??= isAngular(site) ? FOR_ANGULAR : rewriteWith('a plugin such as sitehooks/esbuild or sitehooks/vite');
    const remedies = NEXT_CHUNK.test(path) ? rewriteWith('sitehooks/next') : usual;
    return `${path} changed, but ${cause}, so visitors may keep the old copy. ${remedies[remedy]}.`;
  }

  return changed.flatMap((path) => {
    const worker = workers.find(({ file, text }) => file.path !== path && text.includes(basename(path)));
    const compressed = ['.gz', '.br'].map((ending) => path + ending).filter((copy) => site.files.has(copy));
    const isHashed = NEXT_CHUNK.test(path) || CONTENT_HASH.test(basename(path));
    return [
      ...(isHashed ? [stale(path, 'its name has a content hash', 'forHash')] : []),
      ...(worker ? [stale(path, `the service worker's manifest ${worker.file.path} lists it`, 'forWorker')] : []),
      ...compressed.map((copy) => `${path} changed, and ${copy} did not. Compress after this build.`),
    ];
  });
}
