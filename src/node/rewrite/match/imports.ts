// Follows imports from one of the site's scripts to another.
import { posix } from 'node:path';
import type { Script } from './script.js';

const stemOf = (file: string): string => file.replace(/[?#].*/, '').replace(/(\/index)?\.[cm]?[jt]sx?$/, '');

export type ImportResolver = (specifier: string, importer: Script) => { file: string; script: Script } | undefined;

export function importResolver(scripts: Script[]): ImportResolver {
  const files = scripts.flatMap((script) => (script.inlineAt ? [] : script.files.map((file) => ({ file, script }))));
  const byStem = new Map(files.toReversed().map((each) => [stemOf(each.file), each]));
  return (specifier, importer) => {
    const folder = specifier.startsWith('.') ? posix.dirname(importer.files[0] as string) : '.';
    return byStem.get(stemOf(posix.join(folder, specifier)));
  };
}

/** Those in a cycle of imports, and any that lie between two cycles. */
export function scriptsInCycles(scripts: Script[]): Set<Script> {
  const importers = scripts.filter(({ scan }) => scan.imports.length);
  const resolve = importResolver(importers);
  const imported = new Map(
    importers.map((script) => [script, script.scan.imports.flatMap((each) => resolve(each, script)?.script ?? [])]),
  );
  const left = new Set(importers);
  // What imports none of the rest, or is imported by none of them, is in no cycle.
  for (let size = Infinity; left.size < size; ) {
    size = left.size;
    const wanted = new Set([...left].flatMap((script) => imported.get(script) ?? []));
    for (const script of left) {
      if (!wanted.has(script) || !imported.get(script)?.some((each) => left.has(each))) left.delete(script);
    }
  }
  return left;
}
