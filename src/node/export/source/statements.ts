// Follows statements, and the bodies of functions.
import type {
  AnyNode,
  ForInStatement,
  ForOfStatement,
  ForStatement,
  IfStatement,
  SwitchStatement,
  VariableDeclaration,
} from 'acorn';
import { boundNames, isFunctionValue, keyOf, nodesIn, pathOf } from '../../rewrite/scan/syntax.js';
import { type Branch, fork, perhaps } from './branches.js';
import { entriesOf } from './calls.js';
import { sidesOf } from './conditions.js';
import { indexesOf } from './counted-loop.js';
import { type Arguments, type Tracer, within } from './tracer.js';
import {
  type Closure,
  combine,
  itemsOf,
  listOf,
  type Option,
  only,
  PLAIN,
  provided,
  type Scope,
  structure,
  truthOf,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from './values.js';
import { assign, assignEach, declare, innerScope } from './variables.js';

interface Frame {
  readonly tracer: Tracer;
  readonly returned: Option[];
  /** Counts each `return`, `break` and `continue` that has been met. */
  exits: number;
}

/** TypeScript's, which acorn's types do not have. */
interface EnumDeclaration {
  readonly id: AnyNode & { name: string };
  readonly members: { id: AnyNode; initializer?: AnyNode }[];
}

const isEnum = (node: object): node is EnumDeclaration => 'type' in node && node.type === 'TSEnumDeclaration';

const withoutExport = (node: AnyNode): AnyNode => ('declaration' in node && node.declaration) || node;

export function namesDeclaredBy(node: AnyNode): string[] {
  if (node.type === 'VariableDeclaration')
    return node.declarations.flatMap(({ id }) => boundNames(id).map(([name]) => name));
  if (node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration') return node.id ? [node.id.name] : [];
  return isEnum(node) ? [node.id.name] : [];
}

const isVar = (node: AnyNode): boolean => node.type === 'VariableDeclaration' && node.kind === 'var';
const hoisted = new WeakMap<AnyNode, string[]>();

/** `body` is a function's or a script's. */
export function hoistVars({ branch }: Tracer, body: AnyNode, scope: Scope): void {
  const isClosed = (node: AnyNode): boolean => isFunctionValue(node) || node.type === 'FunctionDeclaration';
  const names = hoisted.get(body) ?? nodesIn(body, isClosed).filter(isVar).flatMap(namesDeclaredBy);
  hoisted.set(body, names);
  for (const name of names.filter((each) => !scope.variables.has(each)))
    declare(scope, name, true).cell.push({ branch, value: UNDEFINED });
}

export function hoistBlock(tracer: Tracer, statements: AnyNode[], scope: Scope): void {
  for (const node of statements.map(withoutExport).filter((each) => !isVar(each))) {
    const isLet = node.type === 'VariableDeclaration' && node.kind === 'let';
    for (const name of namesDeclaredBy(node)) declare(scope, name, isLet);
    if (node.type === 'FunctionDeclaration' && node.id) assign(tracer, node.id, tracer.evaluate(node, scope), scope);
  }
}

function followDeclaration(tracer: Tracer, { declarations, kind }: VariableDeclaration, scope: Scope): void {
  for (const { id, init } of declarations) {
    if (init) assign(tracer, id, tracer.evaluate(init, scope, pathOf(id)?.[0]), scope);
    else if (kind === 'let') assign(tracer, id, UNDEFINED, scope);
  }
}

function followEnum(tracer: Tracer, { id, members }: EnumDeclaration, scope: Scope): void {
  const entries = members.map((member): [string, Value] => [
    keyOf(member.id, false) ?? '',
    member.initializer ? tracer.evaluate(member.initializer, scope) : PLAIN,
  ]);
  assign(tracer, id, only(structure('object', entries, tracer.branch)), scope);
}

function followIf(frame: Frame, { test, consequent, alternate }: IfStatement, scope: Scope): boolean {
  const { tracer } = frame;
  const followPart = (node: AnyNode | null | undefined): boolean => !!node && follow(frame, node, scope);
  const sides = sidesOf(tracer, test, scope);
  if (typeof sides === 'boolean') return followPart(sides ? consequent : alternate);
  const goingOn = sides.filter(
    (branch, index) => !within(tracer, branch, () => followPart(index ? alternate : consequent)),
  );
  // After `if (…) return`, the rest of the function is its `else`.
  if (goingOn.length === 1) tracer.branch = goingOn[0] as Branch;
  return !goingOn.length;
}

function followSwitch(frame: Frame, { discriminant, cases }: SwitchStatement, outer: Scope): void {
  const { tracer } = frame;
  const scope = innerScope(outer);
  const statementsFrom = (index: number): AnyNode[] => cases.slice(index).flatMap(({ consequent }) => consequent);
  hoistBlock(tracer, statementsFrom(0), scope);
  const subject = tracer.evaluate(discriminant, outer);
  const matches = cases.map(({ test }) =>
    test ? truthOf(combine(subject, tracer.evaluate(test, scope), Object.is)) : undefined,
  );
  const branches = fork(tracer.branch, cases.length + (cases.every(({ test }) => test) ? 1 : 0));
  for (const [index, isMatch] of matches.entries()) {
    if (isMatch ?? !matches.includes(true))
      within(tracer, branches[index] as Branch, () => followAll(frame, statementsFrom(index), scope));
  }
}

/** Follows the body once for each item, which `head` declares or names a variable for. */
function followTurns(frame: Frame, head: AnyNode, items: (Value | undefined)[], body: AnyNode, outer: Scope): void {
  const { tracer } = frame;
  const pattern = head.type === 'VariableDeclaration' ? (head.declarations[0]?.id as AnyNode) : head;
  const { exits } = frame;
  for (const item of items) {
    if (!tracer.mayGoOn(body, outer)) return;
    const scope = innerScope(outer);
    hoistBlock(tracer, [head], scope);
    within(tracer, item && frame.exits === exits ? tracer.branch : perhaps(tracer.branch), () => {
      assign(tracer, pattern, item ?? UNKNOWN, scope);
      follow(frame, body, scope);
    });
  }
}

function followEach(frame: Frame, { type, left, right, body }: ForInStatement | ForOfStatement, scope: Scope): void {
  const { tracer } = frame;
  const subject = tracer.evaluate(right, scope);
  const items =
    type === 'ForOfStatement' ? itemsOf(subject, tracer.branch) : entriesOf(tracer, subject).map((entry) => entry?.[0]);
  followTurns(frame, left, items, body, scope);
}

function followFor(frame: Frame, node: ForStatement, outer: Scope): void {
  const { init, update, test, body } = node;
  const scope = innerScope(outer);
  hoistBlock(frame.tracer, init ? [init] : [], scope);
  if (init) follow(frame, init, scope);
  const indexes = indexesOf(frame.tracer, node, scope);
  if (init && indexes) followTurns(frame, init, indexes, body, outer);
  // With its counter already moved on, one turn stands for all.
  else followPerhaps(frame, [update, test, body], scope);
}

function followPerhaps(frame: Frame, nodes: (AnyNode | null | undefined)[], scope: Scope): void {
  within(frame.tracer, perhaps(frame.tracer.branch), () => {
    for (const node of nodes) if (node) follow(frame, node, scope);
  });
}

function followAll(frame: Frame, statements: AnyNode[], scope: Scope): boolean {
  const { tracer } = frame;
  return statements.some((each) => {
    const [{ exits }, { branch }] = [frame, tracer];
    const hasEnded = follow(frame, each, scope);
    // A run may have left from deep inside it, and then does not come to the rest.
    if (frame.exits > exits && tracer.branch === branch) tracer.branch = perhaps(branch);
    return hasEnded;
  });
}

/** Says whether the statements after it are never reached. */
function follow(frame: Frame, node: AnyNode, scope: Scope): boolean {
  const { tracer } = frame;
  switch (node.type) {
    case 'BlockStatement': {
      const inner = innerScope(scope);
      hoistBlock(tracer, node.body, inner);
      return followAll(frame, node.body, inner);
    }
    case 'IfStatement':
      return followIf(frame, node, scope);
    case 'ReturnStatement':
      frame.returned.push(
        ...provided(node.argument ? tracer.evaluate(node.argument, scope) : UNDEFINED, [tracer.branch]),
      );
      frame.exits++;
      return true;
    case 'ThrowStatement':
      tracer.evaluate(node.argument, scope);
      return true;
    case 'BreakStatement':
    case 'ContinueStatement':
      frame.exits++;
      return true;
    case 'VariableDeclaration':
      followDeclaration(tracer, node, scope);
      break;
    case 'ClassDeclaration':
      if (node.id) assign(tracer, node.id, tracer.evaluate(node, scope), scope);
      break;
    case 'SwitchStatement':
      followSwitch(frame, node, scope);
      break;
    case 'ForInStatement':
    case 'ForOfStatement':
      followEach(frame, node, scope);
      break;
    case 'ForStatement':
      followFor(frame, node, scope);
      break;
    case 'WhileStatement':
    case 'DoWhileStatement':
      // The second turn has its counter moved on, and stands for all the others.
      followPerhaps(frame, [node.test, node.body], scope);
      if (tracer.mayGoOn(node, scope)) followPerhaps(frame, [node.test, node.body], scope);
      break;
    case 'TryStatement':
      for (const part of [node.block, node.handler, node.finalizer]) followPerhaps(frame, [part], scope);
      break;
    case 'CatchClause':
      follow(frame, node.body, scopeWith(tracer, node.param ? [node.param] : [], [undefined], innerScope(scope)));
      break;
    case 'LabeledStatement':
    case 'WithStatement':
      followPerhaps(frame, [node.body], scope);
      break;
    case 'FunctionDeclaration':
      break;
    default:
      if (isEnum(node)) followEnum(tracer, node, scope);
      else tracer.evaluate(node, scope);
  }
  return false;
}

function scopeWith(tracer: Tracer, parameters: AnyNode[], args: Arguments, scope: Scope): Scope {
  for (const [name] of parameters.flatMap((each) => boundNames(each))) declare(scope, name, false);
  assignEach(tracer, parameters, args, scope);
  return scope;
}

export function followStatement(tracer: Tracer, node: AnyNode, scope: Scope): void {
  tracer.fresh.clear();
  within(tracer, tracer.branch, () => follow({ tracer, returned: [], exits: 0 }, node, scope));
}

export function followCall(tracer: Tracer, closure: Closure, given: Arguments, self: Value | undefined): Value {
  const { node, owner, boundFirst = [], boundLast = [] } = closure;
  const args = [...boundFirst, ...given, ...boundLast];
  const scope = innerScope(closure.scope);
  const { branch } = tracer;
  if (node.type !== 'ArrowFunctionExpression') {
    declare(scope, 'this', false).cell.push({ branch, value: self ?? owner ?? UNKNOWN });
    declare(scope, 'arguments', false).cell.push({ branch, value: listOf(args, branch) });
  }
  scopeWith(tracer, node.params, args, scope);
  if (node.body.type !== 'BlockStatement') return tracer.evaluate(node.body, scope);
  hoistVars(tracer, node.body, scope);
  const frame: Frame = { tracer, returned: [], exits: 0 };
  const hasEnded = within(tracer, branch, () => follow(frame, node.body, scope));
  return hasEnded && frame.returned.length ? frame.returned : [...frame.returned, ...UNDEFINED];
}
