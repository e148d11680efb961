// A compiler reads our text as the author's. These are the ways to hook a function that do not mislead it.
import type { Plan } from './match/plan.js';
import type { Candidate } from './match/script.js';
import { locationOf } from './match/verdict.js';
import { isComponentFile } from './scan/sources.js';
import type { Definition, Recipe, SetAfterSuper } from './scan/types.js';

export interface Compilation {
  readonly path: string;
  readonly code: string;
  /** A dev server may put a new version of the module into a running page. */
  readonly isHot: boolean;
  /** What its compiler would set too early, unless `super(…)` is a statement of the constructor itself. */
  readonly needsPlainSuper: SetAfterSuper[];
}

/** `planned` is how the definition would be hooked in a script that runs as it is. */
type Choose = (definition: Definition, planned: Recipe[]) => Recipe[];

/** React knows a component and a custom hook by their names. */
const REACT_NAME = /^([A-Z]|use[A-Z])[\w$]*$/;
const CALLS_REACT_HOOK = /\buse[A-Z]\w*\s*[(<]/;

/** React Router and Remix take these out of the browser's copy of a module, with all that only they refer to. */
const SERVER_EXPORT = /^\s*export\s+(async\s+)?(function|const)\s+(loader|action|headers|middleware)\b/m;

const ROUTER = /^(react-router$|@react-router\/|@remix-run\/)/;

const usesRouter = ({ catalogue }: Plan): boolean =>
  catalogue.scripts.some(({ scan }) => scan.imports.some((each) => ROUTER.test(each)));

const isHookedByReference = (name: string, { judged }: Plan): boolean =>
  judged.some(({ use, verdict }) => use.by === 'reference' && verdict.definitions[0]?.definition.name === name);

/** Svelte takes a function that is assigned to for state that was not declared, and warns of it. */
function inComponent({ place, span, insideRecipes }: Definition, planned: Recipe[]): Recipe[] {
  const isAssigned = place === 'module' && planned.some(({ type }) => type === 'statement');
  const excuse = { type: 'comment', start: span.start, text: 'svelte-ignore non_reactive_update' } as const;
  return insideRecipes ?? (isAssigned ? [...planned, excuse] : planned);
}

const asComponent = (recipe: Recipe): Recipe =>
  recipe.type === 'value' && recipe.role === 'made' ? { ...recipe, type: 'component' } : recipe;

function withPlainSuper(recipe: Recipe, needs: SetAfterSuper[]): Recipe {
  const afterSuper = 'afterSuper' in recipe && recipe.afterSuper;
  return afterSuper && needs.includes(afterSuper.sets) ? afterSuper.recipe : recipe;
}

const startsAfterSuper = (recipe: Recipe): boolean =>
  recipe.type === 'constructor after super' ||
  (recipe.type === 'constructor body' && recipe.isDerived && recipe.hasInstance);

const REMEDIES: Record<SetAfterSuper, string> = {
  fields: 'set useDefineForClassFields to true in tsconfig.json',
  'parameter properties': 'declare those as fields',
};

/** Only an around hook can tell that it starts late, since the others run when the constructor has ended. */
export function aboutLateStart(exposed: Candidate, chosen: Recipe[], { judged }: Plan): string[] {
  const isAround = judged.some(
    ({ use, verdict }) =>
      use.call === 'addAround' && verdict.definitions.some(({ definition }) => definition === exposed.definition),
  );
  const { name, recipes } = exposed.definition;
  return recipes.flatMap((each) => {
    const afterSuper = isAround && 'afterSuper' in each && each.afterSuper;
    if (!afterSuper || !chosen.some(startsAfterSuper)) return [];
    return `An around hook on ${name} (${locationOf(exposed)}) starts after its super(…) call, so it cannot change or skip that call. The compiler needs the call as it is written, to set the class's ${afterSuper.sets}. Hook the base class instead, or ${REMEDIES[afterSuper.sets]}.`;
  });
}

export function recipeChooser({ path, code, isHot, needsPlainSuper }: Compilation, plan: Plan): Choose {
  const hasServerCode = SERVER_EXPORT.test(code) && usesRouter(plan);
  const choose: Choose = (definition, planned) => {
    const { name, form, localName, span, recipes, insideRecipes } = definition;
    if (isComponentFile(path)) return inComponent(definition, planned);
    if (form === 'component' || REACT_NAME.test(localName)) {
      // Fast Refresh notes a function's own calls of hooks, and would see none in a shell.
      const isRefreshed = isHot && CALLS_REACT_HOOK.test(code.slice(span.start, span.end));
      return (isRefreshed ? recipes : planned).map(asComponent);
    }
    // A statement of ours that named it would keep it in, or be left behind without it.
    if (!hasServerCode || !insideRecipes || isHookedByReference(name, plan)) return planned;
    return insideRecipes.filter(({ type }) => type !== 'announcement');
  };
  return (...given) => choose(...given).map((recipe) => withPlainSuper(recipe, needsPlainSuper));
}
