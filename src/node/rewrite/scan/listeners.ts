// Names a listener that has no name after what it listens to: `click@#save`, or `submit@form`.
import type { AnyNode, CallExpression } from 'acorn';
import { withoutGenerated } from '../generated.js';
import { bare, forEachChild, isFunctionExpression, keyOf, pathOf, stringOf } from './syntax.js';

/** What a listener listens to. */
export interface Subject {
  /** As it is written, with only the fixed parts of a string that is put together. Hooks of 0.2.0 have this in their names. */
  readonly written: string;
  /** With the variables of such a string, and with no generated id. */
  readonly steady: string;
  /** The rest of the call or the element that the listener is in. */
  readonly around: AnyNode[];
}

export interface Listener {
  readonly node: AnyNode;
  readonly event: string;
  readonly subject: Subject;
}

/** acorn's types leave JSX out. */
export interface JsxElement {
  readonly openingElement: {
    readonly name: AnyNode;
    readonly attributes: { name?: { name: string }; value?: AnyNode & { expression?: AnyNode } }[];
  };
  readonly children: { type: string; value?: string }[];
}

export const ADDING_METHODS = new Set(['addEventListener', 'on', 'one', 'once', 'bind', 'live', 'delegate']);
const JQUERY_SHORTHANDS = new Set(
  `blur change click contextmenu dblclick focus focusin focusout hover keydown keypress keyup mousedown mouseenter
  mouseleave mousemove mouseout mouseover mouseup ready resize scroll select submit`.split(/\s+/),
);
const SELECTOR_PREFIXES = new Map([
  ['getElementById', '#'],
  ['getElementsByClassName', '.'],
  ...['getElementsByTagName', 'querySelector', 'querySelectorAll', 'find', 'closest'].map(
    (name) => [name, ''] as const,
  ),
]);
const MAX_TEXT = 30;

export const tidy = (text: string): string => text.trim().replace(/\s+/g, ' ');

export function methodOf({ callee }: CallExpression): string | undefined {
  const node = bare(callee);
  if (node.type === 'Identifier') return node.name;
  return node.type === 'MemberExpression' ? keyOf(node.property, node.computed) : undefined;
}

export function receiverOf({ callee }: CallExpression): AnyNode | undefined {
  const node = bare(callee);
  return node.type === 'MemberExpression' ? node.object : undefined;
}

type Spelling = (selector: AnyNode) => string | undefined;

/** A string as it is, a variable by its name, and a string that is put together by its fixed parts. */
function asWritten(start: AnyNode): string | undefined {
  const node = bare(start);
  if (node.type === 'TemplateLiteral') return node.quasis.map(({ value }) => value.cooked).join('');
  if (node.type === 'BinaryExpression') return [node.left, node.right].map((each) => stringOf(each) ?? '').join('');
  return stringOf(node) ?? pathOf(node)?.join('.');
}

/** The fixed texts and the expressions that a string is put together from. */
function partsOf(start: AnyNode): (string | AnyNode)[] {
  const node = bare(start);
  if (node.type === 'BinaryExpression') return [node.left, node.right].flatMap(partsOf);
  if (node.type !== 'TemplateLiteral') return [stringOf(node) ?? node];
  return node.quasis.flatMap(({ value }, index) => [value.cooked ?? '', ...node.expressions.slice(index, index + 1)]);
}

/** `item.id` for that, and for `CSS.escape(item.id)`. */
function variableIn(start: AnyNode): string {
  const node = bare(start);
  const path = pathOf(node);
  if (path) return path.join('.');
  if (node.type === 'MemberExpression') return keyOf(node.property, node.computed) ?? variableIn(node.object);
  if (node.type !== 'CallExpression') return 'value';
  const [given] = node.arguments;
  return given ? (stringOf(given) ?? variableIn(given)) : (methodOf(node) ?? 'value');
}

/** `'#row-' + id` is `#row-{id}`. Where the variables are all that it says, as in `'#' + id`, they need no braces. */
function withVariables(node: AnyNode): string | undefined {
  const parts = partsOf(node);
  if (parts.length === 1) return asWritten(node);
  const hasWords = parts.some((part) => typeof part === 'string' && /\p{L}/u.test(part));
  const spelled = (part: AnyNode): string => (hasWords ? `{${variableIn(part)}}` : variableIn(part));
  return parts.map((part) => (typeof part === 'string' ? part : spelled(part))).join('');
}

function subjectOf(start: AnyNode, spell: Spelling): string {
  // A chain of jQuery's calls can be long, so this loops down it.
  for (let node = bare(start); ; ) {
    const path = pathOf(node);
    if (path) return path.join('.');
    if (node.type === 'MemberExpression') node = bare(node.object);
    else if (node.type !== 'CallExpression') return 'element';
    else {
      const [receiver, method = ''] = [receiverOf(node), methodOf(node)];
      const given = node.arguments[0] && spell(node.arguments[0]);
      if (given && SELECTOR_PREFIXES.has(method)) return SELECTOR_PREFIXES.get(method) + given;
      if (!receiver) return given || method || 'element';
      node = bare(receiver);
    }
  }
}

function steadied(subject: string): string {
  const steady = withoutGenerated(tidy(subject));
  return /[\p{L}\d]/u.test(steady) ? steady : 'element';
}

/** For an expression that gives an element. */
export const steadySubjectOf = (node: AnyNode): string => steadied(subjectOf(node, withVariables));

/** jQuery's namespaces, as in `click.menu`, are no part of the event. */
const eventIn = (text: string): string => tidy(text).replace(/\.\S*/g, '');

export function listenersOfCall(call: CallExpression): Listener[] {
  const nodes = call.arguments.filter(isFunctionExpression);
  const method = nodes.length ? (methodOf(call) ?? '') : '';
  const receiver = receiverOf(call);
  function named(event: string, subjectBy: (spell: Spelling) => string): Listener[] {
    const subject = { written: tidy(subjectBy(asWritten)), steady: steadied(subjectBy(withVariables)), around: [call] };
    return /\w$/.test(event) ? nodes.map((node) => ({ node, event, subject })) : [];
  }
  const ofReceiver = (spell: Spelling): string => (receiver ? subjectOf(receiver, spell) : 'window');

  if (!receiver && (method === '$' || method === 'jQuery')) return named('ready', () => 'document');
  if (receiver && JQUERY_SHORTHANDS.has(method)) return named(method, ofReceiver);
  if (!ADDING_METHODS.has(method) || (!receiver && method !== 'addEventListener')) return [];
  const [first, second] = call.arguments as AnyNode[];
  const [event, delegated] = method === 'delegate' ? [second, first] : [first, second];
  const eventName = stringOf(event) ?? (event && pathOf(event)?.at(-1));
  const selector = delegated?.type === 'Identifier' ? undefined : delegated;
  return eventName ? named(eventIn(eventName), (spell) => (selector && spell(selector)) || ofReceiver(spell)) : [];
}

/** Its tag, with its id, its label or its class. */
export function subjectOfJsx({ openingElement: { name, attributes }, children }: JsxElement, source: string): string {
  const textOf = (key: string): string | undefined =>
    stringOf(attributes.find((each) => each.name?.name === key)?.value);
  const [id, className] = [textOf('id'), (textOf('className') ?? textOf('class'))?.trim().split(/\s/)[0]];
  const label = textOf('name') ?? textOf('aria-label') ?? children.map(({ value }) => value ?? '').join('');
  const words = tidy(label).slice(0, MAX_TEXT).trim();
  const mark = id ? `#${id}` : words ? `(${words})` : className ? `.${className}` : '';
  return source.slice(name.start, name.end) + mark;
}

export function listenersOfJsx(element: JsxElement, source: string): Listener[] {
  const { attributes } = element.openingElement;
  const written = subjectOfJsx(element, source);
  const subject = { written, steady: steadied(written), around: [...attributes, ...element.children] as AnyNode[] };
  return attributes.flatMap(({ name: key, value }) =>
    key && /^on[A-Z]/.test(key.name) && value?.expression && isFunctionExpression(value.expression)
      ? { node: value.expression, event: key.name, subject }
      : [],
  );
}

/** The names of what a function calls, in the order of the source. */
export function calledBy(fn: AnyNode): string[] {
  const names: string[] = [];
  const visit = (node: AnyNode): void => {
    const name = node.type === 'CallExpression' && methodOf(node);
    if (name) names.push(name);
    forEachChild(node, visit);
  };
  visit(fn);
  return names;
}
