// Makes the text that a bundler gets in place of a module's.
import { insertionsFor } from '../rewrite/expose.js';
import { type Insertion, withInsertions } from '../rewrite/insertions.js';
import { exposedIn, type Plan, sourceReadsOf } from '../rewrite/match/plan.js';
import type { Script } from '../rewrite/match/script.js';
import { Unreadable } from '../rewrite/scan/parse.js';
import { COMPONENT_FILE, SCRIPT_FILE } from '../rewrite/scan/sources.js';
import type { Definition } from '../rewrite/scan/types.js';
import { readModule } from './modules.js';
import { readEntry } from './reader.js';
import type { ScriptText } from './reading.js';
import type { EditedModule, Edition, SiteFile } from './seam.js';
import type { Survey } from './survey.js';

/** One of a module's scripts. */
interface Part {
  readonly text: ScriptText;
  readonly script: Script;
}

/** The names under which a module's functions are exposed. */
type Exposures = [Definition, Set<string>][];

const COMMON_JS = /\bmodule\.exports\b|\bexports\.\w+\s*=|\brequire\(/;
const ES_MODULE = /^\s*(import|export)\b(?!\s*\()/m;
const PROLOGUE = /^(#!.*\n)?((\s|\/\/.*|\/\*[\s\S]*?\*\/)*(['"])use strict\4;?)?/;

/** For a module that another plugin has changed since we read it. Each function is known by its name, and its turn. */
function carryOver(exposures: Exposures, from: Part[], to: Part[]): Exposures {
  const named = (parts: Part[], key: 'name' | 'localName', like: Definition): Definition[] =>
    parts.flatMap(({ script }) => script.scan.definitions).filter((each) => each[key] === like[key]);
  return exposures.flatMap(([definition, names]) => {
    const [same] = (['name', 'localName'] as const).flatMap(
      (key) => named(to, key, definition)[named(from, key, definition).indexOf(definition)] ?? [],
    );
    return same ? [[same, names]] : [];
  });
}

/** Imports run first, so `hooks` is there even if the app imports it later. No line moves. */
function bootstrapInsertion(path: string, code: string, specifier: string): Insertion {
  const quoted = JSON.stringify(specifier);
  if (!SCRIPT_FILE.test(path)) return { position: code.search(/\S/), text: `import ${quoted};` };
  if (COMMON_JS.test(code) && !ES_MODULE.test(code))
    return { position: PROLOGUE.exec(code)?.[0].length ?? 0, text: `;require(${quoted});` };
  return { position: code.length, text: `\nimport ${quoted};\n` };
}

/** `bootstrap` is what a rewritten module imports, if anything. Gives nothing for a module that stays as it is. */
function editModule(
  path: string,
  code: string,
  parts: Part[],
  exposures: Exposures,
  plan: Plan,
  bootstrap?: string,
): EditedModule | undefined {
  // A component's compiler takes a function that is assigned to for part of its state.
  const prefersInside = COMPONENT_FILE.test(path);
  const insertions = parts.flatMap(({ text, script }) => {
    const definitions = new Set(script.scan.definitions);
    const own = exposures.flatMap(([definition, names]) => {
      const recipes = (prefersInside && definition.insideRecipes) || plan.recipesOf({ script, definition });
      return definitions.has(definition) ? { recipes, names } : [];
    });
    const first = own.length && bootstrap && text.isModule ? [bootstrapInsertion(path, text.read(), bootstrap)] : [];
    return [...first, ...insertionsFor([...own, ...sourceReadsOf(script, plan)], script.scan.globalObject ?? '')];
  });
  // Of two at the very end, the import must be the last.
  insertions.sort(
    (a, b) => a.position - b.position || Number(a.text.startsWith('\n')) - Number(b.text.startsWith('\n')),
  );
  return insertions.length ? { output: withInsertions(code, insertions), insertions } : undefined;
}

function partsIn(path: string, label: string, code: string): Part[] {
  return readModule(path, label, code).scripts.flatMap((text) => {
    const { scan } = readEntry(text, text.read()).reading;
    return scan instanceof Unreadable ? [] : { text, script: { files: [label], scan } };
  });
}

export function moduleRenderer({ modules, scriptAt }: Survey, plan: Plan): Pick<Edition, 'renderModule' | 'namesIn'> {
  const partsOf = (file: SiteFile): Part[] =>
    (modules.get(file)?.scripts ?? []).flatMap((text) => {
      const script = scriptAt.get(text.at);
      return script ? { text, script } : [];
    });
  const exposuresOf = (file: SiteFile): Exposures =>
    partsOf(file).flatMap(({ script }) => [...exposedIn(script, plan)]);

  return {
    namesIn: (file) => exposuresOf(file).flatMap(([, names]) => [...names]),
    renderModule(file, { code: given, compiledAs = '', bootstrap }) {
      const exposures = exposuresOf(file);
      const readsSources = partsOf(file).some(({ script }) => sourceReadsOf(script, plan).length);
      if (!exposures.length && !readsSources) return { edited: undefined, isWhole: true };
      const [path, asRead] = [file.path + compiledAs, modules.get(file)?.text ?? ''];
      const code = given ?? asRead;
      const parts = code === asRead ? partsOf(file) : partsIn(path, file.label, code);
      const carried = code === asRead ? exposures : carryOver(exposures, partsOf(file), parts);
      // What is exposed only for the inspector is not missed.
      const isWhole = carried.length === exposures.length || !!plan.exposesAll;
      return { edited: editModule(path, code, parts, carried, plan, bootstrap), isWhole };
    },
  };
}
