// Every function of a site, by the names that a hook may give it.
import globals from 'globals';
import { type NameParts, splitName } from '../names.js';
import type { Definition, Scan } from '../scan/types.js';

/** One text. It has several files where the site holds copies, as with an inline script in a layout. */
export interface Script {
  readonly files: string[];
  readonly scan: Scan;
  /** For an inline script, the line of its first page on which it starts. */
  readonly inlineAt?: number | undefined;
  /** It does not run with its page: it is in a fragment, or waits for consent. */
  readonly isLate?: boolean | undefined;
  readonly isVendor?: boolean | undefined;
}

export interface Candidate {
  readonly script: Script;
  readonly definition: Definition;
}

export interface Lookup {
  /** One target. It has several definitions where it is assigned more than once. */
  readonly found: Candidate[];
  /** Set in place of `found` when the name fits several targets. */
  readonly tie?: Candidate[];
}

const BUILT_INS = new Set([...Object.keys(globals.browser), ...Object.keys(globals.builtin)]);

export const isBrowsersName = (name: string): boolean => BUILT_INS.has(name);
export const rootOf = (name: string): string => name.split('.', 1)[0] as string;
export const lineOf = (script: Script, line: number): number => line + (script.inlineAt ?? 1) - 1;
const tailOf = (name: string, segments: number): string => name.split('.').slice(-segments).join('.');
const isGlobal = ({ place }: Definition): boolean => place === 'window' || place === 'script';
const endsWithName = (name: string, tail: string): boolean => name === tail || name.endsWith(`.${tail}`);

const spellingsOf = ({ path, isField }: Definition): string[] =>
  isField ? [path, path.replace(/\.prototype(?=\.[^.]+$)/, '')] : [path];

export function groupBy<Item, Key>(items: Iterable<Item>, keysOf: (item: Item) => Iterable<Key>): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    for (const key of keysOf(item)) {
      if (!groups.get(key)?.push(item)) groups.set(key, [item]);
    }
  }
  return groups;
}

/** Lowest wins: a global, then a function that merely has others around it, then a member named without its object. */
function rankOf(definition: Definition, name: string): number | undefined {
  const spellings = spellingsOf(definition);
  const opacity = definition.isOpaque ? 3 : 0;
  if (isGlobal(definition) && spellings.includes(name)) return definition.isOpaque ? 0.5 : 0;
  if (!spellings.some((spelling) => endsWithName(spelling, name))) return;
  if (name.length >= definition.localName.length || spellings.includes(name)) return 1 + opacity;
  return definition.isOpaque ? undefined : 2;
}

export class Catalogue {
  readonly globals: Map<string, Scan['globals']>;
  private readonly byTail: Map<string, Candidate[]>;
  private readonly lookups = new Map<string, Lookup>();
  private readonly namesakes = new Map<Script, Map<string, Definition[][]>>();

  constructor(readonly scripts: Script[]) {
    this.globals = groupBy(
      scripts.flatMap(({ scan }) => scan.globals),
      ({ name }) => [name],
    );
    this.byTail = groupBy(
      this.all(),
      ({ definition }) => new Set(spellingsOf(definition).flatMap((name) => [tailOf(name, 1), tailOf(name, 2)])),
    );
  }

  *all(): Generator<Candidate> {
    for (const script of this.scripts) for (const definition of script.scan.definitions) yield { script, definition };
  }

  isBuiltIn = (name: string): boolean => BUILT_INS.has(rootOf(name)) && !this.globals.has(rootOf(name));

  /** Whether a path from `window` leads to it. `App.save = …` does not, if another script has `const App`. */
  isOnWindow = (name: string): boolean => !this.globals.get(rootOf(name))?.some(({ place }) => place === 'script');

  find(name: string): Lookup {
    if (!this.lookups.has(name)) {
      const parts = splitName(name);
      this.lookups.set(name, parts.file ? this.findQualified(parts.file, parts) : this.findPlain(parts));
    }
    return this.lookups.get(name) as Lookup;
  }

  /** The name for a hook on this function: the plainest that means no other. */
  nameOf(candidate: Candidate): string {
    const { script, definition } = candidate;
    const { found } = this.find(definition.name);
    if (!/[:*]/.test(definition.name) && found.some((each) => each.definition === definition)) return definition.name;
    const targets = this.namesakesIn(script).get(definition.name) ?? [];
    const ordinal = targets.length > 1 ? `~${targets.findIndex((target) => target.includes(definition)) + 1}` : '';
    return `${script.files[0]}#${definition.name}${ordinal}`;
  }

  /** For each name in a script, the targets that have it, each with its definitions. */
  namesakesIn(script: Script): Map<string, Definition[][]> {
    if (!this.namesakes.has(script)) {
      const targetsOf = (definitions: Definition[]): Definition[][] => [
        ...groupBy(definitions, (each) => [each.place === 'window' ? 0 : each.variable || each]).values(),
      ];
      const byName = groupBy(script.scan.definitions, ({ name }) => [name]);
      this.namesakes.set(script, new Map(Array.from(byName, ([name, definitions]) => [name, targetsOf(definitions)])));
    }
    return this.namesakes.get(script) as Map<string, Definition[][]>;
  }

  private endingLike({ path, accessor }: NameParts): Candidate[] {
    return (this.byTail.get(tailOf(path, 2)) ?? []).filter(({ definition }) => definition.accessor === accessor);
  }

  private findPlain(parts: NameParts): Lookup {
    const name = parts.path;
    const candidates = this.endingLike(parts);
    // A global or a built-in wins over a nested function of the same name.
    const isTaken = (this.globals.has(rootOf(name)) || BUILT_INS.has(rootOf(name))) && !parts.accessor;
    const fits = ({ definition }: Candidate): boolean =>
      spellingsOf(definition).includes(name) && (isGlobal(definition) || (name.includes('.') && !this.isBuiltIn(name)));
    return this.choose(isTaken ? candidates.filter(fits) : candidates, name);
  }

  private findQualified(file: string, parts: NameParts): Lookup {
    const { path, accessor, ordinal } = parts;
    const scripts = this.scripts.filter(({ files }) => files.includes(file.replace(/^\.?\//, '')));
    const exact = scripts.flatMap((script) => {
      const targets = this.namesakesIn(script).get(accessor ? `${accessor} ${path}` : path) ?? [];
      return (ordinal ? (targets[ordinal - 1] ?? []) : targets.flat()).map((definition) => ({ script, definition }));
    });
    const inFile = this.endingLike(parts).filter(({ script }) => scripts.includes(script));
    return this.choose(exact.length || ordinal ? exact : inFile, path);
  }

  private choose(candidates: Candidate[], name: string): Lookup {
    const ranked = groupBy(candidates, ({ definition }) => [rankOf(definition, name) ?? Infinity]);
    ranked.delete(Infinity);
    const best = ranked.get(Math.min(...ranked.keys())) ?? [];
    // A late script often holds another copy of one of the site's functions, which is no reason to stop the build.
    const prompt = best.filter(({ script }) => !script.isLate);
    if (!this.areOneTarget(prompt.length ? prompt : best)) return { found: [], tie: best };
    const { name: chosen } = (prompt[0] ?? best[0])?.definition ?? {};
    return { found: best.filter(({ definition }) => definition.name === chosen) };
  }

  private areOneTarget(candidates: Candidate[]): boolean {
    if (candidates.length < 2) return true;
    const [{ definition: first }] = candidates as [Candidate];
    if (candidates.some(({ definition }) => definition.name !== first.name)) return false;
    // Whoever assigns it, there is one such property.
    if (
      candidates.every(
        ({ definition }) => definition.place === 'window' || (isGlobal(definition) && definition.name.includes('.')),
      )
    )
      return true;

    const byScript = groupBy(candidates, ({ script }) => [script]);
    const isOneVariable = (own: Candidate[]): boolean =>
      own.length < 2 ||
      own.every(({ definition }) => definition.variable && definition.variable === own[0]?.definition.variable);
    // A layout's inline script, filled in differently for each page, is still one script to its author.
    const pages = [...byScript.keys()].map(({ files, inlineAt }) => inlineAt && files[0]);
    const isOneScript = byScript.size === 1 || (pages.every(Boolean) && new Set(pages).size === pages.length);
    return isOneScript && [...byScript.values()].every(isOneVariable);
  }
}
