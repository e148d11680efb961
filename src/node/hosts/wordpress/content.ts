// The themes and plugins in wp-content, at one moment. Only the database knows which are active, so all of them count.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { decodeScript } from '../../engine/encoding.js';
import { FileCache } from '../../engine/file-cache.js';
import { MAX_SCRIPT_BYTES } from '../../rewrite/scan/parse.js';
import { type DiskFile, diskFile } from '../disk.js';
import { PLUGIN_FILE, PLUGIN_FOLDER, type WordPress } from './install.js';
import { importsIn, type Mention, mentionsInBlock, mentionsInPhp, parentIn } from './mentions.js';

const WANTED = ['{themes,plugins,mu-plugins}/**/{*.{js,mjs,map,php,phtml,twig},block.json}', 'themes/*/style.css'];
const UNWANTED = ['**/node_modules/**', '*/*/**/{tests,__tests__}/**', `${PLUGIN_FOLDER}/**`, PLUGIN_FILE];

export interface Content {
  /** The scripts, their source maps, and the PHP that prints a script. A file's path is its path in wp-content. */
  readonly files: DiskFile[];
  readonly mentions: Mention[];
  /** For each script, the paths that it imports. */
  readonly imports: Map<string, string[]>;
  /** For each child theme, its parent. Both are as `themes/shop`. */
  readonly parents: Map<string, string>;
}

interface Facts {
  readonly mentions?: Mention[];
  readonly imports?: string[];
  readonly parent?: string | undefined;
  readonly printsScript?: boolean;
}

/** The theme or the plugin that has this path, as `themes/shop`. */
export const packageOf = (path: string): string => path.split('/', 2).join('/');

function factsOf(file: DiskFile): Facts {
  const { path, kind } = file;
  if (/\.map$/i.test(path) || file.facts().size > MAX_SCRIPT_BYTES) return {};
  const { text } = decodeScript(file.read());
  if (kind === 'script') return { imports: importsIn(path, text) };
  if (kind === 'template') return { mentions: mentionsInPhp(path, text), printsScript: /<script\b/i.test(text) };
  return /\.css$/i.test(path) ? { parent: parentIn(text) } : { mentions: mentionsInBlock(path, text) };
}

/** A `src` beside a `build` or a `dist` is a bundler's input, and its functions would only be namesakes of the real ones. */
function withoutSources(files: DiskFile[], { content }: WordPress, mentions: Mention[]): DiskFile[] {
  const loading = new Set(mentions.flatMap(({ tail, path }) => (/(^|\/)src\//.test(tail) ? packageOf(path) : [])));
  const isFolder = (path: string): boolean => !!statSync(path, { throwIfNoEntry: false })?.isDirectory();
  return files.filter(({ path, kind }) => {
    const [, above] = (kind === 'script' && /^([^/]+\/[^/]+(?:\/.+?)??)\/src\//.exec(path)) || [];
    const isBundled = above && ['build', 'dist'].some((name) => isFolder(join(content, above, name)));
    return !isBundled || loading.has(packageOf(path));
  });
}

/** What it gives looks at the folder anew, and reads only the files that have changed. */
export function contentReader(wordPress: WordPress): () => Content {
  const { content, contentName } = wordPress;
  const cache = new FileCache<Facts>();
  return () => {
    const files: DiskFile[] = [];
    const [mentions, imports, parents] = [[] as Mention[], new Map<string, string[]>(), new Map<string, string>()];
    for (const path of globSync(WANTED, { cwd: content, ignore: UNWANTED, caseSensitiveMatch: false }).sort()) {
      const file = diskFile(join(content, path), path, { label: `${contentName}/${path}` });
      const facts = cache.get(path, file.facts().stamp, () => factsOf(file));
      if (file.kind === 'script' || facts.printsScript || /\.map$/i.test(path)) files.push(file);
      mentions.push(...(facts.mentions ?? []));
      if (facts.imports?.length) imports.set(path, facts.imports);
      if (facts.parent) parents.set(packageOf(path), `themes/${facts.parent}`);
    }
    const kept = withoutSources(files, wordPress, mentions);
    const paths = new Set(kept.map(({ path }) => path));
    return { files: kept, mentions, parents, imports: new Map([...imports].filter(([path]) => paths.has(path))) };
  };
}
