// Chooses among the functions that a name could mean.
import type { Definition } from '../scan/types.js';
import { areAllCopies } from './copies.js';
import { groupBy } from './group-by.js';
import type { Candidate, Lookup } from './script.js';

export const isGlobal = ({ place }: Definition): boolean => place === 'window' || place === 'script';
const endsWithName = (name: string, tail: string): boolean => name === tail || name.endsWith(`.${tail}`);

export const spellingsOf = ({ path, isField }: Definition): string[] =>
  isField ? [path, path.replace(/\.prototype(?=\.[^.]+$)/, '')] : [path];

/** 0.2.0 knew no name with a namespace in it, and no function inside `memo`. So these give way to those that it knew. */
function newnessOf({ form, isInNamespace, localName }: Definition, name: string): number {
  if (form === 'component') return 1.5;
  return isInNamespace && name.length > localName.length ? 0.1 : 0;
}

/** Lowest wins: a global, then a function that merely has others around it, then a member named without its object. */
function closenessOf(definition: Definition, name: string): number | undefined {
  const spellings = spellingsOf(definition);
  const opacity = definition.isOpaque ? 3 : 0;
  if (isGlobal(definition) && spellings.includes(name)) return definition.isOpaque ? 0.5 : 0;
  if (!spellings.some((spelling) => endsWithName(spelling, name))) return;
  if (name.length >= definition.localName.length || spellings.includes(name)) return 1 + opacity;
  return definition.isOpaque ? undefined : 2;
}

/** Each step is larger than any closeness. */
const VENDOR_SOURCE = 10;
const MINIFIED = 20;
/** One that is in the bundle wins over a copy that is not. */
const INLINED = 0.25;

/** A bundle's own sources come before its vendors', and both before its minified names. */
function rankOf({ script, definition }: Candidate, name: string): number {
  const closeness = (closenessOf(definition, name) ?? Infinity) + newnessOf(definition, name);
  if (script.originals) return closeness + MINIFIED;
  return closeness + (script.isOriginal && script.isVendor ? VENDOR_SOURCE : 0) + (definition.isInlined ? INLINED : 0);
}

const isOneVariable = (own: Candidate[]): boolean =>
  own.length < 2 ||
  own.every(
    ({ definition: { name, variable } }) =>
      variable && variable === own[0]?.definition.variable && name === own[0].definition.name,
  );

function areCopiesOfOne(candidates: Candidate[]): boolean {
  const byScript = [...groupBy(candidates, ({ script }) => [script]).values()];
  return byScript.every(isOneVariable) && areAllCopies(byScript.map((own) => own.at(-1) as Candidate));
}

function areOneTarget(candidates: Candidate[]): boolean {
  if (candidates.length < 2) return true;
  const [{ definition: first, script: firstScript }] = candidates as [Candidate];
  if (candidates.some(({ definition }) => definition.name !== first.name)) return false;
  // Whoever assigns it, there is one such property.
  const isProperty = ({ definition }: Candidate): boolean =>
    definition.place === 'window' || (isGlobal(definition) && definition.name.includes('.'));
  if (candidates.every(isProperty)) return true;

  const byScript = groupBy(candidates, ({ script }) => [script]);
  const scripts = [...byScript.keys()];
  // A layout's inline script, filled in differently for each page, is still one script to its author.
  const pages = scripts.map(({ files, inlineAt }) => inlineAt && files[0]);
  const isOneLayout = pages.every(Boolean) && new Set(pages).size === pages.length;
  // So is one source that went into several bundles.
  const isOneSource = scripts.every(({ isOriginal, files }) => isOriginal && files[0] === firstScript.files[0]);
  return (scripts.length === 1 || isOneLayout || isOneSource) && [...byScript.values()].every(isOneVariable);
}

/**
 * As in 0.2.0, a name without its namespace means all of one file's functions of that name. That release could not hook
 * a `function` in a namespace, so such a one is left out where there is one outside. Gives nothing for other rivals.
 */
function acrossNamespaces(rivals: Candidate[]): Candidate[] | undefined {
  const [first] = rivals as [Candidate];
  const outside = rivals.filter(({ definition }) => !definition.isInNamespace);
  const areNamesakes = rivals.every(
    ({ script, definition: { name, localName, isInNamespace } }) =>
      script === first.script && localName === first.definition.localName && (isInNamespace || name === localName),
  );
  if (!areNamesakes || !areOneTarget(outside)) return;
  const inside = rivals.filter(({ definition }) => definition.isInNamespace);
  return [...outside, ...inside.filter(({ definition }) => !outside.length || definition.form !== 'function')];
}

export function choose(candidates: Candidate[], name: string): Lookup {
  const ranked = groupBy(candidates, (candidate) => [rankOf(candidate, name)]);
  ranked.delete(Infinity);
  const best = ranked.get(Math.min(...ranked.keys())) ?? [];
  // A late script often holds another copy of one of the site's functions, which is no reason to stop the build.
  const prompt = best.filter(({ script }) => !script.isLate);
  const rivals = prompt.length ? prompt : best;
  if (!areOneTarget(rivals)) {
    const found = areCopiesOfOne(rivals) ? rivals : acrossNamespaces(rivals);
    return found ? { found } : { found: [], tie: best };
  }
  const { name: chosen } = (prompt[0] ?? best[0])?.definition ?? {};
  return { found: [...new Set([...prompt, ...best])].filter(({ definition }) => definition.name === chosen) };
}
