// Turns what the walk found into definitions, now that every variable is known.
import type { AnyNode, Function as FunctionNode } from 'acorn';
import { asPath } from '../../../shared/names.js';
import { hoistedShellRecipe } from './hoisted.js';
import { subjectsOf } from './listener-subjects.js';
import { traitsOf } from './listener-traits.js';
import type { Found, Notes } from './notes.js';
import { ownNameRecipes } from './own-name.js';
import { parametersIn } from './parameters.js';
import { shellRecipe } from './recipes.js';
import { type Label, type Resolved, resolve } from './scopes.js';
import { bare, isFunctionExpression, pathOf } from './syntax.js';
import type { Definition, Recipe, Refusal } from './types.js';

const ANGULAR_SERVICE =
  /^\$(scope|rootScope|http|element|attrs|location|timeout|injector|routeParams|stateParams|\w+Provider)$/;

const identityOf = ({ binding, name, place }: Resolved): string => `${place === 'window' ? 0 : binding?.id}:${name}`;
const identitiesOf = (labels: Label[]): Set<string> => new Set(labels.map((label) => identityOf(resolve(label))));
const isClass = (node: AnyNode): boolean => node.type === 'ClassDeclaration' || node.type === 'ClassExpression';
const parametersOf = (node: AnyNode): AnyNode[] => (node as FunctionNode).params ?? [];

/** Svelte and Vue compile these calls away, and take them only where they were written. */
const MACRO_CALL = /^(\$(state|derived|props)|define(Props|Emits|Model|Slots)|withDefaults)[.(<]/;
const MACRO_IN_CONSTRUCTOR = /\bthis\.#?\w+\s*=\s*\$(state|derived)[.(<]/;

function needsItsCompiler({ node, isOpaque }: Found, source: string): boolean {
  const pattern = isOpaque ? MACRO_CALL : MACRO_IN_CONSTRUCTOR;
  return (isOpaque || isClass(node)) && pattern.test(source.slice(node.start, node.end));
}

function refusalOf(found: Found, source: string, sourceIsRead: boolean): Refusal | undefined {
  const { frame, obstacle } = found;
  const unsafe = (reason: string): Refusal => ({ reason, isUnsafe: true });
  if (needsItsCompiler(found, source)) return unsafe("its framework's compiler needs it just as it is written");
  if (frame?.readsCaller) return unsafe('it reads .caller, and would find the wrapper there');
  if (frame?.readsCallee) return unsafe('it reads arguments.callee, which would not be the wrapper');
  if (sourceIsRead) return unsafe('the code reads its source with Function.prototype.toString');
  return obstacle ? { reason: obstacle, isUnsafe: false } : undefined;
}

function recipesOf(found: Found, source: string): Recipe[] {
  const { node, recipes = [] } = found;
  if (node.type !== 'FunctionExpression' || !node.id) return recipes;
  // A JSX tag has no room for our call.
  const tags = Array.from(source.slice(node.start, node.end).matchAll(/<([A-Z][\w$]*)/g), ([, tag]) => tag);
  const rendersItself = tags.includes(node.id.name);
  return (rendersItself && insideRecipesOf(found, source)) || [...recipes, ...ownNameRecipes(node, source)];
}

/** The other way to hook a plain `function`: it stays the very function that was written, with a shell inside it. */
function insideRecipesOf({ node, frame, recipes: [outside] = [] }: Found, source: string): Recipe[] | undefined {
  if ((node.type !== 'FunctionDeclaration' && node.type !== 'FunctionExpression') || frame?.usesNewTarget) return;
  const shell = shellRecipe(node, frame, source);
  if (shell && outside?.type === 'value') return [shell, { ...outside, role: 'shell' }];
  if (shell && outside?.type === 'statement') return [shell, { ...outside, type: 'announcement' }];
}

function hoistedRecipesOf(
  { node, frame, recipes: [outside] = [] }: Found,
  source: string,
  isReassigned: boolean,
): Recipe[] | undefined {
  if (node.type !== 'FunctionDeclaration' || outside?.type !== 'statement') return;
  const shell = hoistedShellRecipe(node, frame, source, isReassigned);
  return shell && [shell, { ...outside, type: 'announcement' }];
}

/** Such a function is there to be made into a worker, often of the text between its braces. A shell would spoil that. */
const WORKER_CODE = /(?<![\w$.])(self\.)?(onmessage\s*=|postMessage\(|importScripts\(|registerProcessor\()/;

const lastKeyOf = ({ root = '', keys }: Label): string => (keys.at(-1) ?? root).split('.').at(-1) as string;

const FUNCTION_MAKER = /debounce|throttle|memoi[sz]e|^(_?once|bind|curry|partial|useCallback)$/i;

/** As in `save = debounce(…)`, or any call that is given a function, where the script calls its result. */
function makesFunction({ node, label }: Found, { called }: Notes): boolean {
  const call = bare(node);
  if (call.type !== 'CallExpression') return false;
  const maker = pathOf(call.callee)?.at(-1) ?? '';
  return FUNCTION_MAKER.test(maker) || (call.arguments.some(isFunctionExpression) && called.has(lastKeyOf(label)));
}

function bodyStartOf(node: AnyNode): number {
  const fn = node.type === 'Property' || node.type === 'MethodDefinition' ? node.value : node;
  return (fn as FunctionNode).body?.start ?? node.end;
}

function withKeys({ found, aliases }: Notes, keys: ReadonlySet<string>): Found[] {
  const aliased = new Set(aliases.flatMap(([name, value]) => (keys.has(lastKeyOf(name)) ? lastKeyOf(value) : [])));
  return found.filter(({ label }) => keys.has(lastKeyOf(label)) || aliased.has(lastKeyOf(label)));
}

export function toDefinitions(
  notes: Notes,
  lineAt: (offset: number) => number,
  keys?: ReadonlySet<string>,
): Definition[] {
  const { source } = notes;
  const assigned = identitiesOf(notes.assigned.flatMap(([label]) => (label.keys.length ? [] : label)));
  const sourceIsRead = identitiesOf(notes.sourceIsRead);
  const injected = identitiesOf(notes.injected);
  const kept = keys ? withKeys(notes, keys) : notes.found;
  const subjects = subjectsOf(kept);
  return kept
    .sort((a, b) => a.node.start - b.node.start)
    .flatMap((found): Definition | [] => {
      const { node, frame, form, accessor } = found;
      const resolved = resolve(found.label);
      const { place, binding } = resolved;
      const listenedTo = subjects.has(found) ? `@${subjects.get(found)}` : '';
      const [name, localName] = [resolved.name + listenedTo, asPath(resolved.localName + listenedTo)];
      // A local that holds a call's result is rarely a function, and there are a great many of them.
      if (!localName || (found.isOpaque && place === 'nested' && node.type !== 'CallExpression')) return [];
      const identity = identityOf(resolved);
      const mayBeInjected =
        (parametersOf(node).length > 0 && injected.has(identity)) ||
        parametersOf(node).some((param) => param.type === 'Identifier' && ANGULAR_SERVICE.test(param.name));
      const isDeclaredInModule =
        place === 'module' && form === 'function' && !WORKER_CODE.test(source.slice(node.start, node.end));
      const injectedRecipes = mayBeInjected ? insideRecipesOf(found, source) : undefined;
      const hasHabits = frame?.passesArguments || frame?.callsOnThis;
      return {
        name: accessor ? `${accessor} ${name}` : name,
        path: asPath(name),
        accessor,
        localName,
        place,
        form,
        line: lineAt(node.start),
        variable: binding?.id ?? 0,
        isOpaque: !!found.isOpaque,
        isFunction: !found.isOpaque || makesFunction(found, notes),
        parameters: parametersIn(node),
        listener: traitsOf(found, place, source),
        span: { start: node.start, end: node.end },
        head: { start: found.nameAt ?? node.start, end: found.isOpaque ? node.start + 1 : bodyStartOf(node) },
        isField: !!found.isField,
        isInNamespace: !!binding?.scope.isNamespace,
        mayBeInjected,
        isHoisted: isDeclaredInModule && notes.hasExports,
        habits: hasHabits
          ? { passesArguments: !!frame.passesArguments, callsOnThis: frame.callsOnThis ?? [] }
          : undefined,
        recipes: recipesOf(found, source),
        insideRecipes: isDeclaredInModule ? hoistedRecipesOf(found, source, assigned.has(identity)) : injectedRecipes,
        refusal: refusalOf(found, source, sourceIsRead.has(identity)),
      };
    });
}
