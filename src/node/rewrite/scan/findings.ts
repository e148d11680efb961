// What the walk notes down, while names are still labels.
import type { AnyNode, CallExpression } from 'acorn';
import type { Binding, Label, Scope } from './scopes.js';
import type { Recipe } from './types.js';

/** What a function does with its `this`, `super` and `arguments`. Arrows count toward the function around them. */
export interface Frame {
  usesThis?: boolean;
  usesSuper?: boolean;
  readsCaller?: boolean;
  readsCallee?: boolean;
  passesArguments?: boolean;
  callsOnThis?: string[];
  /** A function expression's own name, and whether the body uses it as a value. */
  ownName?: Binding;
}

export interface Context {
  readonly scope: Scope;
  readonly frame: Frame;
  /** What `this` is called here. */
  readonly self: Label | undefined;
  /** Where the innermost statement or class field ends. */
  readonly statementEnd: number;
  /** Within a plugin's definition. */
  readonly inPlugin: boolean;
}

export interface Found {
  readonly label: Label;
  readonly node: AnyNode;
  readonly form: string;
  recipe?: Recipe | undefined;
  refusal?: string | undefined;
  frame?: Frame | undefined;
  isField?: boolean;
  isOpaque?: boolean;
}

export interface Findings {
  readonly found: Found[];
  readonly calls: [CallExpression, Context][];
  readonly aliases: [name: Label, value: Label][];
  readonly assigned: [Label, value: AnyNode][];
  /** Used with `new`, `instanceof` or `.prototype`. */
  readonly constructed: Label[];
  /** Told from its wrapper by the code, with the reason. */
  readonly inspected: [Label, string][];
  /** Variables that are used as values, where a function expression of that name is in scope. */
  readonly passedAround: Set<Binding>;
  /** Names of the global object that some variable has taken. */
  readonly shadowed: Set<string>;
  readonly keys: Set<string>;
  readonly imports: string[];
  readonly computedWrites: Label[];
  readsOthersCallee: boolean;
}

export function labelOf(path: string[] | undefined, { scope, self }: Context): Label | undefined {
  const [root, ...keys] = path ?? [];
  if (root === 'this') return self && { ...self, keys: [...self.keys, ...keys] };
  return root === undefined ? undefined : { scope, root, keys };
}
