// What each top-level statement of a hook file reads: as it runs, and later, in its callbacks.
import type { AnyNode, CallExpression, Function as FunctionNode, Program } from 'acorn';
import { GLOBAL_OBJECTS } from '../scan/scopes.js';
import { bare, boundNames, forEachChild, isFunctionExpression, keyOf, pathOf, stringOf } from '../scan/syntax.js';
import { ADDING, TRACKING } from '../scan/uses.js';

export interface Variable {
  /** The top-level statement that declares it. A local variable has none. */
  readonly statement?: Statement;
  /** What would be read if the functions that it holds were called. */
  readonly held: Read[];
  /** It is a function or a constant text or number, so using it changes nothing in it. */
  isFixed?: boolean;
}

export interface Read {
  /** As in `['hooks', 'gtm', 'track']`, with no `window` ahead of it. */
  readonly path: string[];
  /** Left out for a name that the file does not declare. */
  readonly variable: Variable | undefined;
  /** It is only kept or given to a hook, so no function in it is called now. */
  readonly isHandedOn: boolean;
}

export interface Statement {
  readonly node: AnyNode;
  readonly declares: string[];
  /** What its own code reads as it runs. */
  readonly atOnce: Read[];
  /** That, and what its callbacks read. */
  readonly all: Read[];
  /** The globals that it assigns to. */
  readonly assigns: string[];
  /** For each hook that it adds, the last key of the target, or an empty text where that is computed. */
  readonly targets: string[];
}

interface Position {
  readonly statement: Statement;
  /** The innermost comes first. */
  readonly scopes: Map<string, Variable>[];
  /** Takes what the code here reads. */
  readonly reads: Read[];
  /** Where the value here is only kept: takes what its functions would read. */
  readonly held?: Read[] | undefined;
}

const isFunction = (node: AnyNode): node is FunctionNode & AnyNode =>
  isFunctionExpression(node) || node.type === 'FunctionDeclaration';

function namesDeclaredBy(node: AnyNode): string[] {
  if (node.type === 'VariableDeclaration') return node.declarations.flatMap(({ id }) => namesIn(id));
  if (node.type === 'CatchClause') return namesIn(node.param);
  return node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration' ? namesIn(node.id) : [];
}

const namesIn = (pattern: AnyNode | null | undefined): string[] => boundNames(pattern ?? null).map(([name]) => name);

/** Every declaration in it that is in no function of its own. */
function declarationsIn(node: AnyNode): AnyNode[] {
  const found = namesDeclaredBy(node).length ? [node] : [];
  if (!isFunction(node)) forEachChild(node, (child) => found.push(...declarationsIn(child)));
  return found;
}

const scopeOf = (names: string[]): Map<string, Variable> => new Map(names.map((name) => [name, { held: [] }]));

const lookUp = (name: string, { scopes }: Position): Variable | undefined =>
  scopes.find((scope) => scope.has(name))?.get(name);

const withoutWindow = (path: string[]): string[] =>
  path.length > 1 && GLOBAL_OBJECTS.includes(path[0] as string) ? path.slice(1) : path;

function noteRead(written: string[], at: Position): void {
  const path = lookUp(written[0] as string, at) ? written : withoutWindow(written);
  const variable = lookUp(path[0] as string, path === written ? at : { ...at, scopes: at.scopes.slice(-1) });
  const read = { path, variable, isHandedOn: !!at.held && path.length === 1 };
  at.reads.push(read);
  at.statement.all.push(read);
  at.held?.push({ ...read, isHandedOn: false });
}

function visitFunction(node: FunctionNode, at: Position): void {
  const names = [...node.params.flatMap(namesIn), ...declarationsIn(node.body).flatMap(namesDeclaredBy)];
  const ownName = node.type === 'FunctionExpression' ? namesIn(node.id) : [];
  const ownThis = node.type === 'ArrowFunctionExpression' ? [] : ['arguments'];
  const scopes = [scopeOf([...ownName, ...ownThis, ...names]), ...at.scopes];
  for (const part of [...node.params, node.body])
    visit(part, { statement: at.statement, scopes, reads: at.held ?? at.reads });
}

function visitCall({ callee, arguments: given }: CallExpression, at: Position): void {
  const path = pathOf(callee) ?? [];
  const method = path.at(-1) ?? '';
  const addsHook = ADDING.test(method) || TRACKING.test(path.slice(-2).join('.'));
  const [target] = given;
  if (addsHook && target) {
    const name = stringOf(target.type === 'ArrayExpression' ? target.elements[1] : target) ?? pathOf(target)?.at(-1);
    at.statement.targets.push(name?.split(/[.#]/).at(-1) ?? '');
  }
  const held = addsHook ? [] : method === 'bindArgsAtEnd' ? at.held : undefined;
  visit(callee, { ...at, held: undefined });
  for (const each of given) visit(each, { ...at, held });
}

function visitDeclared(id: AnyNode | null, value: AnyNode, at: Position): void {
  const variable = id?.type === 'Identifier' ? lookUp(id.name, at) : undefined;
  if (isFunction(value)) visitFunction(value, { ...at, held: variable?.held });
  else visit(value, { ...at, held: variable?.held });
}

function visit(given: AnyNode, at: Position): void {
  const node = bare(given);
  const used = { ...at, held: undefined };
  const path = pathOf(node);
  if (path) noteRead(path, at);
  else if (node.type === 'FunctionDeclaration') visitDeclared(node.id, node, at);
  else if (isFunction(node)) visitFunction(node, at);
  else if (node.type === 'CallExpression') visitCall(node, at);
  else if (node.type === 'VariableDeclarator' && node.init) {
    if (node.id.type !== 'Identifier') visit(node.id, used);
    visitDeclared(node.id, node.init, at);
  } else if (node.type === 'Property' || node.type === 'MethodDefinition' || node.type === 'PropertyDefinition') {
    if (node.computed) visit(node.key, used);
    // A getter runs when its object is read.
    if (node.value) visit(node.value, node.type === 'Property' && node.kind === 'init' ? at : used);
  } else if (node.type === 'MemberExpression') {
    visit(node.object, used);
    if (keyOf(node.property, node.computed) === undefined) visit(node.property, used);
  } else {
    if (node.type === 'ImportExpression' || node.type === 'ThrowStatement') noteRead(['this'], used);
    if (node.type === 'AssignmentExpression')
      at.statement.assigns.push(withoutWindow(pathOf(node.left) ?? [])[0] ?? '');
    const keepsValues = node.type === 'ObjectExpression' || node.type === 'ArrayExpression';
    forEachChild(node, (child) => visit(child, keepsValues ? at : used));
  }
}

function isFixed(node: AnyNode, name: string): boolean {
  if (node.type !== 'VariableDeclaration') return node.type === 'FunctionDeclaration';
  const value = node.declarations.find(({ id }) => id.type === 'Identifier' && id.name === name)?.init;
  return node.kind === 'const' && !!value && (isFunctionExpression(value) || value.type === 'Literal');
}

export function statementsOf({ body }: Program): Statement[] {
  const top = new Map<string, Variable>();
  const statements = body.map((node): Statement => {
    const isGlobal = (each: AnyNode): boolean =>
      each === node ||
      each.type === 'FunctionDeclaration' ||
      (each.type === 'VariableDeclaration' && each.kind === 'var');
    const declares = declarationsIn(node).filter(isGlobal).flatMap(namesDeclaredBy);
    const statement = { node, declares, atOnce: [], all: [], assigns: [], targets: [] };
    for (const name of declares) top.set(name, { statement, held: [], isFixed: isFixed(node, name) });
    return statement;
  });
  for (const statement of statements) {
    const { node, declares, atOnce } = statement;
    const locals = declarationsIn(node).flatMap(namesDeclaredBy);
    visit(node, {
      statement,
      scopes: [scopeOf(locals.filter((name) => !declares.includes(name))), top],
      reads: atOnce,
    });
  }
  return statements;
}

/** All that running the statement may read, also in the file's own functions that it may call. */
export function readsAtOnce({ atOnce }: Statement): Read[] {
  const reads = new Set(atOnce);
  // A set's loop also visits what is added on the way.
  for (const { variable, isHandedOn } of reads)
    if (!isHandedOn) for (const read of variable?.held ?? []) reads.add(read);
  return [...reads];
}
