// Makes the text that a bundler gets in place of a module's.
import { fileURLToPath } from 'node:url';
import type MagicString from 'magic-string';
import type { Module } from '../hosts/bundler/modules.js';
import { insertionsFor } from '../rewrite/expose.js';
import { type Insertion, withInsertions } from '../rewrite/insertions.js';
import { exposedIn, type Plan } from '../rewrite/match/plan.js';
import { COMPONENT_FILE, SCRIPT_FILE } from '../rewrite/scan/sources.js';
import type { Definition } from '../rewrite/scan/types.js';

export const BOOTSTRAP_PATH = fileURLToPath(new URL('bootstrap.js', import.meta.url));

export interface EditedModule {
  readonly output: MagicString;
  readonly insertions: Insertion[];
}

/** The names under which a module's functions are exposed. */
export type Exposures = [Definition, Set<string>][];

const COMMON_JS = /\bmodule\.exports\b|\bexports\.\w+\s*=|\brequire\(/;
const ES_MODULE = /^\s*(import|export)\b(?!\s*\()/m;
const PROLOGUE = /^(#!.*\n)?((\s|\/\/.*|\/\*[\s\S]*?\*\/)*(['"])use strict\4;?)?/;

export const exposuresOf = ({ parts }: Module, plan: Plan): Exposures =>
  parts.flatMap(({ script }) => [...exposedIn(script, plan)]);

/** For a module that another plugin has changed since we read it. Each function is known by its name, and its turn. */
export function carryOver(exposures: Exposures, from: Module, to: Module): Exposures {
  const named = ({ parts }: Module, key: 'name' | 'localName', like: Definition): Definition[] =>
    parts.flatMap(({ script }) => script.scan.definitions).filter((each) => each[key] === like[key]);
  return exposures.flatMap(([definition, names]) => {
    const [same] = (['name', 'localName'] as const).flatMap(
      (key) => named(to, key, definition)[named(from, key, definition).indexOf(definition)] ?? [],
    );
    return same ? [[same, names]] : [];
  });
}

/** Imports run first, so `hooks` is there even if the app imports it later. No line moves. */
function bootstrapInsertion(path: string, { code }: Module['parts'][0]['block'], specifier: string): Insertion {
  const quoted = JSON.stringify(specifier);
  if (!SCRIPT_FILE.test(path)) return { position: code.search(/\S/), text: `import ${quoted};` };
  if (COMMON_JS.test(code) && !ES_MODULE.test(code))
    return { position: PROLOGUE.exec(code)?.[0].length ?? 0, text: `;require(${quoted});` };
  return { position: code.length, text: `\nimport ${quoted};\n` };
}

/** `bootstrap` is what a rewritten module imports, if anything. Gives nothing for a module that stays as it is. */
export function editModule(
  path: string,
  module: Module,
  exposures: Exposures,
  plan: Plan,
  bootstrap?: string,
): EditedModule | undefined {
  // A component's compiler takes a function that is assigned to for part of its state.
  const prefersInside = COMPONENT_FILE.test(path);
  const insertions = module.parts.flatMap(({ block, script }) => {
    const definitions = new Set(script.scan.definitions);
    const own = exposures.flatMap(([definition, names]) => {
      const recipes = (prefersInside && definition.insideRecipes) || plan.recipesOf({ script, definition });
      return definitions.has(definition) ? { recipes, names } : [];
    });
    const first = own.length && bootstrap && block.isModule ? [bootstrapInsertion(path, block, bootstrap)] : [];
    return [...first, ...insertionsFor(own, script.scan.globalObject ?? '')];
  });
  // Of two at the very end, the import must be the last.
  insertions.sort(
    (a, b) => a.position - b.position || Number(a.text.startsWith('\n')) - Number(b.text.startsWith('\n')),
  );
  return insertions.length ? { output: withInsertions(module.text, insertions), insertions } : undefined;
}
