// From a site's scripts to what must be exposed in each.

import picomatch from 'picomatch';
import type { Handling } from '../../../shared/handling.js';
import { type Exposure, insertionsFor } from '../expose.js';
import type { Insertion } from '../insertions.js';
import type { Definition, HookUse, Recipe } from '../scan/types.js';
import { Catalogue, candidatesIn } from './catalogue.js';
import { handlingOf } from './handling.js';
import type { ImportFacts } from './imports.js';
import { judgeSafety, type Safety } from './safety.js';
import type { Candidate, Script } from './script.js';
import type { Unread, Verdict } from './verdict.js';
import { judge } from './verdicts.js';

export interface PlanOptions extends Unread, ImportFacts {
  /** Globs over a function's name, its `file#name`, or its file. */
  readonly expose?: string[] | undefined;
  /** Scripts whose every function is exposed, as by `*`. */
  readonly exposesAll?: ((script: Script) => boolean) | undefined;
}

export interface JudgedHook {
  readonly use: HookUse;
  readonly script: Script;
  readonly verdict: Verdict;
}

export interface Plan extends Safety {
  readonly catalogue: Catalogue;
  readonly judged: JudgedHook[];
  /** For hooks and globs. `exposedIn` adds the scripts whose every function is exposed. */
  readonly exposed: Map<Script, Map<Definition, Set<string>>>;
  readonly exposesAll: PlanOptions['exposesAll'];
  /** What the run time is told, by the name that its hooks have there. */
  readonly handlings: Map<string, Handling>;
  /** Matched by a glob, and not safe to wrap. */
  readonly leftAlone: { candidate: Candidate; reason: string }[];
  readonly idleGlobs: string[];
}

function globMatcher(glob: string, catalogue: Catalogue): (candidate: Candidate) => boolean {
  const matches = writtenMatcher(glob);
  // As `list` prints it, a name may have signs that mean something else in a glob.
  const named = new Set(/[@*]/.test(glob) ? catalogue.find(glob).found.map(({ definition }) => definition) : []);
  return (candidate) => named.has(candidate.definition) || matches(candidate);
}

function writtenMatcher(glob: string): (candidate: Candidate) => boolean {
  const matches = picomatch(glob, { dot: true });
  if (/[^.]#/.test(glob))
    return ({ script, definition }) => script.files.some((file) => matches(`${file}#${definition.name}`));
  if (/\/|\.([cm]?[jt]sx?|html?|vue|svelte|astro)$/.test(glob))
    return ({ script }) => script.files.some((file) => matches(file));
  return ({ definition }) => glob === '*' || matches(definition.name) || matches(definition.localName);
}

export function planExposure(
  scripts: Script[],
  { expose = [], exposesAll, hasUnseenImports, filesImported, ...unread }: PlanOptions,
): Plan {
  const catalogue = new Catalogue(scripts);
  const safety = judgeSafety(scripts, { hasUnseenImports, filesImported });
  const { refusalOf } = safety;
  const handlings: Plan['handlings'] = new Map();
  const exposed: Plan['exposed'] = new Map();
  const namesOf = ({ script, definition }: Candidate): Set<string> => {
    const inScript = exposed.get(script) ?? new Map();
    exposed.set(script, inScript.set(definition, inScript.get(definition) ?? new Set()));
    return inScript.get(definition);
  };

  const verdicts = new Map<unknown, Verdict>();
  const judged = scripts.flatMap((script) =>
    script.scan.uses.flatMap((use) => {
      const key = use.by === 'name' ? use.name : use;
      const verdict = verdicts.get(key) ?? judge(use, script, { ...unread, catalogue, refusalOf });
      verdicts.set(key, verdict);
      const nameFor = (each: Candidate | undefined): string =>
        use.by === 'reference' && each ? catalogue.nameOf(each) : use.name;
      for (const each of verdict.toExpose ?? []) namesOf(each).add(nameFor(each));
      const name = nameFor(verdict.definitions[0]);
      const handling = (use.by === 'name' || use.by === 'reference') && handlingOf(name, verdict, catalogue);
      if (handling) handlings.set(name, handling);
      return use.isGuess ? [] : { use, script, verdict };
    }),
  );

  const leftAlone: Plan['leftAlone'] = [];
  const hasComputedNames = judged.some(({ use, verdict }) => use.by !== 'name' && !verdict.reach);
  const matchers = expose.map((glob) => ({
    glob,
    matches: globMatcher(glob, catalogue),
    matchesName: picomatch(glob),
    isLiteral: !picomatch.scan(glob).isGlob,
    isUsed: false,
  }));
  for (const candidate of matchers.length ? catalogue.scripts.flatMap(candidatesIn) : []) {
    const { definition } = candidate;
    const original = catalogue.originalOf(candidate);
    // A bundle's own name for a function counts only where its source's does not.
    const matching = matchers.filter(({ matches }) => matches(candidate) && !(original && matches(original)));
    const isNamed = matching.some(({ glob, isLiteral }) => isLiteral && glob.endsWith(definition.localName));
    if (!matching.length || ((!definition.isFunction || definition.isInlined) && !isNamed)) continue;
    for (const matcher of matching) matcher.isUsed = true;
    const reason = refusalOf(candidate)?.reason;
    if (reason) leftAlone.push({ candidate, reason });
    else namesOf(candidate).add(catalogue.nameOf(candidate));
    // Such a hook may be of 0.2.0, which had other names for some functions.
    if (!reason && hasComputedNames) namesOf(candidate).add(catalogue.writtenNameOf(candidate));
    // `--expose inner` is for a hook that will say `inner`.
    const byLocalName = matching.some(
      ({ matchesName }) => matchesName(definition.localName) && !matchesName(definition.name),
    );
    if (
      !reason &&
      byLocalName &&
      catalogue.find(definition.localName).found.some((each) => each.definition === definition)
    ) {
      namesOf(candidate).add(definition.localName);
    }
  }
  return {
    ...safety,
    catalogue,
    handlings,
    exposesAll,
    judged,
    exposed,
    leftAlone,
    idleGlobs: matchers.flatMap(({ glob, isUsed }) => (isUsed ? [] : glob)),
  };
}

/** Each function of the script that is to be hookable, with its names. It is worked out late, since `dev` needs few scripts. */
export function exposedIn(
  script: Script,
  { exposed, exposesAll, catalogue, refusalOf }: Plan,
): Map<Definition, Set<string>> {
  const all = new Map(exposed.get(script));
  const exposedTwins = new Set<Definition | undefined>(
    script.isOriginal ? [...exposed.values()].flatMap((each) => [...each.keys()]) : [],
  );
  for (const definition of exposesAll?.(script) ? script.scan.definitions : []) {
    const candidate = { script, definition };
    const isTaken = all.has(definition) || catalogue.originalOf(candidate) || exposedTwins.has(definition.twin);
    if (!isTaken && definition.isFunction && !refusalOf(candidate))
      all.set(definition, new Set([catalogue.nameOf(candidate)]));
  }
  return all;
}

/** Any hooked function may find its way to code that reads sources, so a site with a hook has all such code mended. */
export function sourceReadsOf({ scan }: Script, { judged, exposed, exposesAll }: Plan): Exposure[] {
  const hasWrappers = judged.length || exposed.size || exposesAll;
  return hasWrappers && scan.sourceReads.length ? [{ recipes: scan.sourceReads, names: [] }] : [];
}

export function insertionsOf(script: Script, plan: Plan): Insertion[] {
  // A function may be hooked by its name in the source and by that in the bundle, and is rewritten once for both.
  const exposures = new Map<Definition, { recipes: Recipe[]; names: Set<string> }>();
  for (const each of [script, ...(script.originals ?? [])]) {
    for (const [definition, names] of exposedIn(each, plan)) {
      const earlier = exposures.get(definition.twin ?? definition)?.names ?? [];
      const recipes = plan.recipesOf({ script: each, definition });
      exposures.set(definition.twin ?? definition, { recipes, names: new Set([...earlier, ...names]) });
    }
  }
  return insertionsFor([...exposures.values(), ...sourceReadsOf(script, plan)], script.scan.globalObject ?? '');
}

/** Whether any of the site's scripts imports our package. */
export const importsBootstrap = ({ catalogue }: Plan): boolean =>
  catalogue.scripts.some(({ scan }) => scan.imports.includes('sitehooks'));
