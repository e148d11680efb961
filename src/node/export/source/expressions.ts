// Works out what an expression may be.
import type {
  AnyNode,
  AssignmentExpression,
  BinaryExpression,
  Class,
  ConditionalExpression,
  LogicalExpression,
  MemberExpression,
  ObjectExpression,
  TemplateLiteral,
  UnaryExpression,
} from 'acorn';
import { bare, forEachChild, isFunctionExpression, pathOf } from '../../rewrite/scan/syntax.js';
import { type Branch, perhaps } from './branches.js';
import { argumentsOf, evaluateCall, evaluateNew } from './calls.js';
import { sidesOf } from './conditions.js';
import { TEMPLATE_OUTPUT, type Tracer, within } from './tracer.js';
import {
  type Closure,
  combine,
  constant,
  copyMembers,
  type FunctionNode,
  isNothing,
  listOf,
  mapOptions,
  only,
  PLAIN,
  provided,
  type Scope,
  structure,
  type Thing,
  textOf,
  truthOf,
  UNDEFINED,
  UNKNOWN,
  type Value,
  withoutNothing,
} from './values.js';
import { assign, handOver, keysOf, readMembers, readName, writeMembers } from './variables.js';

const TYPED_EXPRESSION = /^TS(TypeAssertion|InstantiationExpression)$/;

const ONLY_TYPES = /^TS(?!Module|ExportAssignment)/;

const join = (left: Value, right: Value): Value =>
  combine(withoutNothing(left), withoutNothing(right), (one, other) => `${one}${other}`);

const COMPARISONS: Record<string, (left: unknown, right: unknown) => boolean> = {
  '===': (left, right) => left === right,
  '!==': (left, right) => left !== right,
  '==': (left, right) => isLooselyEqual(left, right),
  '!=': (left, right) => !isLooselyEqual(left, right),
};

// biome-ignore lint/suspicious/noDoubleEquals: it does what the site's own operator does
const isLooselyEqual = (left: unknown, right: unknown): boolean => left == right;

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
  tracer.fresh.add(object);
  if ('superClass' in node && node.superClass)
    copyMembers(object, tracer.evaluate(node.superClass, scope), tracer.branch);
  for (const member of 'properties' in node ? node.properties : node.body.body) {
    if (member.type === 'StaticBlock') tracer.evaluate(member, scope);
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

function templateOf(tracer: Tracer, { quasis, expressions }: TemplateLiteral, scope: Scope): Value {
  const parts = quasis.flatMap(({ value }, index) => {
    const expression = expressions[index];
    return [literal(value.cooked), ...(expression ? [tracer.evaluate(expression, scope)] : [])];
  });
  return parts.reduce(join);
}

const valueIn = (tracer: Tracer, branch: Branch, node: AnyNode, scope: Scope): Value =>
  provided(
    within(tracer, branch, () => tracer.evaluate(node, scope)),
    [branch],
  );

function choiceOf(tracer: Tracer, { test, consequent, alternate }: ConditionalExpression, scope: Scope): Value {
  const sides = sidesOf(tracer, test, scope);
  if (typeof sides === 'boolean') return tracer.evaluate(sides ? consequent : alternate, scope);
  return sides.flatMap((branch, index) => valueIn(tracer, branch, index ? alternate : consequent, scope));
}

/** Where `&&` gives its left side, that is no object and no name. */
function conjunctionOf(tracer: Tracer, left: AnyNode, right: AnyNode, scope: Scope): Value {
  const sides = sidesOf(tracer, left, scope);
  if (sides === true) return tracer.evaluate(right, scope);
  if (sides === false) return pathOf(left) ? tracer.evaluate(left, scope) : UNDEFINED;
  return [...UNDEFINED, ...valueIn(tracer, sides[0] as Branch, right, scope)];
}

function fallbackOf(tracer: Tracer, operator: string, leftNode: AnyNode, rightNode: AnyNode, scope: Scope): Value {
  const left = tracer.evaluate(leftNode, scope);
  const right = within(tracer, perhaps(tracer.branch), () => tracer.evaluate(rightNode, scope));
  const isEmpty = (thing: Thing): boolean =>
    operator === '??' ? isNothing(thing) : thing.kind === 'constant' && !thing.value;
  const mayBeEmpty = left.some(({ thing }) => isEmpty(thing) || thing.kind === 'unknown' || thing.kind === 'plain');
  return [...left.filter(({ thing }) => !isEmpty(thing)), ...(mayBeEmpty ? right : [])];
}

function binaryOf(
  tracer: Tracer,
  operator: string,
  node: BinaryExpression | LogicalExpression | AssignmentExpression,
  scope: Scope,
): Value {
  if (operator === '&&') return conjunctionOf(tracer, node.left, node.right, scope);
  if (operator === '||' || operator === '??') return fallbackOf(tracer, operator, node.left, node.right, scope);
  const [left, right] = [tracer.evaluate(node.left, scope), tracer.evaluate(node.right, scope)];
  // A sum of numbers may be a counter, whose later values no reading of the source can list.
  if (operator === '+' && [...left, ...right].some(({ thing }) => isText(thing))) return join(left, right);
  const compare = COMPARISONS[operator];
  return compare ? combine(left, right, compare) : PLAIN;
}

/** Each member goes with the branches of its key. */
function accessOf(tracer: Tracer, node: MemberExpression, scope: Scope): Value {
  const owner = tracer.evaluate(node.object, scope);
  if (!node.computed) return readMembers(tracer, owner, keysOf(tracer, node, scope));
  const keys = withoutNothing(tracer.evaluate(node.property, scope));
  return mapOptions(keys, (key) => readMembers(tracer, owner, [textOf(key)]));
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
      return templateOf(tracer, node, scope);
    case 'Identifier':
      return readName(tracer, node.name, scope);
    case 'ThisExpression':
      return readName(tracer, 'this', scope);
    case 'MemberExpression':
      return accessOf(tracer, node, scope);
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
    case 'ExpressionStatement':
      return tracer.evaluate(node.expression, scope);
    default:
      if (TYPED_EXPRESSION.test(node.type))
        return tracer.evaluate((node as { expression: AnyNode }).expression, scope, name);
      // As for JSX, which hands functions to its components.
      if (!ONLY_TYPES.test(node.type)) forEachChild(node, (child) => handOver(tracer, tracer.evaluate(child, scope)));
      return UNKNOWN;
  }
}
