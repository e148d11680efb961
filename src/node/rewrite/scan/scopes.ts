// Variables and what they are called. Declarations hoist, so a label is noted during the walk and resolved after it.
import type { AnyNode } from 'acorn';
import type { Place } from './types.js';

export interface Binding {
  readonly id: number;
  readonly kind: 'var' | 'function' | 'let' | 'const' | 'class' | 'param' | 'import' | 'own name';
  readonly scope: Scope;
  /** What it starts as, and the keys taken from that by destructuring. */
  value?: AnyNode | null | undefined;
  keys?: string[] | undefined;
  /** The list that it steps through, as a loop variable or a `forEach` parameter. */
  eachOf?: AnyNode;
  /** For a parameter of a function that is called on the spot: its argument. */
  standsFor?: Label | undefined;
  imported?: { name: string; from: string };
}

export interface Scope {
  readonly parent: Scope | undefined;
  readonly bindings: Map<string, Binding>;
  readonly holdsVars: boolean;
  /** The function that it belongs to, where that has a name. */
  readonly owner: Label | undefined;
  /** Set on the outermost scope. */
  readonly isModule?: boolean;
  /** It is the body of a TypeScript namespace. */
  readonly isNamespace?: boolean;
  prefix?: string;
}

export interface Label {
  readonly scope: Scope;
  /** Left out for the members of an object that has no name. */
  readonly root: string | undefined;
  readonly keys: readonly string[];
  /** Named after the variable, but not found there at run time, like `render` in `var View = extend({ render() {} })`. */
  readonly isLoose?: boolean | undefined;
}

export interface Resolved {
  readonly name: string;
  readonly localName: string;
  readonly place: Place;
  readonly binding: Binding | undefined;
}

export const GLOBAL_OBJECTS = ['globalThis', 'self', 'window'];

let lastBindingId = 0;

export const childScope = (parent: Scope, holdsVars = false, owner?: Label): Scope => ({
  parent,
  bindings: new Map(),
  holdsVars,
  owner,
});

export const member = (label: Label, ...keys: string[]): Label => ({ ...label, keys: [...label.keys, ...keys] });

export function declare(start: Scope, name: string, kind: Binding['kind']): Binding {
  let scope = start;
  while (kind === 'var' && !scope.holdsVars && scope.parent) scope = scope.parent;
  const binding = scope.bindings.get(name) ?? { id: ++lastBindingId, kind, scope, value: undefined, keys: undefined };
  scope.bindings.set(name, binding);
  return binding;
}

export function lookUp(start: Scope, name: string): Binding | undefined {
  for (let scope: Scope | undefined = start; scope; scope = scope.parent) {
    const binding = scope.bindings.get(name);
    if (binding) return binding;
  }
}

function prefixOf(scope: Scope | undefined): string {
  if (!scope) return '';
  if (scope.prefix === undefined) {
    // Set first: a function can be assigned to one of its own variables.
    scope.prefix = '';
    const name = scope.owner && resolve(scope.owner).name;
    scope.prefix = name ? `${name}.` : prefixOf(scope.parent);
  }
  return scope.prefix;
}

export function placeOf({ scope, kind }: Binding): Place {
  if (scope.parent) return 'nested';
  if (scope.isModule) return 'module';
  return kind === 'var' || kind === 'function' ? 'window' : 'script';
}

export function resolve({ scope, root, keys, isLoose }: Label): Resolved {
  const binding = root === undefined ? undefined : lookUp(scope, root);
  if (binding?.standsFor && keys.length) return resolve({ ...member(binding.standsFor, ...keys), isLoose });

  const isGlobalObject = root === 'window' || (!binding && GLOBAL_OBJECTS.includes(root ?? ''));
  const localName = (isGlobalObject || root === undefined ? keys : [root, ...keys]).join('.');
  if (root === undefined) return { name: prefixOf(scope) + localName, localName, place: 'nested', binding };
  if (isGlobalObject || !binding)
    return { name: localName, localName, place: isLoose ? 'nested' : 'window', binding: undefined };
  return {
    name: prefixOf(binding.scope) + localName,
    localName,
    place: isLoose ? 'nested' : placeOf(binding),
    binding,
  };
}
