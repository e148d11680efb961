// The themes and plugins in wp-content, at one moment. Only the database knows which are active, so all of them count.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { decodeScript } from '../../engine/encoding.js';
import { FileCache } from '../../engine/file-cache.js';
import { groupBy } from '../../rewrite/match/group-by.js';
import { MAX_SCRIPT_BYTES } from '../../rewrite/scan/parse.js';
import { byPath, type DiskFile, diskFile } from '../disk.js';
import { PLUGIN_FILE, PLUGIN_FOLDER, type WordPress } from './install.js';
import { dequeuesIn, importsIn, type Mention, mentionsInPhp, parentIn, type Spot, scriptsOfBlock } from './mentions.js';
import { packageOf, type Themes } from './packages.js';

const WANTED = ['{themes,plugins,mu-plugins}/**/{*.{js,mjs,map,php,phtml,twig},block.json}', 'themes/*/style.css'];
const UNWANTED = ['**/node_modules/**', '*/*/**/{tests,__tests__}/**', `${PLUGIN_FOLDER}/**`, PLUGIN_FILE];

export interface Content {
  /** The scripts, their source maps, and the PHP that prints a script. A file's path is its path in wp-content. */
  readonly files: DiskFile[];
  /** Every PHP file, by its path. */
  readonly php: Map<string, DiskFile>;
  readonly mentions: Mention[];
  /** By a script's handle. */
  readonly dequeues: Map<string, Spot[]>;
  readonly handlesOfBlocks: Set<string>;
  /** For each script, the paths that it imports. */
  readonly imports: Map<string, string[]>;
  readonly themes: Themes;
}

interface Facts {
  readonly mentions?: Mention[];
  readonly dequeues?: ReturnType<typeof dequeuesIn>;
  readonly handles?: string[];
  readonly imports?: string[];
  readonly theme?: [name: string, parent: string | undefined];
  readonly printsScript?: boolean;
}

function factsOf(file: DiskFile): Facts {
  const { path, kind } = file;
  if (/\.map$/i.test(path) || file.facts().size > MAX_SCRIPT_BYTES) return {};
  const { text } = decodeScript(file.read());
  if (kind === 'script') return { imports: importsIn(path, text) };
  if (kind === 'template')
    return {
      mentions: mentionsInPhp(path, text),
      dequeues: dequeuesIn(path, text),
      printsScript: /<script\b/i.test(text),
    };
  return /\.css$/i.test(path) ? { theme: [packageOf(path), parentIn(text)] } : scriptsOfBlock(path, text);
}

/** A `src` beside a `build` or a `dist` is a bundler's input, and its functions would only be namesakes of the real ones. */
function withoutSources(files: DiskFile[], { content }: WordPress, mentions: Mention[]): DiskFile[] {
  // A block's block.json is in both folders, so only PHP can say that `src` is loaded.
  const inPhp = mentions.filter(({ offset }) => offset !== undefined);
  const loading = new Set(inPhp.flatMap(({ tail, path }) => (/(^|\/)src\//.test(tail) ? packageOf(path) : [])));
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
    const all = globSync(WANTED, { cwd: content, ignore: UNWANTED, caseSensitiveMatch: false })
      .sort()
      .map((path) => diskFile(join(content, path), path, { label: `${contentName}/${path}` }));
    const factsFor = (file: DiskFile): Facts => cache.get(file.path, file.facts().stamp, () => factsOf(file));
    const facts = all.map(factsFor);
    const mentions = facts.flatMap((each) => each.mentions ?? []);
    const files = withoutSources(
      all.filter((file) => file.kind === 'script' || factsFor(file).printsScript || /\.map$/i.test(file.path)),
      wordPress,
      mentions,
    );
    return {
      files,
      php: byPath(all.filter(({ kind }) => kind === 'template')),
      mentions,
      dequeues: groupBy(
        facts.flatMap((each) => each.dequeues ?? []),
        ({ handle }) => [handle],
      ),
      handlesOfBlocks: new Set(facts.flatMap((each) => each.handles ?? [])),
      imports: new Map(files.map((file) => [file.path, factsFor(file).imports ?? []])),
      themes: new Map(facts.flatMap(({ theme }) => (theme ? [theme] : []))),
    };
  };
}
