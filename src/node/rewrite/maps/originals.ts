// Gives a bundle's functions the names, files and lines that they have in its sources.
import type { Script } from '../match/script.js';
import { mentionsAny } from '../scan/index.js';
import { Unreadable } from '../scan/parse.js';
import { COMPONENT_FILE, SCRIPT_FILE, scanBlock, splitFile } from '../scan/sources.js';
import type { Definition, Scan } from '../scan/types.js';
import { lineStartsOf, type MappedSource, type Origin, type SourceMap } from './read-map.js';

const INLINED =
  'the minifier has inlined it or left it out. Hook its caller, or hook it before that with a bundler plugin such as sitehooks/vite';

/** One source, as far as it could be read. */
interface Original {
  readonly written: Definition[];
  readonly aliases: Scan['aliases'];
  readonly lineStarts: number[];
  /** For each of `written` that is in the bundle, its definition there. */
  readonly twins: Map<Definition, Definition>;
}

function readOriginal({ path, content }: MappedSource): Original | undefined {
  if (content === undefined) return;
  // A component's entry may hold the whole file, or only its script.
  const isWhole = SCRIPT_FILE.test(path) || (COMPONENT_FILE.test(path) && content.includes('<script'));
  try {
    const scans = splitFile(isWhole ? path : `${path}.ts`, content).blocks.map((block) => scanBlock(block));
    const [written, aliases] = [scans.flatMap((scan) => scan.definitions), scans.flatMap((scan) => scan.aliases)];
    return { written, aliases, lineStarts: lineStartsOf(content), twins: new Map() };
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
  }
}

function writtenAt(
  { written, lineStarts }: Original,
  { line, column }: Origin,
  isOpaque: boolean,
): Definition | undefined {
  const offset = (lineStarts[line] ?? Infinity) + column;
  return written.findLast(
    ({ head, ...each }) => each.isOpaque === isOpaque && head.start <= offset && offset < head.end,
  );
}

/** It is named as in the source, and is rewritten as in the bundle. */
function renamed(
  written: Pick<Definition, 'name' | 'path' | 'localName' | 'line'> & Partial<Definition>,
  twin: Definition,
): Definition {
  const { recipes, insideRecipes, habits, refusal, mayBeInjected, isHoisted } = twin;
  const place = twin.path === written.path ? twin.place : 'nested';
  return { ...twin, ...written, recipes, insideRecipes, habits, refusal, mayBeInjected, isHoisted, place, twin };
}

const inlined = (written: Definition): Definition => ({
  ...written,
  place: 'nested',
  recipes: [],
  refusal: { reason: INLINED, isUnsafe: false },
  isInlined: true,
});

/** With no source to read, the map's own names give each variable's. */
function namedByMap(twin: Definition, map: SourceMap, variables: Map<number, string>): Definition {
  const origins = map.originsOf(twin.head);
  const [root = '', ...keys] = twin.localName.split('.');
  const name = keys.length ? variables.get(twin.variable) : origins.find((origin) => origin.name)?.name;
  if (name && !keys.length && twin.variable) variables.set(twin.variable, name);
  const path = [name ?? root, ...keys].join('.');
  const line = (origins[0]?.line ?? 0) + 1;
  const parameters = twin.parameters.map((each) => {
    const [origin] = map.originsOf({ start: each.start, end: each.start + 1 });
    return { ...each, name: origin?.name ?? each.name };
  });
  const fullName = twin.accessor ? `${twin.accessor} ${path}` : path;
  return renamed({ name: fullName, path, localName: path, line, parameters }, twin);
}

/** A script for each source. With `keys`, it leaves out the sources that mention none of them. */
export function originalsOf(bundle: Scan, map: SourceMap, keys?: ReadonlySet<string>): Script[] {
  const sources = map.sources.filter(({ content }) => !keys || content === undefined || mentionsAny(content, keys));
  const originals = new Map(sources.map((source) => [source, readOriginal(source)]));
  const unread = new Map(sources.map((source) => [source, [] as Definition[]]));
  const variables = new Map<number, string>();

  function pair(twin: Definition, origins: Origin[]): void {
    // The function's own tokens come last, and say more than the name that it was given.
    for (const origin of origins.toReversed()) {
      const original = originals.get(origin.source);
      const written = original && writtenAt(original, origin, twin.isOpaque);
      // A compiler may make several functions of one. The first is the one that callers get.
      if (written && !original.twins.has(written)) original.twins.set(written, twin);
      if (written) return;
    }
  }

  for (const twin of bundle.definitions) {
    const origins = map.originsOf(twin.head);
    const { source } = origins[0] ?? {};
    if (source && !originals.get(source)) unread.get(source)?.push(namedByMap(twin, map, variables));
    pair(twin, origins);
  }
  for (const twin of bundle.nameless) pair(twin, map.originsOf(twin.head));

  return sources.flatMap((source) => {
    const { written = [], twins, aliases = [] } = originals.get(source) ?? {};
    const definitions = written.flatMap((each) => {
      const twin = twins?.get(each);
      if (twin) return renamed(each, twin);
      return source.isVendor || each.isOpaque ? [] : inlined(each);
    });
    definitions.push(...(unread.get(source) ?? []));
    const scan = { ...bundle, definitions, aliases, uses: [], addonUses: [], globals: [], provided: [], imports: [] };
    return definitions.length ? { files: [source.path], scan, isVendor: source.isVendor, isOriginal: true } : [];
  });
}
