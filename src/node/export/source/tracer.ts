// All that the parts of the tracer know of each other. It follows the code as a run would, but takes every branch.
import type { AnyNode, CallExpression } from 'acorn';
import type { Branch } from './branches.js';
import type { Closure, Scope, Thing, Value, Variable } from './values.js';

/** Stands for what a template puts into a script. */
export const TEMPLATE_OUTPUT = '$template$';

/** An argument that is `undefined` stands for any number of unknown ones. */
export type Arguments = (Value | undefined)[];

export interface Call {
  readonly node: CallExpression;
  readonly scope: Scope;
  readonly args: Arguments;
}

export interface Tracer {
  /** The branch that is being followed. */
  branch: Branch;
  /** The objects that the running code has just made, to which no other code can have added. */
  fresh: Set<Thing>;
  /** `name` is what a function would be called, if the node is one. */
  evaluate(node: AnyNode, scope: Scope, name?: string): Value;
  call(callee: Value, args: Arguments, self?: Value): Value;
  /** Gives nothing if the function is none of ours. */
  callOurs(path: readonly string[], call: Call): Value | undefined;
  /** Calls `follow` once every script has run. */
  addHook(target: string, follow: () => void): void;
  /** For a function that is handed to code which we do not read. */
  callLater(closure: Closure): void;
  /** For a call that leads to no function, though the site may have a helper of that name. Says if it is that one. */
  callByName(path: readonly string[], call: Call): boolean;
  /** A function that nothing is seen to call is followed too, with unknown arguments. */
  noteFunction(closure: Closure): void;
  /** Each script may have its own of that name. */
  globals(name: string): Variable[];
  addGlobal(name: string, variable: Variable): void;
  /** Counts a call or a turn of a loop. It says no once the work is out of hand. */
  mayGoOn(node: AnyNode, scope: Scope): boolean;
}

export function within<Result>(tracer: Tracer, branch: Branch, follow: () => Result): Result {
  const outer = tracer.branch;
  tracer.branch = branch;
  try {
    return follow();
  } finally {
    tracer.branch = outer;
  }
}
