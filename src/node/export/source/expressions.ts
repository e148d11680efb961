// Works out what an expression may be.
import type {
  AnyNode,
  AssignmentExpression,
  BinaryExpression,
  Class,
  ConditionalExpression,
  ObjectExpression,
  TemplateLiteral,
  UnaryExpression,
} from 'acorn';
import { bare, forEachChild, isFunctionExpression, pathOf } from '../../rewrite/scan/syntax.js';
import { type Branch, fork, perhaps } from './branches.js';
import { argumentsOf, evaluateCall, evaluateNew } from './calls.js';
import { TEMPLATE_OUTPUT, type Tracer, within } from './tracer.js';
import {
  type Closure,
  combine,
  constant,
  copyMembers,
  type FunctionNode,
  isNothing,
  listOf,
  only,
  PLAIN,
  provided,
  type Scope,
  structure,
  type Thing,
  truthOf,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from './values.js';
import { assign, keysOf, readMembers, readName, writeMembers } from './variables.js';

const TYPED_EXPRESSION = /^TS(TypeAssertion|InstantiationExpression)$/;

const join = (left: unknown, right: unknown): string => `${left}${right}`;

const OPERATIONS: Record<string, (left: unknown, right: unknown) => unknown> = {
  '+': join,
  '===': (left, right) => left === right,
  '!==': (left, right) => left !== right,
};

const isText = (thing: Thing): boolean => thing.kind === 'constant' && typeof thing.value === 'string';
const literal = (value: unknown): Value => (String(value).includes(TEMPLATE_OUTPUT) ? PLAIN : constant(value));

function closureOf(tracer: Tracer, node: FunctionNode, scope: Scope, name?: string, owner?: Value): Value {
  const use = { isCalled: false };
  const closure: Closure = { kind: 'function', node, scope, name: node.id?.name ?? name, use, owner };
  tracer.noteFunction(closure);
  return only(closure);
}

/** A class counts as an object with all of its methods, static or not. */
function objectOf(tracer: Tracer, node: ObjectExpression | Class, scope: Scope, name?: string): Value {
  const object = structure('object', [], tracer.branch);
  const self = only(object);
  for (const member of 'properties' in node ? node.properties : node.body.body) {
    if (member.type === 'SpreadElement') copyMembers(object, tracer.evaluate(member.argument, scope), tracer.branch);
    if (!('key' in member) || !member.value) continue;
    const keys = keysOf(tracer, member as Parameters<typeof keysOf>[1], scope);
    const path = [name, keys[0]].filter(Boolean).join('.');
    const value = isFunctionExpression(member.value)
      ? closureOf(tracer, member.value, scope, path, self)
      : tracer.evaluate(member.value, scope, path);
    writeMembers(tracer, self, keys, 'kind' in member && member.kind === 'get' ? UNKNOWN : value);
  }
  if ('superClass' in node) object.isOpen = true;
  return self;
}

function textOf(tracer: Tracer, { quasis, expressions }: TemplateLiteral, scope: Scope): Value {
  const parts = quasis.flatMap(({ value }, index) => {
    const expression = expressions[index];
    return [literal(value.cooked), ...(expression ? [tracer.evaluate(expression, scope)] : [])];
  });
  return parts.reduce((text, part) => combine(text, part, join));
}

function choiceOf(tracer: Tracer, { test, consequent, alternate }: ConditionalExpression, scope: Scope): Value {
  const truth = truthOf(tracer.evaluate(test, scope));
  if (truth !== undefined) return tracer.evaluate(truth ? consequent : alternate, scope);
  const valueIn = (branch: Branch, node: AnyNode): Value =>
    provided(
      within(tracer, branch, () => tracer.evaluate(node, scope)),
      [branch],
    );
  return fork(tracer.branch, 2).flatMap((branch, index) => valueIn(branch, index ? alternate : consequent));
}

function logicalOf(tracer: Tracer, operator: string, leftNode: AnyNode, rightNode: AnyNode, scope: Scope): Value {
  const left = tracer.evaluate(leftNode, scope);
  const truth = truthOf(left);
  if (operator === '&&' && truth !== undefined) return truth ? tracer.evaluate(rightNode, scope) : left;
  const right = within(tracer, perhaps(tracer.branch), () => tracer.evaluate(rightNode, scope));
  // Where `&&` gives its left side, that is no object and no name.
  if (operator === '&&') return [...UNDEFINED, ...right];
  const isEmpty = (thing: Thing): boolean =>
    operator === '??' ? isNothing(thing) : thing.kind === 'constant' && !thing.value;
  const mayBeEmpty = left.some(({ thing }) => isEmpty(thing) || thing.kind === 'unknown' || thing.kind === 'plain');
  return [...left.filter(({ thing }) => !isEmpty(thing)), ...(mayBeEmpty ? right : [])];
}

function binaryOf(
  tracer: Tracer,
  operator: string,
  node: BinaryExpression | AssignmentExpression,
  scope: Scope,
): Value {
  if (['&&', '||', '??'].includes(operator)) return logicalOf(tracer, operator, node.left, node.right, scope);
  const [left, right] = [tracer.evaluate(node.left, scope), tracer.evaluate(node.right, scope)];
  const operation = OPERATIONS[operator];
  // A sum may be a counter, whose later values no reading of the source can list.
  const isSum = operator === '+' && ![...left, ...right].some(({ thing }) => isText(thing));
  return operation && !isSum ? combine(left, right, operation) : PLAIN;
}

function assignmentOf(tracer: Tracer, node: AssignmentExpression, scope: Scope): Value {
  const name = pathOf(node.left)
    ?.join('.')
    .replace(/^window\./, '');
  const value =
    node.operator === '='
      ? tracer.evaluate(node.right, scope, name)
      : binaryOf(tracer, node.operator.slice(0, -1), node, scope);
  assign(tracer, node.left, value, scope);
  return value;
}

function unaryOf(tracer: Tracer, { operator, argument }: UnaryExpression, scope: Scope): Value {
  const truth = truthOf(tracer.evaluate(argument, scope));
  if (operator === 'delete') assign(tracer, argument, UNDEFINED, scope);
  if (operator === 'void') return UNDEFINED;
  return operator === '!' && truth !== undefined ? constant(!truth) : PLAIN;
}

export function evaluate(tracer: Tracer, start: AnyNode, scope: Scope, name?: string): Value {
  const node = bare(start);
  switch (node.type) {
    case 'Literal':
      return node.regex ? UNKNOWN : literal(node.value);
    case 'TemplateLiteral':
      return textOf(tracer, node, scope);
    case 'Identifier':
      return readName(tracer, node.name, scope);
    case 'ThisExpression':
      return readName(tracer, 'this', scope);
    case 'MemberExpression':
      return readMembers(tracer, tracer.evaluate(node.object, scope), keysOf(tracer, node, scope));
    case 'ArrayExpression':
      return listOf(argumentsOf(tracer, node.elements, scope), tracer.branch);
    case 'ObjectExpression':
      return objectOf(tracer, node, scope, name);
    case 'ClassExpression':
    case 'ClassDeclaration':
      return objectOf(tracer, node, scope, node.id?.name ?? name);
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return closureOf(tracer, node, scope, name);
    case 'CallExpression':
      return evaluateCall(tracer, node, scope);
    case 'NewExpression':
      return evaluateNew(tracer, node, scope);
    case 'ImportExpression':
      return node.source.type === 'Literal' ? scope.script.load(String(node.source.value)) : UNKNOWN;
    case 'ConditionalExpression':
      return choiceOf(tracer, node, scope);
    case 'LogicalExpression':
      return logicalOf(tracer, node.operator, node.left, node.right, scope);
    case 'BinaryExpression':
      return binaryOf(tracer, node.operator, node, scope);
    case 'AssignmentExpression':
      return assignmentOf(tracer, node, scope);
    case 'UpdateExpression':
      assign(tracer, node.argument, PLAIN, scope);
      return PLAIN;
    case 'UnaryExpression':
      return unaryOf(tracer, node, scope);
    case 'AwaitExpression':
      return tracer.evaluate(node.argument, scope);
    case 'SequenceExpression':
      return node.expressions.map((each) => tracer.evaluate(each, scope)).at(-1) as Value;
    default:
      // As for JSX, which may have handlers in it.
      if (!node.type.startsWith('TS')) forEachChild(node, (child) => tracer.evaluate(child, scope));
      else if (TYPED_EXPRESSION.test(node.type))
        return tracer.evaluate((node as { expression: AnyNode }).expression, scope, name);
      return UNKNOWN;
  }
}
