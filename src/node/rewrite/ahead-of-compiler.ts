// A compiler reads our text as the author's. These are the ways to hook a function that do not mislead it.
import { isComponentFile } from './scan/sources.js';
import type { Definition, Recipe } from './scan/types.js';

export interface Compilation {
  readonly path: string;
  readonly code: string;
  /** A dev server may put a new version of the module into a running page. */
  readonly isHot: boolean;
  /** Its compiler sets a class's fields too early, unless `super(…)` is a statement of the constructor itself. */
  readonly needsPlainSuper: boolean;
}

/** `planned` is how the definition would be hooked in a script that runs as it is. */
type Choose = (definition: Definition, planned: Recipe[]) => Recipe[];

/** React knows a component and a custom hook by their names. */
const REACT_NAME = /^([A-Z]|use[A-Z])[\w$]*$/;
const CALLS_REACT_HOOK = /\buse[A-Z]\w*\s*[(<]/;

/** React Router and Remix take these out of the browser's copy of a module, with all that only they refer to. */
const SERVER_EXPORT = /^\s*export\s+(async\s+)?(function|const)\s+(loader|action|headers|middleware)\b/m;

const asComponent = (recipe: Recipe): Recipe =>
  recipe.type === 'value' && recipe.role === 'made' ? { ...recipe, type: 'component' } : recipe;

const withPlainSuper = (recipe: Recipe): Recipe => ('afterSuper' in recipe && recipe.afterSuper) || recipe;

export function recipeChooser({ path, code, isHot, needsPlainSuper }: Compilation): Choose {
  const hasServerCode = SERVER_EXPORT.test(code);
  const choose: Choose = ({ form, localName, isOpaque, span, recipes, insideRecipes }, planned) => {
    // A component's compiler takes a function that is assigned to for part of its state.
    if (insideRecipes && isComponentFile(path)) return insideRecipes;
    if (!isOpaque && (form === 'component' || REACT_NAME.test(localName))) {
      // Fast Refresh notes a function's own calls of hooks, and would see none in a shell.
      const isRefreshed = isHot && CALLS_REACT_HOOK.test(code.slice(span.start, span.end));
      return (isRefreshed ? recipes : planned).map(asComponent);
    }
    // A statement of ours that named it would keep it in, or be left behind without it.
    return hasServerCode && insideRecipes ? insideRecipes.filter(({ type }) => type !== 'announcement') : planned;
  };
  return needsPlainSuper ? (...given) => choose(...given).map(withPlainSuper) : choose;
}
