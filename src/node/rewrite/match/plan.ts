// From a site's scripts to what must be exposed in each.
import picomatch from 'picomatch';
import { type Exposure, type Insertion, insertionsFor } from '../expose.js';
import type { Definition, HookUse } from '../scan/types.js';
import { type Candidate, Catalogue, type Script } from './catalogue.js';
import { type Refusals, refusalsFor } from './safety.js';
import { judge, type Verdict } from './verdicts.js';

export interface PlanOptions {
  /** Globs over a function's name, its `file#name`, or its file. */
  readonly expose?: string[] | undefined;
  /** Scripts whose every function is exposed, as by `*`. */
  readonly exposesAll?: ((script: Script) => boolean) | undefined;
  readonly hasUnreadScripts?: boolean | undefined;
}

export interface Finding {
  readonly use: HookUse;
  readonly script: Script;
  readonly verdict: Verdict;
}

export interface Plan {
  readonly catalogue: Catalogue;
  readonly refusalOf: Refusals;
  readonly findings: Finding[];
  readonly exposed: Map<Script, Map<Definition, Set<string>>>;
  /** Matched by a glob, and not safe to wrap. */
  readonly leftAlone: { candidate: Candidate; reason: string }[];
  readonly idleGlobs: string[];
}

const CONSTRUCTOR = 'it is a constructor, and its instances would not have the wrapper as their .constructor';

function globMatcher(glob: string): (candidate: Candidate) => boolean {
  const matches = picomatch(glob, { dot: true });
  if (/[^.]#/.test(glob))
    return ({ script, definition }) => script.files.some((file) => matches(`${file}#${definition.name}`));
  if (/\/|\.([cm]?js|html?)$/.test(glob)) return ({ script }) => script.files.some((file) => matches(file));
  return ({ definition }) => glob === '*' || matches(definition.name) || matches(definition.localName);
}

export function planExposure(
  scripts: Script[],
  { expose = [], exposesAll, hasUnreadScripts = false }: PlanOptions,
): Plan {
  const catalogue = new Catalogue(scripts);
  const refusalOf = refusalsFor(scripts);
  const exposed: Plan['exposed'] = new Map();
  const namesOf = ({ script, definition }: Candidate): Set<string> => {
    const inScript = exposed.get(script) ?? new Map();
    exposed.set(script, inScript.set(definition, inScript.get(definition) ?? new Set()));
    return inScript.get(definition);
  };

  const verdicts = new Map<unknown, Verdict>();
  const findings = scripts.flatMap((script) =>
    script.scan.uses.flatMap((use) => {
      const key = use.by === 'name' ? use.name : use;
      const verdict = verdicts.get(key) ?? judge(use, script, { catalogue, refusalOf, hasUnreadScripts });
      verdicts.set(key, verdict);
      for (const each of verdict.toExpose ?? [])
        namesOf(each).add(use.by === 'name' ? use.name : catalogue.nameOf(each));
      return use.isGuess ? [] : { use, script, verdict };
    }),
  );

  const leftAlone: Plan['leftAlone'] = [];
  const matchers = expose.map((glob) => ({
    glob,
    matches: globMatcher(glob),
    matchesName: picomatch(glob),
    isLiteral: !picomatch.scan(glob).isGlob,
    isUsed: false,
  }));
  for (const candidate of matchers.length || exposesAll ? catalogue.all() : []) {
    const { definition, script } = candidate;
    const matching = matchers.filter(({ matches }) => matches(candidate));
    const isNamed = matching.some(({ glob, isLiteral }) => isLiteral && glob.endsWith(definition.localName));
    if ((!matching.length && !exposesAll?.(script)) || (definition.isOpaque && !isNamed)) continue;
    for (const matcher of matching) matcher.isUsed = true;
    const isHooked = exposed.get(script)?.has(definition);
    const reason =
      refusalOf(candidate) ?? (definition.isConstructor && !isNamed && !isHooked ? CONSTRUCTOR : undefined);
    if (reason) leftAlone.push({ candidate, reason });
    else if (!isHooked || matching.length) namesOf(candidate).add(catalogue.nameOf(candidate));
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
    catalogue,
    refusalOf,
    findings,
    exposed,
    leftAlone,
    idleGlobs: matchers.flatMap(({ glob, isUsed }) => (isUsed ? [] : glob)),
  };
}

export function insertionsOf(script: Script, { exposed }: Plan): Insertion[] {
  const exposures = [...(exposed.get(script) ?? [])].flatMap(([{ recipe }, names]): Exposure | [] =>
    recipe ? { recipe, names } : [],
  );
  return insertionsFor(exposures, script.scan.globalObject ?? '');
}
