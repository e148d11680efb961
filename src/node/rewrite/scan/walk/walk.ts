// What every part of the walk shares.
import type { AnyNode } from 'acorn';
import type { Context, Notes } from '../notes.js';
import { type Binding, declare, GLOBAL_OBJECTS, type Label, type Scope } from '../scopes.js';
import { boundNames } from '../syntax.js';

/** Where a value is put. */
export interface Holder {
  readonly label: Label;
  readonly form: string;
  readonly nameAt?: number;
  readonly inferredName?: string | undefined;
  /** What `this` is called inside a function put here. */
  readonly self?: Label | undefined;
  readonly isField?: boolean;
}

export interface Walk {
  readonly notes: Notes;
  /** The nodes whose `visit` has not ended, the outermost first. */
  readonly open: AnyNode[];
  visit(node: AnyNode | null | undefined, context: Context, holder?: Holder): void;
  /** A function has statements, and a class has values, each of which may hold a function or a class again. */
  visitStatements(body: AnyNode[], context: Context): void;
  hold(node: AnyNode, context: Context, holder: Holder): void;
  /** These two count a level of nesting, for a node that does not pass through `visit`. */
  descend(): void;
  ascend(): void;
}

export const defaultLabel = ({ scope }: Context): Label => ({ scope, root: undefined, keys: ['default'] });

export function noteStaticImport({ notes }: Walk, specifier: string): void {
  notes.imports.push(specifier);
  notes.staticImports.push(specifier);
}

export function declareAll({ notes }: Walk, pattern: AnyNode | null, scope: Scope, kind: Binding['kind']): Binding[] {
  return boundNames(pattern).map(([name, keys]) => {
    if (GLOBAL_OBJECTS.includes(name)) notes.shadowed.add(name);
    const binding = declare(scope, name, kind);
    binding.keys = keys;
    return binding;
  });
}
