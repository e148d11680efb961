// What the walk notes down, while names are still labels.
import type { AnyNode, CallExpression } from 'acorn';
import type { Subject } from './listeners.js';
import type { Label, Scope } from './scopes.js';
import type { Recipe } from './types.js';

/** What a function does with its `this`, `super` and `arguments`. Arrows count toward the function around them. */
export interface Frame {
  usesThis?: boolean;
  usesSuper?: boolean;
  usesArguments?: boolean;
  usesNewTarget?: boolean;
  readsCaller?: boolean;
  readsCallee?: boolean;
  passesArguments?: boolean;
  callsOnThis?: string[];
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
  recipes?: Recipe[];
  /** Why it has no recipe. */
  obstacle?: string;
  accessor?: 'get' | 'set';
  /** For a listener, whose label ends in its event. */
  subject?: Subject;
  /** For a function that may be a listener: the nodes around it, the outermost first. */
  ancestors?: AnyNode[];
  /** Where its name is, if that comes before `node`. */
  nameAt?: number | undefined;
  frame?: Frame | undefined;
  isField?: boolean;
  isOpaque?: boolean;
}

export interface Notes {
  readonly source: string;
  readonly found: Found[];
  /** Functions that are called or passed where they stand. */
  readonly nameless: Found[];
  readonly calls: [CallExpression, Context][];
  readonly aliases: [name: Label, value: Label][];
  readonly assigned: [Label, value: AnyNode][];
  /** Given to `Function.prototype.toString`. */
  readonly sourceIsRead: Label[];
  /** Given to what may be one of AngularJS's methods. */
  readonly injected: Label[];
  readonly testedForPresence: Label[];
  /** Expressions whose value is only tested. */
  readonly onlyTested: Set<AnyNode>;
  /** Names of the global object that some variable has taken. */
  readonly shadowed: Set<string>;
  readonly keys: Set<string>;
  /** The last name in each call's callee. */
  readonly called: Set<string>;
  readonly imports: string[];
  readonly staticImports: string[];
  readonly hasExports: boolean;
  readonly computedWrites: Label[];
  readsOthersCallee: boolean;
}

export function labelOf(path: string[] | undefined, { scope, self }: Context): Label | undefined {
  const [root, ...keys] = path ?? [];
  if (root === 'this') return self && { ...self, keys: [...self.keys, ...keys] };
  return root === undefined ? undefined : { scope, root, keys };
}
