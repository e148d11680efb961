import type { Span } from '../splice.js';

/** A function from just after its opening parenthesis to its end, which is to become an inner function. */
interface InnerPart extends Span {
  /** For the function that stays outside. */
  readonly parameters: string;
}

/** What stands between `return` and the end of its statement. */
export interface ReturnSpan extends Span {
  readonly hasValue: boolean;
  readonly hasSemicolon: boolean;
}

/** Hook a module's declared function from the inside, where the plain shell would change its kind or its timing. */
export type HoistedShell = InnerPart & { type: 'hoisted shell'; isStrict: boolean } & (
    | { kind: 'constructible' }
    | { kind: 'generator'; isAsync: boolean }
    /** `bound` are the variables that its parameters declare. */
    | { kind: 'async generator'; name: string; bound: string[]; bodyStart: number }
    /** `redeclared` are the parameters that its body declares again with `var`. `arrowAt` is as for a plain shell. */
    | { kind: 'async'; redeclared: string[]; returns: ReturnSpan[]; bodyStart: number; arrowAt: number | undefined }
  );

/** A constructor's parameter that stays where it was written. */
export interface KeptParameter {
  readonly name: string;
  readonly index: number;
  /** TypeScript makes a property of it. */
  readonly isProperty: boolean;
  readonly isRest: boolean;
}

/** What a compiler may set with statements that it puts after a constructor's `super(…)`. */
export type SetAfterSuper = 'fields' | 'parameter properties';

/** Another way to hook a constructor, for a compiler that must find `super(…)` among its own statements. */
export interface AfterSuper {
  readonly recipe: Recipe;
  readonly sets: SetAfterSuper;
}

/** One step in making a definition hookable. Positions are offsets in the source. */
export type Recipe =
  /** Wrap the expression. `inferredName` is the name that an anonymous function takes from its place. */
  | (Span & {
      type: 'value';
      role: 'made' | 'held' | 'shell';
      inferredName?: string | undefined;
      endsStatement: boolean;
    })
  /** Wrap a component in the way that Fast Refresh can follow, as the first argument of a method. */
  | (Span & { type: 'component'; inferredName?: string | undefined; endsStatement: boolean })
  /** Wrap a place where a function expression reads its own name. */
  | (Span & { type: 'own name'; prefix: string; followsSlash: boolean })
  /** Turn an object's method into a property that holds the wrapped method. */
  | (Span & { type: 'method'; key: string })
  /** Pass the object through a function that wraps one member. A method that uses `super` must stay in its object. */
  | (Span & { type: 'member'; key: string })
  /** Give the method's name, which is the span, to a getter. */
  | (Span & { type: 'private method'; key: string; isStatic: boolean; modifiers: string })
  /** Assign over `reference` in a statement of its own, or in a class's static block. */
  | { type: 'statement'; start: number; reference: string }
  | { type: 'static block'; start: number; reference: string }
  /** Hook the function from the inside. With `arrowAt`, its body becomes an arrow function. */
  | (InnerPart & { type: 'shell'; isStrict: boolean; arrowAt: number | undefined })
  | HoistedShell
  /** Let this `Function.prototype.toString` see through a wrapper. It belongs to a script, and to no definition. */
  | (Span & { type: 'source read' })
  /** Hook a class's constructor from the inside, or write one at `start`. */
  | {
      type: 'constructor';
      start: number;
      isDerived: boolean;
      afterSuper?: AfterSuper | undefined;
      written?: (InnerPart & { arrowAt: number; usesArguments?: boolean | undefined }) | undefined;
    }
  /** The same, and leave its signature as it is. The span is the statements that the hooks are around. */
  | (Span & {
      type: 'constructor body';
      isDerived: boolean;
      /** The span starts where the instance has its fields. */
      hasInstance: boolean;
      usesArguments: boolean;
      parameters: KeptParameter[];
      afterSuper?: AfterSuper | undefined;
    })
  /** Write a constructor whose hooks start once it has called `super`. */
  | { type: 'constructor after super'; start: number }
  /** Add a decorator that wraps this part of the member's descriptor. */
  | { type: 'decorator'; start: number; slot: 'value' | 'get' | 'set' }
  /** Add a decorator that lets a class inherit its constructor's types, though we have given it a constructor. */
  | { type: 'inherited types'; start: number }
  /** Say something to a compiler, about the declaration at `start`. */
  | { type: 'comment'; start: number; text: string }
  /** Tell the run time that `reference` is hooked from the inside. */
  | { type: 'announcement'; start: number; reference: string };

export type RecipeOf<Type> = Extract<Recipe, { type: Type }>;

export interface Refusal {
  readonly reason: string;
  /** Code could tell the function from a wrapper. Otherwise it just cannot be rewritten, and may be wrapped at run time. */
  readonly isUnsafe: boolean;
}

/** `window`: a path from `window` leads to it. `script`: a top-level `const`, `let` or `class`, or a member of one. */
export type Place = 'window' | 'script' | 'module' | 'nested';

/** What a function does that is safe unless other code inspects its callers or its `arguments`. */
export interface Habits {
  readonly passesArguments: boolean;
  /** The names of the methods that it calls on `this`. */
  readonly callsOnThis: readonly string[];
}

export interface Parameter {
  readonly name: string;
  /** The argument's index, and then the keys that destructuring takes. */
  readonly path: (string | number)[];
  /** It also takes the members after that one. */
  readonly isRest: boolean;
  readonly start: number;
}

/** What a listener can be named by, beside its `name`. */
export interface ListenerTraits {
  readonly event: string;
  /** What it listens to, with no generated id. */
  readonly subject: string;
  /** Where that is a variable, what the variable was given. A minifier renames only the variable. */
  readonly heldSubject: string | undefined;
  /** What its code mentions, the most telling first. */
  readonly words: string[];
  /** The lists, elements and conditions that it stands in. They count only between listeners with the same code. */
  readonly setting: string[];
  /** The same for listeners with the same code, however it is laid out. */
  readonly fingerprint: string;
}

export interface Definition {
  /** With the functions around it: `outer.App.create`, or `get outer.App.size`. */
  readonly name: string;
  /** The name without its `get` or `set`. */
  readonly path: string;
  readonly accessor: 'get' | 'set' | undefined;
  /** Without them: `App.create`. */
  readonly localName: string;
  readonly place: Place;
  /** In words: `const`, `class method`… */
  readonly form: string;
  readonly line: number;
  /** Definitions that assign to one variable, or to one of its members, share this. They are one target. */
  readonly variable: number;
  /** Made by a call or the like, so only running it tells whether it is a function. */
  readonly isOpaque: boolean;
  /** It is written as a function, or made by the like of `debounce`. */
  readonly isFunction: boolean;
  readonly parameters: Parameter[];
  readonly listener: ListenerTraits | undefined;
  /** Its whole text. */
  readonly span: Span;
  /** From its name to the start of its body. */
  readonly head: Span;
  /** For a definition in a source map's source: the same function in the bundle, or that there is none. */
  readonly twin?: Definition;
  readonly isInlined?: boolean;
  /** A member of each instance, which may be named with `.prototype` or without. */
  readonly isField: boolean;
  /** Its variable is declared directly in a TypeScript namespace. */
  readonly isInNamespace: boolean;
  readonly habits: Habits | undefined;
  /** If the site has AngularJS, that may read this function's parameters from its source. */
  readonly mayBeInjected: boolean;
  /** It is declared at the top of a module that has exports, so another module may reach it before that one has run. */
  readonly isHoisted: boolean;
  readonly recipes: Recipe[];
  /** For where a wrapper would be noticed, or would come too late. */
  readonly insideRecipes: Recipe[] | undefined;
  readonly refusal: Refusal | undefined;
}

export type HookTarget =
  | { by: 'name'; name: string }
  /** By the function itself, as in `addActionEX(App.save)`. */
  | { by: 'reference'; name: string; place: Place; variable: number; importedFrom?: string | undefined }
  | { by: 'member' | 'computed'; name: string };

export type HookUse = HookTarget & {
  /** `addAction`, `gtm.track`… */
  readonly call: string;
  readonly line: number;
  /** The whole call. */
  readonly span: Span;
  /** May not be a hook at all. Its function is made reachable if it is found, and it is never reported. */
  readonly isGuess: boolean;
};

export interface AddonUse {
  readonly addon: string;
  /** As it is written: `hooks.gtm`, or `fireGTMTag`. */
  readonly name: string;
  /** It fails without the add-on. Otherwise it only tests for it, or may mean something else. */
  readonly isCertain: boolean;
  readonly position: number;
  readonly line: number;
}

export interface Global {
  readonly name: string;
  readonly place: 'window' | 'script';
  /** Written out as an object, class or function, so its members can be read from the source. */
  readonly isLiteral: boolean;
  /** With `var`, `function` or the like, and not just assigned. */
  readonly isDeclared: boolean;
  /** The line, if this is the site's own `hooks`. */
  readonly hidesOursAt: number | undefined;
}

export interface Scan {
  /** In source order. */
  readonly definitions: Definition[];
  /** A minifier moves a function to its only use, where just a source map can name it. */
  readonly nameless: Definition[];
  readonly uses: HookUse[];
  readonly globals: Global[];
  /** `window.app.Cart = Cart` makes `app.Cart` another name for `Cart`. */
  readonly aliases: { name: string; place: Place; for: string }[];
  /** Names that the script gives to `hooks.expose` or `deprecate`, or fires as events, and those that a plugin has exposed in it. */
  readonly provided: { name: string; isByPlugin?: boolean }[];
  /** Every key that it writes, on whatever object. */
  readonly keys: ReadonlySet<string>;
  /** The paths that it tests with `in` or the like. */
  readonly testedForPresence: ReadonlySet<string>;
  readonly addonUses: AddonUse[];
  /** The add-ons that it cannot wait for. */
  readonly addonsUsedAtOnce: string[];
  readonly usesAngularJs: boolean;
  readonly imports: string[];
  /** Those that run before it does. */
  readonly staticImports: string[];
  readonly sourceReads: Recipe[];
  readonly isModule: boolean;
  /** It imports or exports a value. A bundler takes any other script for CommonJS, or runs it in sloppy mode. */
  readonly hasModuleSyntax: boolean;
  /** Where a call of `require` can go, after any directive. There is no such place in a script with its own `require`. */
  readonly requireAt: number | undefined;
  /** Has `window[name] = …` or the like. */
  readonly writesComputedGlobals: boolean;
  /** Reads `.callee` from an `arguments` that it was handed. */
  readonly readsOthersCallee: boolean;
  /** The methods that look up the stack with `.caller`. */
  readonly callerReaders: string[];
  /** A name for the global object that the script does not shadow. */
  readonly globalObject: string | undefined;
}
