// Follows imports from one of the site's scripts to another.
import { posix } from 'node:path';
import { withoutQueryOrHash } from '../urls.js';
import { groupBy } from './group-by.js';
import type { Script } from './script.js';

const importedPath = (specifier: string, importer: string): string =>
  posix.join(specifier.startsWith('.') ? posix.dirname(importer) : '.', withoutQueryOrHash(specifier));

const stemOf = (file: string): string => file.replace(/(\/index)?\.[cm]?[jt]sx?$/, '');

export type ImportResolver = (specifier: string, importer: Script) => { file: string; script: Script } | undefined;

export function importResolver(scripts: Script[]): ImportResolver {
  const files = scripts.flatMap((script) => (script.inlineAt ? [] : script.files.map((file) => ({ file, script }))));
  const byStem = new Map(files.toReversed().map((each) => [stemOf(each.file), each]));
  return (specifier, importer) => byStem.get(stemOf(importedPath(specifier, importer.files[0] as string)));
}

export interface ImportFacts {
  /** An import map, or a module that is out of sight, may lead anywhere. */
  readonly hasUnseenImports?: boolean | undefined;
  /** A bundler's answer: the site's files that an import means, which are none for a package. */
  readonly filesImported?: ((specifier: string, importer: string) => string[] | undefined) | undefined;
}

/** What each script imports before it runs. Gives nothing if any import cannot be followed. */
function importGraph(scripts: Script[], { filesImported }: ImportFacts): Map<Script, Script[]> | undefined {
  const byFile = groupBy(scripts, ({ files }) => files);
  function follow(specifier: string, importer: string): (Script | undefined)[] {
    const asUrl = (): string[] | undefined =>
      /^[./]/.test(specifier) ? [importedPath(specifier, importer)] : undefined;
    const files = filesImported?.(specifier, importer) ?? asUrl();
    return files ? files.flatMap((file) => byFile.get(file) ?? [undefined]) : [undefined];
  }
  const graph = new Map<Script, Script[]>();
  for (const script of scripts) {
    const imported = script.scan.staticImports.flatMap((each) => script.files.flatMap((file) => follow(each, file)));
    if (!imported.every((each) => !!each)) return;
    graph.set(script, imported);
  }
  return graph;
}

/**
 * Those whose functions may be reached before they have run. That is each module of a cycle, and each that those
 * import: a module of the cycle may pass on a function of one that is still waiting for its turn.
 */
export function scriptsReachedEarly(scripts: Script[], facts: ImportFacts): Set<Script> {
  const graph = facts.hasUnseenImports ? undefined : importGraph(scripts, facts);
  const left = new Set(scripts);
  if (!graph) return left;
  const importerCounts = new Map(
    Array.from(
      groupBy([...graph.values()].flat(), (each) => [each]),
      ([script, all]) => [script, all.length],
    ),
  );
  // What none of the rest imports is out of reach of any cycle.
  const safe = scripts.filter((script) => !importerCounts.has(script));
  for (const script of safe) {
    left.delete(script);
    for (const each of graph.get(script) ?? []) {
      const count = (importerCounts.get(each) ?? 0) - 1;
      importerCounts.set(each, count);
      if (!count) safe.push(each);
    }
  }
  return left;
}
