// Makes a classic script into a function in a module, with its meaning unchanged. A bundle is strict code,
// and has no way to declare a global. So the script's declarations become assignments, and its caller makes the variables.
import { type AnyNode, type Comment, type Program, parse, type VariableDeclaration } from 'acorn';
import { boundNames, forEachChild, isFunctionExpression, lineFinder, nodesIn, pathOf } from './scan/syntax.js';
import { applySplices, insertAt, type Span, type Splice } from './splice.js';

export interface StrictScript {
  /** A function whose `this` must be the window. It calls its argument with each top-level statement's line, as it gets there. */
  readonly code: string;
  /** The properties that the window must have. */
  readonly globals: string[];
  /** Its top-level `let`, `const` and `class` names, which all scripts share. */
  readonly lexicals: string[];
  /** The variables that it uses and that none of its functions or blocks declares. */
  readonly outerNames: string[];
}

/** What a walk over the script has found. */
interface Notes {
  readonly splices: Splice[];
  readonly used: Set<string>;
  readonly assigned: Set<string>;
  readonly blockFunctions: Set<string>;
  /** Where each statement that is an expression starts. */
  readonly statementStarts: Set<number>;
}

interface Position {
  readonly locals: ReadonlySet<string>;
  readonly isStrict: boolean;
  /** A call with no object makes `this` the window here. */
  readonly hasSloppyThis: boolean;
}

const AT_LINE = 'sitehooks$at';

const isFunction = (node: AnyNode): boolean => isFunctionExpression(node) || node.type === 'FunctionDeclaration';
const namesIn = (pattern: AnyNode | null | undefined): string[] => boundNames(pattern ?? null).map(([name]) => name);
const replacing = ({ start, end }: Span, text: string): Splice => ({ start, end, text });
const saysStrict = (body: AnyNode[]): boolean =>
  body.some((each) => 'directive' in each && each.directive === 'use strict');

function declaredBy(node: AnyNode | null | undefined): string[] {
  if (node?.type === 'VariableDeclaration') return node.declarations.flatMap(({ id }) => namesIn(id));
  return node?.type === 'FunctionDeclaration' || node?.type === 'ClassDeclaration' ? namesIn(node.id) : [];
}

const isVar = (node: AnyNode): node is VariableDeclaration =>
  node.type === 'VariableDeclaration' && node.kind === 'var';
const outsideFunctions = (root: AnyNode): AnyNode[] =>
  nodesIn(root, (node) => node !== root && (isFunction(node) || node.type === 'StaticBlock'));
const varsIn = (root: AnyNode): string[] => outsideFunctions(root).filter(isVar).flatMap(declaredBy);

/** The variables that are a node's own. */
function localsOf(node: AnyNode): string[] {
  const inBlock = (parts: (AnyNode | null | undefined)[]): string[] =>
    parts.flatMap((each) => (each && isVar(each) ? [] : declaredBy(each)));
  switch (node.type) {
    case 'FunctionExpression':
      return [...namesIn(node.id), ...node.params.flatMap(namesIn), ...varsIn(node)];
    case 'FunctionDeclaration':
    case 'ArrowFunctionExpression':
      return [...node.params.flatMap(namesIn), ...varsIn(node)];
    case 'StaticBlock':
      return node.body.flatMap(declaredBy).concat(varsIn(node));
    case 'BlockStatement':
      return inBlock(node.body);
    case 'SwitchStatement':
      return inBlock(node.cases.flatMap(({ consequent }) => consequent));
    case 'ForStatement':
      return inBlock([node.init]);
    case 'ForInStatement':
    case 'ForOfStatement':
      return inBlock([node.left]);
    case 'CatchClause':
      return namesIn(node.param);
    default:
      return [];
  }
}

function positionIn(node: AnyNode, outer: Position): Position {
  const own = localsOf(node);
  const body = isFunction(node) && 'body' in node && (node.body as AnyNode);
  const isStrict =
    outer.isStrict || node.type === 'ClassBody' || (!!body && body.type === 'BlockStatement' && saysStrict(body.body));
  const hasOwnThis = node.type === 'ClassBody' || (!!body && node.type !== 'ArrowFunctionExpression');
  return {
    locals: own.length ? new Set([...outer.locals, ...own]) : outer.locals,
    isStrict,
    hasSloppyThis: hasOwnThis ? !isStrict : outer.hasSloppyThis,
  };
}

const isKeyOf = (parent: AnyNode, child: AnyNode): boolean =>
  'computed' in parent &&
  !parent.computed &&
  ('key' in parent ? parent.key === child && !('shorthand' in parent && parent.shorthand) : parent.property === child);

function visit(node: AnyNode, parent: AnyNode, outer: Position, notes: Notes): void {
  const at = positionIn(node, outer);
  const isOuter = (name: string): boolean => !at.locals.has(name);
  if (node.type === 'ExpressionStatement') notes.statementStarts.add(node.start);
  if (node.type === 'Identifier' && isOuter(node.name) && !isKeyOf(parent, node)) notes.used.add(node.name);
  if (node.type === 'ThisExpression' && at.hasSloppyThis) {
    // A statement that starts with a bracket would join the line above.
    notes.splices.push(replacing(node, `${notes.statementStarts.has(node.start) ? 'void 0,' : ''}(this??globalThis)`));
  }
  const assigns =
    (node.type === 'AssignmentExpression' && node.operator === '=') || /^For(In|Of)Statement$/.test(node.type);
  if (assigns && 'left' in node && !at.isStrict)
    for (const name of namesIn(node.left).filter(isOuter)) notes.assigned.add(name);
  const isBlock = (node.type === 'BlockStatement' && !isFunction(parent)) || node.type === 'SwitchCase';
  forEachChild(node, (child) => {
    if (isBlock && !at.isStrict && child.type === 'FunctionDeclaration') notes.blockFunctions.add(child.id?.name ?? '');
    visit(child, node, at, notes);
  });
}

/** `var a = 1, b` becomes `void (a = 1, b);`. `loop` is the loop whose head it is in. */
function asAssignments(node: VariableDeclaration, loop: AnyNode | undefined): Splice[] {
  const keyword = { start: node.start, end: node.start + node.kind.length };
  if (loop && loop.type !== 'ForStatement') return [replacing(keyword, '')];
  const { end } = node.declarations.at(-1) as Span;
  return [replacing(keyword, 'void('), insertAt(end, loop || end < node.end ? ')' : ');')];
}

function undeclaring(statement: AnyNode): Splice[] {
  if (statement.type === 'FunctionDeclaration' || statement.type === 'ClassDeclaration') {
    // A function takes its name from the assignment, so that its own calls go through the global, as they did.
    const unnamed = statement.type === 'FunctionDeclaration' ? [replacing(statement.id as Span, '')] : [];
    return [insertAt(statement.start, `${statement.id?.name}=`), ...unnamed];
  }
  const nodes = outsideFunctions(statement);
  const loopOf = (head: AnyNode): AnyNode | undefined =>
    nodes.find((node) => (node.type === 'ForStatement' ? node.init : 'left' in node && node.left) === head);
  return nodes.flatMap((node) =>
    node.type === 'VariableDeclaration' && (node.kind === 'var' || node === statement)
      ? asAssignments(node, loopOf(node))
      : [],
  );
}

/** One top-level statement, which can stand after any other. */
function converted(text: string, statement: AnyNode, splices: Splice[]): string {
  const { start, end } = statement;
  const own = [...splices.filter((each) => start <= each.start && each.end <= end), ...undeclaring(statement)];
  const moved = own.map((each) => ({ ...each, start: each.start - start, end: each.end - start }));
  return `${applySplices(text.slice(start, end), moved)};`;
}

function obstacleIn(program: Program, { used, blockFunctions }: Notes): string | undefined {
  const nodes = nodesIn(program);
  const leaked = [...blockFunctions].find((name) => used.has(name));
  if (leaked) return `it uses the function ${leaked} outside the block that declares it`;
  if (used.has('eval')) return 'it uses eval';
  if (nodes.some(({ type }) => type === 'ImportExpression')) return 'a bundler would follow its import()';
  if (nodes.some((node) => node.type === 'MemberExpression' && pathOf(node)?.join('.') === 'arguments.callee'))
    return 'it reads arguments.callee';
}

/** `obstacle` completes "it cannot be bundled, since…". */
export function toStrict(given: string): StrictScript | { obstacle: string } {
  const comments: Comment[] = [];
  try {
    parse(given, { ecmaVersion: 'latest', onComment: comments });
  } catch {
    return { obstacle: 'it does not parse as a classic script' };
  }
  // A compiler takes orders from comments, and a module may not have the kind that HTML has.
  const blank = (comment: Comment): Splice => replacing(comment, ` ${comment.value.replace(/./g, '')}`);
  const text = applySplices(given, comments.map(blank));
  const program = parse(text, { ecmaVersion: 'latest' });
  const notes: Notes = {
    splices: [],
    used: new Set(),
    assigned: new Set(),
    blockFunctions: new Set(),
    statementStarts: new Set(),
  };
  visit(program, program, { locals: new Set(), isStrict: saysStrict(program.body), hasSloppyThis: false }, notes);
  const obstacle = obstacleIn(program, notes);
  if (obstacle) return { obstacle };

  const functions = program.body.filter(({ type }) => type === 'FunctionDeclaration');
  const others = program.body.filter((each) => !functions.includes(each));
  const lineAt = lineFinder(text);
  const body = [
    ...functions.map((each) => converted(text, each, notes.splices)),
    ...others.map((each) => `${AT_LINE}(${lineAt(each.start)});${converted(text, each, notes.splices)}`),
  ];
  const code = `function(${AT_LINE}){${saysStrict(program.body) ? '"use strict";' : ''}\n${body.join('\n')}\n}`;
  try {
    parse(`(${code})`, { ecmaVersion: 'latest', sourceType: 'module' });
  } catch (error) {
    return { obstacle: `strict code cannot have all of it (${(error as Error).message.replace(/ \(\d+:\d+\)$/, '')})` };
  }
  const lexicals = others.filter((each) => !isVar(each)).flatMap(declaredBy);
  const globals = new Set([...functions.flatMap(declaredBy), ...varsIn(program), ...notes.assigned]);
  return { code, globals: [...globals], lexicals, outerNames: [...notes.used] };
}
