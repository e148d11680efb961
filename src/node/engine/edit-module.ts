// Makes the text that a bundler gets in place of a module's.
import { aboutLateStart, recipeChooser } from '../rewrite/ahead-of-compiler.js';
import { counterpartFinder, keysGivenIn } from '../rewrite/counterparts.js';
import { EXPOSE_IN_SCRIPT, insertionsFor } from '../rewrite/expose.js';
import { type Insertion, withInsertions } from '../rewrite/insertions.js';
import { exposedIn, importsBootstrap, type Plan, sourceReadsOf } from '../rewrite/match/plan.js';
import type { Candidate, Script } from '../rewrite/match/script.js';
import { locationOf } from '../rewrite/match/verdict.js';
import { Unreadable } from '../rewrite/scan/parse.js';
import { type Block, isTypeScript, parseBlock, SCRIPT_FILE, scanBlock, splitFile } from '../rewrite/scan/sources.js';
import type { Definition, Recipe } from '../rewrite/scan/types.js';
import type { EditedModule, Edition, ModuleOptions, SiteFile } from './seam.js';
import type { Survey } from './survey.js';

/** One of a module's scripts. */
interface Part {
  readonly block: Block;
  readonly script: Script;
}

/** A function of the source, with the names that it is exposed under. */
interface Exposed extends Candidate {
  readonly names: Set<string>;
}

/** The same function in the text that the bundler has, and how to hook it there. */
interface Placed {
  readonly definition: Definition;
  readonly recipes: Recipe[];
  readonly names: Set<string>;
  readonly source: Candidate;
}

function partsIn(path: string, label: string, code: string): Part[] {
  return splitFile(path, code).blocks.flatMap((block) => {
    try {
      return { block, script: { files: [label], scan: scanBlock(block, undefined, true) } };
    } catch (error) {
      if (error instanceof Unreadable) return [];
      throw error;
    }
  });
}

const definitionsIn = ({ script: { scan } }: Part): Definition[] =>
  [...scan.definitions, ...scan.nameless].sort((a, b) => a.span.start - b.span.start);

/** For a module that a compiler or a plugin has changed since we read it. */
function finderBetween(from: Part[], to: Part[]): (definition: Definition) => Definition | undefined {
  const keys = (): Map<number, string> => new Map(to.flatMap(({ block }) => keysGivenIn(parseBlock(block))));
  return counterpartFinder(from.flatMap(definitionsIn), to.flatMap(definitionsIn), keys);
}

/** Imports run first, so `hooks` is there even if the app imports it later. No line moves, and no script becomes a module. */
function bootstrapInsertion(
  path: string,
  { block, script }: Part,
  { bootstrap, scriptLoadsBy }: ModuleOptions,
): Insertion | undefined {
  const quoted = JSON.stringify(bootstrap);
  const { hasModuleSyntax, requireAt } = script.scan;
  if (!SCRIPT_FILE.test(path)) return { position: block.code.search(/\S/), text: `import ${quoted};` };
  if (hasModuleSyntax || scriptLoadsBy === 'import')
    return { position: block.code.length, text: `\nimport ${quoted};\n` };
  // A bundler may be told to take a script as it is, without reading its calls of `require`.
  if (scriptLoadsBy && requireAt !== undefined)
    return { position: requireAt, text: `if(typeof require=="function")require(${quoted});` };
}

/** Where no module imports the bootstrap, the page has it ahead of the bundle. */
const aboutOwnRequire = (label: string, plan: Plan): string[] =>
  importsBootstrap(plan)
    ? [
        `${label} declares a "require" of its own, so it cannot load sitehooks. If it runs before your import of sitehooks, its functions get no hooks. Rename that "require", or put the snippet from sitehooks init --snippet in your pages in place of the import.`,
      ]
    : [];

/** Gives nothing for a module that stays as it is. */
function editModule(
  path: string,
  code: string,
  parts: Part[],
  placed: Placed[],
  plan: Plan,
  options: ModuleOptions,
): EditedModule | undefined {
  let lacksBootstrap = false;
  const insertions = parts.flatMap((part) => {
    const { script, block } = part;
    const definitions = new Set(definitionsIn(part));
    const own = placed.filter(({ definition }) => definitions.has(definition));
    const needsBootstrap = own.length > 0 && !!options.bootstrap && block.isModule;
    const first = needsBootstrap ? bootstrapInsertion(path, part, options) : undefined;
    lacksBootstrap ||= needsBootstrap && !first;
    const { hasModuleSyntax, globalObject = '' } = script.scan;
    const staysScript = options.scriptLoadsBy === 'require' && SCRIPT_FILE.test(path) && !hasModuleSyntax;
    const findExpose = staysScript && !/\bhooks\b/.test(code) ? EXPOSE_IN_SCRIPT : undefined;
    const exposing = insertionsFor([...own, ...sourceReadsOf(script, plan)], globalObject, findExpose);
    return first ? [first, ...exposing] : exposing;
  });
  // Of two at the very end, the import must be the last.
  insertions.sort(
    (a, b) => a.position - b.position || Number(a.text.startsWith('\n')) - Number(b.text.startsWith('\n')),
  );
  const warnings = placed.flatMap(({ source, recipes }) => aboutLateStart(source, recipes, plan));
  if (lacksBootstrap && options.scriptLoadsBy === 'require')
    warnings.push(...aboutOwnRequire(parts[0]?.script.files[0] ?? path, plan));
  return insertions.length
    ? { output: withInsertions(code, insertions), insertions, lacksBootstrap, warnings }
    : undefined;
}

export function moduleRenderer({ modules, scriptAt }: Survey, plan: Plan): Pick<Edition, 'renderModule' | 'namesIn'> {
  const partsOf = (file: SiteFile): Part[] =>
    (modules.get(file)?.scripts ?? []).flatMap(({ at, read, language = '', isModule = false }) => {
      const script = scriptAt.get(at);
      return script ? { block: { code: read(), language, isModule }, script } : [];
    });
  const exposuresOf = (file: SiteFile): Exposed[] =>
    partsOf(file).flatMap(({ script }) =>
      Array.from(exposedIn(script, plan), ([definition, names]) => ({ script, definition, names })),
    );

  return {
    namesIn: (file) => exposuresOf(file).flatMap(({ names }) => [...names]),
    renderModule(file, options) {
      const [written, exposures] = [partsOf(file), exposuresOf(file)];
      const readsSources = written.some(({ script }) => sourceReadsOf(script, plan).length);
      if (!exposures.length && !readsSources) return { edited: undefined, lost: [] };
      const [path, asRead] = [file.path + (options.compiledAs ?? ''), modules.get(file)?.text ?? ''];
      const code = options.code ?? asRead;
      const parts = code === asRead ? written : partsIn(path, file.label, code);
      const find = code === asRead ? (same: Definition) => same : finderBetween(written, parts);
      const needsPlainSuper = (parts.some(({ block }) => isTypeScript(block)) && options.needsPlainSuper) || [];
      const choose = recipeChooser({ path, code, isHot: !!options.isHot, needsPlainSuper }, plan);

      const placed: Placed[] = [];
      const lost: string[] = [];
      for (const each of exposures) {
        const definition = find(each.definition);
        const isInside = plan.recipesOf(each) === each.definition.insideRecipes;
        const planned = (isInside && definition?.insideRecipes) || definition?.recipes;
        if (definition && planned?.length)
          placed.push({ definition, recipes: choose(definition, planned), names: each.names, source: each });
        // What is exposed only for the inspector is not missed.
        else if (plan.exposed.get(each.script)?.has(each.definition)) lost.push(locationOf(each));
      }
      return { edited: editModule(path, code, parts, placed, plan, options), lost };
    },
  };
}
