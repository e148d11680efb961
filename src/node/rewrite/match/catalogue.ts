// Every function of a site, by the names that a hook may give it.
import { isListenerName, type NameParts, splitName } from '../../../shared/names.js';
import { isAmong, withoutHash } from '../generated.js';
import type { Definition, Scan } from '../scan/types.js';
import { isBrowsersName } from './built-ins.js';
import { choose, isGlobal, spellingsOf } from './choice.js';
import { groupBy } from './group-by.js';
import { Listeners } from './listeners.js';
import type { Candidate, Lookup, Script } from './script.js';

export const rootOf = (name: string): string => name.split('.', 1)[0] as string;
export const lineOf = (script: Script, line: number): number => line + (script.inlineAt ?? 1) - 1;
const lastKeyOf = (path: string): string => path.slice(path.lastIndexOf('.') + 1);

export const candidatesIn = (script: Script): Candidate[] =>
  script.scan.definitions.map((definition) => ({ script, definition }));

/** The targets that have each name in a script, each with its definitions. */
function targetsByName(script: Script): Map<string, Candidate[][]> {
  const targetsOf = (candidates: Candidate[]): Candidate[][] => [
    ...groupBy(candidates, ({ definition: each }) => [each.place === 'window' ? 0 : each.variable || each]).values(),
  ];
  const byName = groupBy(candidatesIn(script), ({ definition }) => [definition.name]);
  return new Map(Array.from(byName, ([name, candidates]) => [name, targetsOf(candidates)]));
}

export class Catalogue {
  /** With the sources of those that have a map. */
  readonly scripts: Script[];
  readonly globals: Map<string, Scan['globals']>;
  private readonly byLastKey: Map<string, Candidate[]>;
  private readonly byFile: Map<string, Script[]>;
  private readonly listeners: Listeners;
  /** For a bundle's function, the same one as its source has it. */
  private readonly originals = new Map<Definition, Candidate>();
  private readonly byLastTwoKeys = new Map<string, Map<string, Candidate[]>>();
  private readonly lookups = new Map<string, Lookup>();
  private readonly namesakes = new Map<Script, Map<string, Candidate[][]>>();

  constructor(scripts: Script[]) {
    this.scripts = scripts.flatMap((script) => [script, ...(script.originals ?? [])]);
    this.globals = groupBy(
      scripts.flatMap(({ scan }) => scan.globals),
      ({ name }) => [name],
    );
    this.byFile = groupBy(this.scripts, ({ files }) => new Set(files));
    const candidates = this.scripts.flatMap(candidatesIn);
    this.byLastKey = groupBy(candidates, ({ definition }) => [lastKeyOf(definition.path)]);
    this.listeners = new Listeners(candidates);
    for (const each of candidates) if (each.definition.twin) this.originals.set(each.definition.twin, each);
  }

  /** Each function once: one that a source map names is given as its source has it. */
  all = (): Candidate[] => this.scripts.flatMap(candidatesIn).filter((each) => !this.originalOf(each));

  originalOf = ({ definition }: Candidate): Candidate | undefined => this.originals.get(definition);

  isBuiltIn = (name: string): boolean => isBrowsersName(rootOf(name)) && !this.globals.has(rootOf(name));

  /** Whether a path from `window` leads to it. `App.save = …` does not, if another script has `const App`. */
  isOnWindow = (name: string): boolean => !this.globals.get(rootOf(name))?.some(({ place }) => place === 'script');

  /** The name that the scan gave a listener comes first, so a hook of an earlier release keeps its function. */
  find(name: string): Lookup {
    const written = this.findAsWritten(name);
    if (written.found.length || !isListenerName(name)) return written;
    const byTraits = this.listeners.find(name);
    return byTraits.found.length || !written.tie ? byTraits : written;
  }

  /** The name for a hook on this function: the plainest that means no other. */
  nameOf(candidate: Candidate): string {
    const { name: own, listener } = candidate.definition;
    // A handler such as `button.onclick` has a name of its own, which it keeps unless that tells its place.
    if (listener && (isListenerName(own) || splitName(this.writtenNameOf(candidate)).ordinal))
      for (const name of this.listeners.namesFor(candidate)) if (this.means(name, candidate)) return name;
    const written = this.writtenNameOf(candidate);
    const file = candidate.script.files[0] as string;
    const unhashed = written.startsWith(`${file}#`) ? withoutHash(file) + written.slice(file.length) : written;
    return unhashed === written || this.means(unhashed, candidate) ? unhashed : written;
  }

  /** The name that 0.2.0 gave it, which may hold its place in its file, or something that a build has generated. */
  writtenNameOf(candidate: Candidate): string {
    const { script, definition } = candidate;
    const { name } = definition;
    const isThis = (each: Candidate): boolean => each.definition === definition;
    const means = (each: string): boolean => this.findAsWritten(each).found.some(isThis);
    const couldBeEvent = /[:*]/.test(name) && !isListenerName(name);
    if (!couldBeEvent && means(name)) return name;
    const file = script.files[0] as string;
    const targets = this.targetsInFile(file, name);
    const isOnly = targets.length < 2 || means(`${file}#${name}`);
    return `${file}#${name}${isOnly ? '' : `~${targets.findIndex((target) => target.some(isThis)) + 1}`}`;
  }

  /** The targets of a script that have this name, each with its definitions. */
  targetsIn(script: Script, name: string): Candidate[][] {
    if (!this.namesakes.has(script)) this.namesakes.set(script, targetsByName(script));
    return this.namesakes.get(script)?.get(name) ?? [];
  }

  /** A page or a component may have several scripts. */
  private targetsInFile(file: string, name: string): Candidate[][] {
    return (this.byFile.get(file) ?? []).flatMap((script) => this.targetsIn(script, name));
  }

  private endingLike({ path, accessor }: NameParts): Candidate[] {
    const lastTwoOf = (name: string): string => name.split('.').slice(-2).join('.');
    const lastKey = lastKeyOf(path);
    let candidates = this.byLastKey.get(lastKey) ?? [];
    if (lastKey !== path) {
      // Thousands of functions may end in `render`, so those are sorted further, once.
      if (!this.byLastTwoKeys.has(lastKey))
        this.byLastTwoKeys.set(
          lastKey,
          groupBy(candidates, ({ definition }) => new Set(spellingsOf(definition).map(lastTwoOf))),
        );
      candidates = this.byLastTwoKeys.get(lastKey)?.get(lastTwoOf(path)) ?? [];
    }
    return candidates.filter(({ definition }) => definition.accessor === accessor);
  }

  private means(name: string, { definition }: Candidate): boolean {
    return this.find(name).found.some((each) => each.definition === definition);
  }

  private findAsWritten(name: string): Lookup {
    if (!this.lookups.has(name)) {
      const parts = splitName(name);
      this.lookups.set(name, parts.file ? this.findQualified(parts.file, parts) : this.findPlain(parts));
    }
    return this.lookups.get(name) as Lookup;
  }

  private findPlain(parts: NameParts): Lookup {
    const name = parts.path;
    const candidates = this.endingLike(parts);
    // A global or a built-in wins over a nested function of the same name.
    const isTaken = (this.globals.has(rootOf(name)) || isBrowsersName(rootOf(name))) && !parts.accessor;
    const fits = ({ definition }: Candidate): boolean =>
      spellingsOf(definition).includes(name) && (isGlobal(definition) || (name.includes('.') && !this.isBuiltIn(name)));
    return choose(isTaken ? candidates.filter(fits) : candidates, name);
  }

  private findQualified(given: string, parts: NameParts): Lookup {
    const { path, ordinal } = parts;
    const file = given.replace(/^\.?\//, '');
    const inFile = this.endingLike(parts).filter(({ script }) => isAmong(script.files, file));
    const exact = inFile.filter(({ definition }) => definition.path === path);
    if (ordinal) return { found: this.targetsInFile(file, exact[0]?.definition.name ?? '')[ordinal - 1] ?? [] };
    const inNamespaces = inFile.filter(({ definition }) => definition.isInNamespace && definition.localName === path);
    const closest = [...exact, ...inNamespaces];
    return choose(closest.length ? closest : inFile, path);
  }
}
